/** Classes of characters, and where the tokens that they start end. */

export const NEWLINE = 10;
export const DOUBLE_QUOTE = 34;
export const QUOTE = 39;
export const SLASH = 47;
export const AT = 64;
export const BACKSLASH = 92;

function table(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
}
export const WORD = table(/\w/);
export const DIGIT = table(/\d/);
const EXPONENT = table(/[eEpP]/);
const SIGN = table(/[+-]/);
export const BEFORE_EQUALS = table(/[-+*/%&|^<>!=]/);
export const STRUCTURE = table(/[\n/\\"'()[\]{}]/);
export const PUNCTUATION = table(/[-+*/%&|^<>!=~?.,:;()[\]{}]/);

export function endOfWord(text: string, from: number): number {
  let at = from;
  while (at < text.length && WORD[text.charCodeAt(at)]) at++;
  return at;
}

export function endOfNumber(text: string, from: number): number {
  let at = endOfWord(text, from);
  if (text[at] === "." && WORD[text.charCodeAt(at + 1)]) at = endOfWord(text, at + 1);
  const last = text.charCodeAt(at - 1);
  const isHexDigit = text[from] === "x" && (last === 69 || last === 101);
  return EXPONENT[last] && !isHexDigit && SIGN[text.charCodeAt(at)] ? endOfWord(text, at + 1) : at;
}

export function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** The offset after the quote that closes the one at `open`, or -1. */
export function endOfQuoted(text: string, open: number): number {
  const closer = text.charCodeAt(open);
  for (let at = open + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === closer) return at + 1;
    if (code === NEWLINE) break;
    if (code === BACKSLASH && text.charCodeAt(at + 1) !== NEWLINE) at++;
  }
  return -1;
}
