import { LARGE_FILE_BYTES, refuseOversize } from "../limits";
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
  /** Leaves out most rows of long tables, which is enough for folds. */
  thin?: boolean;
}

type Paired = Scan & Brackets;

/** A text's tokens, lines and bracket pairs. A token is its index; rows count from 0. */
export class Tokens {
  readonly lineCount: number;
  readonly comments: Int32Array;
  /** Tokens that are enough for organizing: these or, for a large text, a few of those outside braces. */
  readonly skimmed: Tokens;
  private readonly lineStarts: Int32Array;
  private paired: Paired | undefined;

  constructor(
    readonly text: string,
    { earlier, skim, thin }: Shortcuts = {},
  ) {
    refuseOversize(text.length);
    const isLarge = text.length > LARGE_FILE_BYTES;
    // A large text's tokens take many times its size, and are made only for a feature that reads them.
    if (isLarge && !skim && !thin) {
      this.skimmed = new Tokens(text, { skim: true });
    } else {
      this.skimmed = this;
      if (earlier?.paired) this.paired = pair(rescan(text, earlier.text, earlier.paired));
      else if (skim && isLarge) this.paired = skimLarge(text);
      else this.paired = pair(scan(text, skim ? "braces" : thin ? "rows" : undefined));
    }
    this.lineStarts = this.skimmed.scanned.lineStarts;
    this.lineCount = this.lineStarts.length;
    this.comments = this.skimmed.scanned.comments;
  }

  /** Tokens that are enough for folds: these or, for a large text, those outside the rows of tables. */
  thinned(): Tokens {
    return this.paired ? this : new Tokens(this.text, { thin: true });
  }

  private get scanned(): Paired {
    return this.paired ?? this.scanAll();
  }

  private scanAll(): Paired {
    this.paired = pair(scan(this.text));
    return this.paired;
  }

  get count(): number {
    return this.scanned.count;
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
    return isOpener(kind) || isCloser(kind) ? (this.scanned.partners[token] ?? token) : token;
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
    const token = this.scanned.unbalanced;
    if (token !== undefined) throw new Refusal(`unbalanced '${this.slice(token)}'`, this.row(token));
  }

  lineStart(row: number): number {
    return this.lineStarts[row] ?? this.text.length + 1;
  }

  line(row: number): string {
    return this.text.slice(this.lineStart(row), this.lineStart(row + 1) - 1);
  }

  rowAt(offset: number): number {
    return countUpTo(this.lineStarts, this.lineCount, offset) - 1;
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

/** Blaming the right bracket takes every line's indentation. */
function skimLarge(text: string): Paired {
  const paired = pair(scan(text, "plain code"));
  return paired.unbalanced === undefined ? paired : pair(scan(text, "braces"));
}

function pair(scanned: Scan): Paired {
  const { count, kinds, starts, ends, rows, lineStarts, comments } = scanned;
  const { partners, unbalanced } = pairBrackets(scanned);
  return { count, kinds, starts, ends, rows, lineStarts, comments, partners, unbalanced };
}
