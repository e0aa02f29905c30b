import { refuseOversize } from "../limits";
import { Refusal } from "../refusal";
import { type Brackets, pairBrackets } from "./brackets";
import { trimAscii } from "./bytes";
import { unquote } from "./literals";
import { countUpTo, rescan } from "./rescan";
import { isCloser, isOpener, Kind, type Scan, scan } from "./scan";

export interface Shortcuts {
  /** An earlier version of the text. The lines that are the same are not scanned again. */
  earlier?: Tokens;
  /** Leaves out what is inside braces, which is enough for organizing and for nothing else. */
  skim?: boolean;
}

/** A text's tokens, lines and bracket pairs. A token is its index; rows count from 0. */
export class Tokens {
  readonly count: number;
  readonly lineCount: number;
  readonly comments: Int32Array;
  private readonly scanned: Scan;
  private readonly brackets: Brackets;

  constructor(
    readonly text: string,
    { earlier, skim }: Shortcuts = {},
  ) {
    refuseOversize(text.length);
    this.scanned = earlier ? rescan(text, earlier.text, earlier.scanned) : scan(text, skim);
    this.brackets = pairBrackets(this.scanned);
    this.count = this.scanned.count;
    this.lineCount = this.scanned.lineStarts.length;
    this.comments = this.scanned.comments;
  }

  kind(token: number): number {
    return this.scanned.kinds[token] ?? Kind.None;
  }

  start(token: number): number {
    return this.scanned.starts[token] ?? 0;
  }

  end(token: number): number {
    return this.scanned.ends[token] ?? 0;
  }

  row(token: number): number {
    return token < this.count ? (this.scanned.rows[token] ?? -1) : this.lineCount;
  }

  is(token: number, text: string): boolean {
    const start = this.start(token);
    return this.end(token) - start === text.length && this.text.startsWith(text, start);
  }

  /** The source text from one token to another, both included. */
  slice(first: number, last = first): string {
    return this.text.slice(this.start(first), this.end(last));
  }

  /** A word without its `@"…"` quoting. */
  name(token: number): string {
    const word = this.slice(token);
    return word.startsWith('@"') ? unquote(word.slice(1)) : word;
  }

  startsLine(token: number): boolean {
    return this.row(token - 1) !== this.row(token);
  }

  endsLine(token: number): boolean {
    return this.row(token + 1) !== this.row(token);
  }

  /** The other end of a bracket pair; any other token is its own. */
  partner(token: number): number {
    const kind = this.kind(token);
    return isOpener(kind) || isCloser(kind) ? (this.brackets.partners[token] ?? token) : token;
  }

  isClosed(opener: number): boolean {
    const end = this.partner(opener);
    return isCloser(this.kind(end)) && this.partner(end) === opener;
  }

  /** The next token at the same depth. */
  after(token: number): number {
    return (isOpener(this.kind(token)) ? this.partner(token) : token) + 1;
  }

  /** The token after the last one inside an opener. */
  endOfContent(opener: number): number {
    return this.partner(opener) + (this.isClosed(opener) ? 0 : 1);
  }

  refuseUnbalanced(): void {
    const token = this.brackets.unbalanced;
    if (token !== undefined) throw new Refusal(`unbalanced '${this.slice(token)}'`, this.row(token));
  }

  lineStart(row: number): number {
    return this.scanned.lineStarts[row] ?? this.text.length + 1;
  }

  line(row: number): string {
    return this.text.slice(this.lineStart(row), this.lineStart(row + 1) - 1);
  }

  rowAt(offset: number): number {
    return countUpTo(this.scanned.lineStarts, this.lineCount, offset) - 1;
  }

  /** The last token that starts at or before an offset, or -1. */
  tokenAt(offset: number): number {
    return countUpTo(this.scanned.starts, this.count, offset) - 1;
  }

  /** The comment after a token on its line, or "". */
  commentAfter(token: number): string {
    if (!this.endsLine(token)) return "";
    return trimAscii(this.text.slice(this.end(token), this.lineStart(this.row(token) + 1)));
  }
}
