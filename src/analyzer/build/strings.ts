import type { Call } from "./interpreter";
import { bytesOf, codeOf, itemsOf, ofBytes, UNKNOWN, type Value } from "./values";

/** Joining in a loop doubles a length each time. */
export const MAX_JOINED = 4096;

/** The string that a call makes out of others. Nothing for any other call. */
export function formatted({ name, values, node }: Call): Value | undefined {
  const items = itemsOf(values.at(-1));
  const joinedBy = (separator: string): Value => {
    const parts = items?.map(bytesOf);
    return parts && !parts.includes(undefined) ? bounded(parts.join(separator)) : UNKNOWN;
  };
  if (name === "pathJoin" || (name === "join" && node.child("function")?.text.endsWith("path.join")))
    return joinedBy("/");
  if (name === "concat") return joinedBy("");
  if (name !== "fmt" && name !== "allocPrint" && name !== "comptimePrint") return undefined;

  const pieces = bytesOf(values.at(-2))?.split(/(\{[sdt]\})/);
  const filled = pieces?.map((piece, index) => {
    if (index % 2 === 0) return /[{}]/.test(piece) ? undefined : piece;
    const item = items?.[(index - 1) / 2];
    if (piece === "{s}") return bytesOf(item);
    return (piece === "{d}" ? /^(\d+)$/ : /^\.(\w+)$/).exec(codeOf(item) ?? "")?.[1];
  });
  return filled && !filled.includes(undefined) ? bounded(filled.join("")) : UNKNOWN;
}

function bounded(bytes: string): Value {
  return bytes.length > MAX_JOINED ? UNKNOWN : ofBytes(bytes);
}
