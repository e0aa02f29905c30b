import { descendants, isContainer, type Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Source } from "../syntax/source";
import { isChoice, liveBranches } from "./branches";
import { argumentsOf, builtinName } from "./builtins/arguments";
import { stringOf } from "./content";
import { evaluate } from "./evaluate";
import type { Frame, Importer } from "./model";
import { startRun } from "./run";

const SEQUENCE =
  /^(block|block_expression|else_clause|(expression|labeled|comptime)_statement|comptime_expression)$/;

/** A file's `@cImport`s, each with the header that it stands for if that is certain. */
export function cImportHeaders(
  source: Source,
  importer: Importer,
): { call: Node; header: string | undefined }[] {
  const { tokens } = source;
  const calls: Node[] = [];
  for (let token = tokens.text.includes("@cImport") ? 0 : tokens.count; token < tokens.count; token++) {
    const call =
      tokens.kind(token) === Kind.Builtin && tokens.is(token, "@cImport") && source.nodeAt(token).parent;
    if (call && call.type === "builtin_function") calls.push(call);
  }
  return calls.map((call) => ({ call, header: cImportHeader(call, startRun(source, importer)) }));
}

/** The `#define`, `#undef` and `#include` lines of a `@cImport(…)`. Nothing unless all of them are certain. */
export function cImportHeader(call: Node, { run }: Frame): string | undefined {
  // Only the user's own target is ever translated for, whichever one the question has come to assume.
  const own = { ...run, heedsTarget: true, system: undefined };
  const header = linesOf(argumentsOf(call)[0], { run: own, arguments: new Map(), memo: new Map() });
  run.stepsLeft = own.stepsLeft;
  run.restsOnTarget ||= own.restsOnTarget;
  return header;
}

/** Whether a file is the output of translate-c. */
export function isTranslation({ path }: Source): boolean {
  return path.endsWith(".h.zig");
}

/** For a translation's `struct_foo`, the `foo_t = struct_foo` by which C code knows it. */
export function typedefOf(declaration: Node): Node | undefined {
  const { source } = declaration;
  const { tokens } = source;
  const tag = declaration.child("name")?.text ?? "";
  if (!isTranslation(source) || !/^(struct|union)_/.test(tag)) return undefined;
  const typedef = source
    .members()
    .find(
      ({ name, last }) => name === last - 3 && tokens.is(last - 1, tag) && !tokens.name(name).startsWith("_"),
    );
  return typedef && source.tree(typedef);
}

function linesOf(node: Node | undefined, frame: Frame): string | undefined {
  if (!node) return "";
  if (SEQUENCE.test(node.type)) {
    const parts = node.children.map((child) => linesOf(child, frame));
    return parts.includes(undefined) ? undefined : parts.join("");
  }
  if (node.type === "builtin_function" && isDirective(node)) return directive(node, frame);
  if (node.type === "assignment_expression" && node.children[0]?.text === "_")
    return linesOf(node.children[1], frame);
  const inside = [...descendants(node, (inner) => !isContainer(inner))];
  // A function that is called for its effect may hold directives, and a jump may skip some.
  const mayMatter = ({ type }: Node): boolean =>
    /^(ERROR|(return|break|continue)_expression)$/.test(type) ||
    (type === "call_expression" && node.type !== "variable_declaration");
  if (!inside.some((inner) => isDirective(inner) || mayMatter(inner))) return "";
  const branches = isChoice(node) ? liveBranches(node, frame) : [];
  return branches.length === 1 ? linesOf(branches[0], frame) : undefined;
}

function isDirective(node: Node): boolean {
  return node.type === "builtin_function" && /^@c(Include|Define|Undef)$/.test(builtinName(node));
}

function directive(call: Node, frame: Frame): string | undefined {
  const [name, value] = argumentsOf(call).map((argument) =>
    /^\{\s*\}$/.test(argument.text) ? "" : stringOf(evaluate(argument, frame)),
  );
  if (name === undefined) return undefined;
  if (builtinName(call) === "@cInclude") return `#include <${name}>\n`;
  if (builtinName(call) === "@cUndef") return `#undef ${name}\n`;
  return value === undefined ? undefined : `#define ${name}${value && " "}${value}\n`;
}
