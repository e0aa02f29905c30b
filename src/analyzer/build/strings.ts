import type { Call, Interpreter } from "./interpreter";
import { DEFAULT_MODE } from "./targets";
import { bytesOf, codeOf, itemsOf, ofBytes, tagOf, UNKNOWN, type Value } from "./values";

/** The longest string or list that is put together, as joining in a loop can double a length each time. */
export const MAX_JOINED = 65_536;

/** The string that a call makes out of others. Nothing for any other call. */
export function formatted({ name, values, node }: Call): Value | undefined {
  if (name === "pathJoin" || (name === "join" && node.child("function")?.text.endsWith("path.join")))
    return joinedBytes(itemsOf(values.at(-1)), "/");
  if (name === "concat") return joinedBytes(itemsOf(values.at(-1)), "");
  return name === "fmt" || name === "allocPrint" || name === "comptimePrint" ? format(values) : undefined;
}

/** Notes the strings among some values as used, since a move that changes one changes that use too. */
export function noteUses(values: Value[], { usedStrings }: Interpreter): void {
  for (const value of values) if (value.kind === "literal" && value.node) usedStrings.add(value.node);
}

/** What the last two arguments of a call print: `"lib{s}", .{name}`. */
export function format(values: Value[]): Value {
  const items = itemsOf(values.at(-1))?.values();
  const pieces = bytesOf(values.at(-2))?.split(/(\{\{|\}\}|\{[sdt]\})/);
  const filled = pieces?.map((piece, index) => {
    if (index % 2 === 0) return /[{}]/.test(piece) ? undefined : piece;
    if (piece.length === 2) return piece[0];
    const item = items?.next().value;
    if (piece === "{s}") return bytesOf(item);
    return piece === "{d}" ? /^\d+$/.exec(codeOf(item) ?? "")?.[0] : tagName(item);
  });
  return bounded(filled, "");
}

export function tagName(value: Value | undefined): string | undefined {
  return value === DEFAULT_MODE ? undefined : tagOf(value);
}

export function joinedBytes(items: Value[] | undefined, separator: string): Value {
  return bounded(items?.map(bytesOf), separator);
}

function bounded(parts: (string | undefined)[] | undefined, separator: string): Value {
  const length = parts?.reduce((sum, part) => sum + (part?.length ?? Infinity), 0) ?? Infinity;
  return length > MAX_JOINED ? UNKNOWN : ofBytes(parts?.join(separator));
}
