import type { HoverOptions } from "../../options/options";
import { isThisDeclaration } from "../imports/recognize";
import { targetOf } from "../resolve/builtins/target";
import { isTranslation } from "../resolve/c-import";
import type { Declaration, Importer } from "../resolve/model";
import { declarationAt, followAliases } from "../resolve/resolve";
import { startRun } from "../resolve/run";
import { nameOf } from "../resolve/scope";
import { integerValue } from "../syntax/literals";
import type { Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Source } from "../syntax/source";
import { docsOf } from "./docs";
import { Excerpt, type Line, plain } from "./excerpt";
import { explain } from "./language/explain";
import { present } from "./present";
import { subjectAt } from "./subject";
import { presentTranslated, translationNotes } from "./translation";
import { presentUndeclared } from "./undeclared";
import { presentValue } from "./values";

/** What there is to say about a place. Its text holds a byte per character. */
export interface Hover {
  /** Paragraphs of Markdown. */
  docs: string[][];
  code: Line[];
  /** Rows count from 0. For what has no declaration, such as a literal, the place itself. */
  definition: { path: string; row: number };
  /** The node under the cursor, and what it finally stands for. */
  node: Node;
  declaration?: Declaration;
  /** Such as "x86_64-linux-gnu", if the answer might be another elsewhere. */
  target?: string;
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

  const node = subjectAt(source, token);
  const frame = startRun(source, importer, node);
  const found = declarationAt(node, frame);
  if (!found) {
    const word = explain(token, node, frame);
    const shown = word ? { code: plain(word.code) } : presentUndeclared(node, frame);
    const docs = word ? [[word.about]] : [];
    return shown && { docs, definition: here, node, ...shown, target: targetOf(frame) };
  }

  const chain = followAliases(found);
  const declaration = chain.at(-1) ?? found;
  const subject = declaration.node;
  const call = callOf(node);
  const code = subject.parent
    ? [
        ...present(declaration, options, call && { node: call, frame }),
        ...presentValue(declaration, node, frame),
      ]
    : presentFile(chain, node, options);
  const isC = isTranslation(subject.source) && subject.parent;
  return {
    docs: [...docsOf(chain, options.max_members), ...(isC ? translationNotes(subject) : [])],
    code: isC ? presentTranslated(declaration, code) : code,
    definition: { path: subject.source.path, row: rowOf(subject) },
    node,
    declaration,
    target: targetOf(frame),
  };
}

/** The call that a builtin's name, or its string argument, belongs to. */
export function builtinCallOf(node: Node): Node | undefined {
  if (node.type === "builtin_identifier") return node.parent;
  return node.type === "string" && node.parent?.type === "arguments" ? node.parent.parent : undefined;
}

/** The call in which a name is the function. */
export function callOf(name: Node): Node | undefined {
  const callee = name.role === "member" ? name.parent : name;
  return callee?.role === "function" ? callee.parent : undefined;
}

/** A file that names itself with `@This()` is declared there. */
function rowOf(declaration: Node): number {
  const { source } = declaration;
  if (declaration.parent) return source.tokens.row((nameOf(declaration) ?? declaration).first);
  const self = source.members().find((member) => isThisDeclaration(source.tokens, member));
  return self ? source.tokens.row(self.keyword) : 0;
}

/** A file has no declaration of its own, so the import that leads to it stands in. */
function presentFile(chain: Declaration[], hovered: Node, options: HoverOptions): Line[] {
  const [file, importer] = chain.toReversed();
  if (!file) return [];
  const { path, tokens } = file.node.source;
  const isData = path.endsWith(".zon");
  const fields = isData
    ? plain(new Excerpt(tokens, options).quote(0, tokens.count - 1, -1))
    : present(file, options);
  const call = builtinCallOf(hovered)?.text.split("\n")[0];
  const head = importer ? present(importer, options)[0] : call === undefined ? undefined : { text: call };
  return head && (isData ? tokens.count > 0 : fields.length > 1)
    ? [head, { text: "" }, ...fields]
    : head
      ? [head]
      : fields;
}

function bases(value: bigint): Line[] {
  return [
    { text: `${value} // decimal` },
    { text: `0x${value.toString(16).toUpperCase()} // hex` },
    { text: `0b${value.toString(2)} // binary` },
  ];
}
