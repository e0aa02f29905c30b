import {
  AT,
  BACKSLASH,
  BEFORE_EQUALS,
  DIGIT,
  DOUBLE_QUOTE,
  endOfLine,
  endOfNumber,
  endOfQuoted,
  endOfWord,
  NEWLINE,
  PUNCTUATION,
  QUOTE,
  SLASH,
  WORD,
} from "./characters";
import { Offsets, roomFor, widen } from "./growth";
import { PlainCode } from "./plain-code";
import { endOfTableRow, skimBrackets } from "./skip";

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

/** Of a table's rows, the first so many are always scanned: a fold's label or first line may rest on them. */
const KEPT_ROWS = 128;

/**
 * Splits Zig text into tokens. No token spans lines, so a fault never reaches past its own. It can leave
 * out the tokens inside `braces`, as long as all the brackets in there balance; those and most `plain code`;
 * or the `rows` of long tables.
 */
export function scan(text: string, leavesOut?: "braces" | "plain code" | "rows"): Scan {
  const skim = leavesOut === "braces" || leavesOut === "plain code";
  const length = text.length;
  let kinds = new Uint8Array((length >> (leavesOut ? 7 : 2)) + 16);
  let starts = new Int32Array(kinds.length);
  let ends = new Int32Array(kinds.length);
  let rows = new Int32Array(kinds.length);
  const lineStarts = new Offsets(length >> 5);
  const comments = new Offsets(length >> 8);
  lineStarts.push(0);
  const plain = leavesOut === "plain code" ? new PlainCode(text, lineStarts, comments) : undefined;
  let count = 0;
  let at = 0;
  let depth = 0;
  let tableRows = 0;

  while (at < length) {
    const start = at;
    const code = text.charCodeAt(at++);
    if (code === 32 || code === 9 || code === 13) continue;
    if (code === NEWLINE) {
      lineStarts.push(at);
      if (leavesOut === "rows") {
        const end = kinds[count - 1] === Kind.Comma ? endOfTableRow(text, at) : -1;
        tableRows = end < 0 ? 0 : tableRows + 1;
        if (tableRows > KEPT_ROWS) at = end;
      }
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
      const room = roomFor(count, at / length);
      kinds = widen(kinds, new Uint8Array(room));
      starts = widen(starts, new Int32Array(room));
      ends = widen(ends, new Int32Array(room));
      rows = widen(rows, new Int32Array(room));
    }
    const isEnd = (kind === Kind.Semicolon && depth === 0) || (kind === Kind.CloseBrace && depth === 1);
    if (plain && isEnd) {
      at = plain.extend(at);
      if (plain.hasMissedAlias) return scan(text, "braces");
    }
    kinds[count] = kind;
    starts[count] = start;
    ends[count] = at;
    rows[count++] = lineStarts.count - 1;
    if (skim && kind === Kind.OpenBrace) at = skimBrackets(text, at, depth, lineStarts, comments);
    if (skim && (isOpener(kind) || isCloser(kind))) depth += isOpener(kind) ? 1 : -1;
    if (at < 0) return scan(text);
  }
  return {
    count,
    kinds,
    starts,
    ends,
    rows,
    lineStarts: lineStarts.all(),
    comments: comments.all(),
  };
}

/** Only what it takes for a lone `.` or `=` to be member access or assignment: `..`, `.*`, `.?`, `=>`, `x=`. */
function joins(code: number, next: number): boolean {
  if (code === Kind.Dot) return next === Kind.Dot || next === 42 || next === 63;
  return next === Kind.Equals ? BEFORE_EQUALS[code] === 1 : code === Kind.Equals && next === 62;
}
