import type { Declaration } from "../resolve/model";
import { nameOf, parametersOf } from "../resolve/scope";
import { trimAscii } from "../syntax/bytes";
import { docsAbove } from "../syntax/comments";
import { isContainer, type Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import { fenced } from "./markdown";

/** The paragraphs above a declaration: its aliases' docs, its own, its parameters', and its doctest. */
export function docsOf(chain: Declaration[], maxLines: number): string[][] {
  const nodes = chain.map(({ node }) => node);
  const example = nodes.map((node) => doctestOf(node, maxLines)).findLast((lines) => lines.length > 0);
  return [
    ...nodes.flatMap(commentsOf),
    ...nodes.flatMap(parametersOf).map(parameterDocs),
    example ? fenced(example) : [],
  ].filter((lines) => lines.length > 0);
}

function commentsOf(node: Node): string[][] {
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

function parameterDocs(parameter: Node): string[] {
  const [first, ...rest] = docsAbove(parameter.source.tokens, parameter.first, "doc");
  if (first === undefined) return [];
  const label = `\`${(nameOf(parameter) ?? parameter).text.replace(/[`\s]+/g, " ")}\`:`;
  // A fence or a list means something only at the start of a line.
  return /^ *(```|~~~|[-*] )/.test(first) ? [label, first, ...rest] : [`${label} ${first}`, ...rest];
}

/** The `test name {…}` beside a declaration, as written. The line that counts the rest is one of `maxLines`. */
function doctestOf(node: Node, maxLines: number): string[] {
  const { source, member, parent } = node;
  const { tokens } = source;
  if (member?.name === undefined || member.kind === "field") return [];
  const name = tokens.name(member.name);
  const test = source
    .members(parent)
    .find(
      ({ kind, keyword }) =>
        kind === "test" && tokens.kind(keyword + 1) === Kind.Word && tokens.name(keyword + 1) === name,
    );
  if (!test) return [];

  const indent = /^[ \t]*/.exec(tokens.line(tokens.row(test.first)))?.[0] ?? "";
  const lines = tokens
    .slice(test.first, test.last)
    .split(/\r?\n/)
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : trimAscii(line)))
    .map((line) => line.replaceAll("\t", "    "));
  if (lines.length <= maxLines) return lines;
  return maxLines < 2
    ? []
    : [...lines.slice(0, maxLines - 1), `    // ... ${lines.length - maxLines + 1} more lines`];
}
