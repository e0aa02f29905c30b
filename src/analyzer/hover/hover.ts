import type { HoverOptions } from "../../options/options";
import { isThisDeclaration } from "../imports/recognize";
import { builtInField } from "../resolve/access";
import { describeType } from "../resolve/describe";
import { evaluate } from "../resolve/evaluate";
import { type Declaration, type Frame, type Importer, pointee, startRun } from "../resolve/model";
import { declarationAt, followAliases } from "../resolve/resolve";
import { nameOf } from "../resolve/scope";
import { docsAbove } from "../syntax/comments";
import { integerValue } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Source } from "../syntax/source";
import type { Line } from "./excerpt";
import { present } from "./present";

/** What there is to say about a place. Its text holds a byte per character. */
export interface Hover {
  /** Each doc comment's lines: an alias's first, then its target's. */
  docs: string[][];
  code: Line[];
  /** Rows count from 0. For what has no declaration, such as a literal, the place itself. */
  definition: { path: string; row: number };
  /** The node under the cursor, and what it finally stands for. */
  node: Node;
  declaration?: Declaration;
}

/** `row` counts from 0, and `column` in bytes. */
export function hoverAt(
  source: Source,
  [row, column]: [number, number],
  importer: Importer,
  options: HoverOptions,
): Hover | undefined {
  const { tokens } = source;
  const offset = tokens.lineStart(row) + column;
  const token = tokens.tokenAt(offset);
  if (token < 0 || tokens.row(token) !== row || offset >= tokens.end(token)) return undefined;
  const here = { path: source.path, row };

  const kind = tokens.kind(token);
  if (kind === Kind.Number || kind === Kind.Character) {
    const value = integerValue(tokens.slice(token));
    return value === undefined
      ? undefined
      : { docs: [], code: bases(value), definition: here, node: source.root };
  }

  const node = source.nodeAt(token);
  const frame = startRun(source, importer, node);
  const found = declarationAt(node, frame);
  if (!found) {
    const code = presentBuiltInField(node, frame);
    return code && { docs: [], code, definition: here, node };
  }

  const chain = followAliases(found);
  const declaration = chain.at(-1) ?? found;
  const target = declaration.node;
  return {
    docs: chain.flatMap((link) => docsOf(link.node)).filter((lines) => lines.length > 0),
    code: target.parent ? present(declaration, options) : presentFile(chain, node, options),
    definition: { path: target.source.path, row: rowOf(target) },
    node,
    declaration,
  };
}

/** The call that a builtin's name, or its string argument, belongs to. */
export function builtinCallOf(node: Node): Node | undefined {
  if (node.type === "builtin_identifier") return node.parent;
  return node.type === "string" && node.parent?.type === "arguments" ? node.parent.parent : undefined;
}

/** A file that names itself with `@This()` is declared there. */
function rowOf(declaration: Node): number {
  const { source } = declaration;
  if (declaration.parent) return source.tokens.row((nameOf(declaration) ?? declaration).first);
  const self = source.members().find((member) => isThisDeclaration(source.tokens, member));
  return self ? source.tokens.row(self.keyword) : 0;
}

function docsOf(node: Node): string[][] {
  const { tokens } = node.source;
  const container = isContainer(node) ? node : node.child("value");
  const inside =
    container && isContainer(container)
      ? container.parent
        ? node.source.braceOf(container) + 1
        : 0
      : undefined;
  const start = node.parent?.type === "comptime_statement" ? node.parent.first : node.first;
  return [
    node.parent ? docsAbove(tokens, start, "doc") : [],
    inside === undefined ? [] : docsAbove(tokens, inside, "file-doc"),
  ];
}

/** A file has no declaration of its own, so the import that leads to it stands in. */
function presentFile(chain: Declaration[], hovered: Node, options: HoverOptions): Line[] {
  const [file, importer] = chain.toReversed();
  if (!file) return [];
  const fields = present(file, options);
  const head = importer
    ? present(importer, options)[0]
    : { text: builtinCallOf(hovered)?.text.split("\n")[0] ?? "" };
  return head && fields.length > 1 ? [head, { text: "" }, ...fields] : head ? [head] : fields;
}

function presentBuiltInField(node: Node, frame: Frame): Line[] | undefined {
  const object = node.role === "member" ? node.parent?.child("object") : undefined;
  const value = object && builtInField(pointee(evaluate(object, frame).type), node.name);
  const type = value && describeType(value.type);
  return type ? [{ text: `${node.text}: ${type}` }] : undefined;
}

function bases(value: bigint): Line[] {
  return [
    { text: `${value} // decimal` },
    { text: `0x${value.toString(16).toUpperCase()} // hex` },
    { text: `0b${value.toString(2)} // binary` },
  ];
}
