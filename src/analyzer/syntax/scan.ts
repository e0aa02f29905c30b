import { MAX_NESTING } from "../limits";

/** A token's kind. One character of punctuation has its character code. */
export const Kind = {
  None: 0,
  /** A name, `@"quoted"` or not, or a keyword. */
  Word: 1,
  Builtin: 2,
  String: 3,
  Character: 4,
  Number: 5,
  /** One `\\` line of a multi-line string. */
  TextLine: 6,
  /** Punctuation of several characters. */
  Operator: 7,
  Invalid: 8,
  OpenParen: 40,
  CloseParen: 41,
  Comma: 44,
  Dot: 46,
  Colon: 58,
  Semicolon: 59,
  Equals: 61,
  OpenBracket: 91,
  CloseBracket: 93,
  OpenBrace: 123,
  CloseBrace: 125,
} as const;

export const isOpener = (kind: number): boolean =>
  kind === Kind.OpenParen || kind === Kind.OpenBrace || kind === Kind.OpenBracket;

export const isCloser = (kind: number): boolean =>
  kind === Kind.CloseParen || kind === Kind.CloseBrace || kind === Kind.CloseBracket;

export const closerOf = (opener: number): number => opener + (opener === Kind.OpenParen ? 1 : 2);

export interface Scan {
  count: number;
  kinds: Uint8Array;
  starts: Int32Array;
  ends: Int32Array;
  rows: Int32Array;
  /** The offset of each line. */
  lineStarts: Int32Array;
  /** The offset of each comment's `//`. Comments are not tokens. */
  comments: Int32Array;
}

const NEWLINE = 10;
const DOUBLE_QUOTE = 34;
const QUOTE = 39;
const SLASH = 47;
const AT = 64;
const BACKSLASH = 92;

function table(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
}
const WORD = table(/\w/);
const DIGIT = table(/\d/);
const EXPONENT = table(/[eEpP]/);
const SIGN = table(/[+-]/);
const BEFORE_EQUALS = table(/[-+*/%&|^<>!=]/);
const STRUCTURE = table(/[\n/\\"'()[\]{}]/);
const PUNCTUATION = table(/[-+*/%&|^<>!=~?.,:;()[\]{}]/);

/**
 * Splits Zig text into tokens. No token spans lines, so a fault never reaches past its own. To `skim`
 * is to leave out the tokens inside braces, as long as all the brackets in there balance.
 */
export function scan(text: string, skim = false): Scan {
  const length = text.length;
  let kinds = new Uint8Array((length >> (skim ? 7 : 2)) + 16);
  let starts = new Int32Array(kinds.length);
  let ends = new Int32Array(kinds.length);
  let rows = new Int32Array(kinds.length);
  const lineStarts = [0];
  const comments: number[] = [];
  let count = 0;
  let at = 0;

  while (at < length) {
    const start = at;
    const code = text.charCodeAt(at++);
    if (code === 32 || code === 9 || code === 13) continue;
    if (code === NEWLINE) {
      lineStarts.push(at);
      while (at < length && text.charCodeAt(at) === 32) at++;
      continue;
    }
    const next = at < length ? text.charCodeAt(at) : 0;
    let kind: number = code;
    if (DIGIT[code]) {
      kind = Kind.Number;
      at = endOfNumber(text, at);
    } else if (WORD[code]) {
      kind = Kind.Word;
      at = endOfWord(text, at);
    } else if (code === SLASH && next === SLASH) {
      comments.push(start);
      at = endOfLine(text, at);
      continue;
    } else if (code === DOUBLE_QUOTE || code === QUOTE || (code === AT && next === DOUBLE_QUOTE)) {
      const end = endOfQuoted(text, code === AT ? at : start);
      kind = end < 0 ? Kind.Invalid : code === AT ? Kind.Word : code === QUOTE ? Kind.Character : Kind.String;
      at = end < 0 ? endOfLine(text, at) : end;
    } else if (code === AT && WORD[next]) {
      kind = Kind.Builtin;
      at = endOfWord(text, at);
    } else if (code === BACKSLASH && next === BACKSLASH) {
      kind = Kind.TextLine;
      at = endOfLine(text, at);
    } else if (!PUNCTUATION[code]) {
      kind = Kind.Invalid;
    } else if (joins(code, next)) {
      kind = Kind.Operator;
      at += next === Kind.Dot && text[at + 1] === "." ? 2 : 1;
    }

    if (count === kinds.length) {
      kinds = widen(kinds, new Uint8Array(count * 2));
      starts = widen(starts, new Int32Array(count * 2));
      ends = widen(ends, new Int32Array(count * 2));
      rows = widen(rows, new Int32Array(count * 2));
    }
    kinds[count] = kind;
    starts[count] = start;
    ends[count] = at;
    rows[count++] = lineStarts.length - 1;
    if (skim && kind === Kind.OpenBrace) at = skimBraces(text, at, lineStarts, comments);
    if (at < 0) return scan(text);
  }
  return {
    count,
    kinds,
    starts,
    ends,
    rows,
    lineStarts: new Int32Array(lineStarts),
    comments: new Int32Array(comments),
  };
}

/** The offset of the `}` that closes the brace before `from`, or -1 on any fault. Notes lines and comments on the way. */
function skimBraces(text: string, from: number, lineStarts: number[], comments: number[]): number {
  const closers: number[] = [Kind.CloseBrace];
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
      if (closers.push(closerOf(code)) > MAX_NESTING / 2) break;
    } else if (closers.pop() !== code) {
      break;
    } else if (closers.length === 0) {
      return at;
    }
  }
  return -1;
}

/** Only what it takes for a lone `.` or `=` to be member access or assignment: `..`, `.*`, `.?`, `=>`, `x=`. */
function joins(code: number, next: number): boolean {
  if (code === Kind.Dot) return next === Kind.Dot || next === 42 || next === 63;
  return next === Kind.Equals ? BEFORE_EQUALS[code] === 1 : code === Kind.Equals && next === 62;
}

function widen<T extends Uint8Array | Int32Array>(old: T, wider: T): T {
  wider.set(old);
  return wider;
}

function endOfWord(text: string, from: number): number {
  let at = from;
  while (at < text.length && WORD[text.charCodeAt(at)]) at++;
  return at;
}

function endOfNumber(text: string, from: number): number {
  let at = endOfWord(text, from);
  if (text[at] === "." && WORD[text.charCodeAt(at + 1)]) at = endOfWord(text, at + 1);
  const last = text.charCodeAt(at - 1);
  const isHexDigit = text[from] === "x" && (last === 69 || last === 101);
  return EXPONENT[last] && !isHexDigit && SIGN[text.charCodeAt(at)] ? endOfWord(text, at + 1) : at;
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** The offset after the quote that closes the one at `open`, or -1. */
function endOfQuoted(text: string, open: number): number {
  const closer = text.charCodeAt(open);
  for (let at = open + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === closer) return at + 1;
    if (code === NEWLINE) break;
    if (code === BACKSLASH && text.charCodeAt(at + 1) !== NEWLINE) at++;
  }
  return -1;
}
