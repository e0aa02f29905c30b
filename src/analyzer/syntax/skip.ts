import { MAX_NESTING } from "../limits";
import {
  BACKSLASH,
  DOUBLE_QUOTE,
  endOfLine,
  endOfQuoted,
  NEWLINE,
  QUOTE,
  SLASH,
  STRUCTURE,
} from "./characters";
import type { Offsets } from "./growth";
import { closerOf, isCloser, isOpener, Kind } from "./scan";

/**
 * The offset of what closes the bracket before `from`, which is `depth` brackets deep, or -1 on any fault.
 * Notes lines and comments on the way.
 */
export function skimBrackets(
  text: string,
  from: number,
  depth: number,
  lineStarts: Offsets,
  comments: Offsets,
): number {
  const closers = [closerOf(text.charCodeAt(from - 1))];
  const length = text.length;
  for (let at = from; at < length; at++) {
    let code = text.charCodeAt(at);
    // Most characters pass here, and a loop of its own compiles much tighter.
    while (!STRUCTURE[code] && ++at < length) code = text.charCodeAt(at);
    if (at === length) break;
    if (code === NEWLINE) {
      lineStarts.push(at + 1);
    } else if (code === SLASH || code === BACKSLASH) {
      if (text.charCodeAt(at + 1) !== code) continue;
      if (code === SLASH) comments.push(at);
      at = endOfLine(text, at) - 1;
    } else if (code === DOUBLE_QUOTE || code === QUOTE) {
      at = endOfQuoted(text, at) - 1;
      if (at < 0) break;
    } else if (isOpener(code)) {
      if (depth + closers.push(closerOf(code)) > MAX_NESTING) break;
    } else if (closers.pop() !== code) {
      break;
    } else if (closers.length === 0) {
      return at;
    }
  }
  return -1;
}

/** The end of a line that holds only whole items of a list, with a comma after the last; or -1. No fold starts or ends in one. */
export function endOfTableRow(text: string, from: number): number {
  let depth = 0;
  let last = 0;
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === NEWLINE || (code === SLASH && text.charCodeAt(at + 1) === SLASH)) break;
    if (code <= 32) continue;
    if (code === DOUBLE_QUOTE || code === QUOTE) at = endOfQuoted(text, at) - 1;
    else if (isOpener(code)) depth++;
    else if (isCloser(code)) depth--;
    const isArrow = code === 62 && last === Kind.Equals;
    if (at < 0 || depth < 0 || isArrow || code === Kind.Semicolon || code === BACKSLASH) return -1;
    last = code;
  }
  return depth === 0 && last === Kind.Comma ? at : -1;
}
