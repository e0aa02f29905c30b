/** Lets a skim take a long row of top-level declarations for one, where organizing would merge them anyway. */
import { AT, BACKSLASH, DOUBLE_QUOTE, endOfLine, endOfQuoted, NEWLINE, QUOTE, SLASH } from "./characters";
import type { Offsets } from "./growth";
import { isCloser, isOpener, Kind } from "./scan";
import { skimBrackets } from "./skip";

/** A declaration, with the lines above it, that is no import, alias, `@This()` or field. */
interface Plain {
  /** The offset after its `;` or `}`, and how many lines and comments there are up to that. */
  end: number;
  lines: number;
  comments: number;
  hasBlankAbove: boolean;
  /** Whether it may be, and whether it surely is, a function, test or container. */
  mayDefine: boolean;
  defines: boolean;
}

const HEAD = /(?:pub )?(?:extern (?:"\w+" )?|export |inline )?(?:const|var|fn|test) /y;
const CONTAINER = /\w+ = (?:extern |packed )?(?:struct|enum|union|opaque)\b/y;
const SPECIAL_BUILTIN = /@(?:import|embedFile|This)\b/y;
/** These two may find too many names, and never too few. */
const ALIASED = /=\s*(?:@"(\w*)|([a-zA-Z_]\w*)\s*[.;/])/y;
const DECLARED = /const\s*(?:@")?(\w*)/g;

export class PlainCode {
  /** Set once something that was passed over may be an alias. The scan must then be done without this. */
  hasMissedAlias = false;
  /** The names that declarations other than plain ones give, and those that plain ones' values start with. */
  private readonly declared = new Set<string>();
  private readonly aliased = new Set<string>();
  /** The row of plain declarations that is being scanned, as far as it is known. */
  private row = { end: 0, isEmpty: true, hasBlank: false };
  private hasDefinition = false;

  constructor(
    private readonly text: string,
    private readonly lineStarts: Offsets,
    private readonly comments: Offsets,
  ) {}

  /** Given the end of a top-level declaration, a later end for it. Notes the lines and comments up to there. */
  extend(from: number): number {
    if (from < this.row.end) return from;
    if (from > this.row.end) this.startRow(from);
    let passed = { end: from, lines: this.lineStarts.count, comments: this.comments.count };
    let next = this.read(from);
    while (next && !this.isNeeded(next)) {
      const following = this.read(next.end);
      if (!following) break;
      passed = next;
      next = following;
    }
    this.lineStarts.count = passed.lines;
    this.comments.count = passed.comments;
    this.row.end = (next ?? passed).end;
    this.row.isEmpty = false;
    if (next?.hasBlankAbove) this.row.hasBlank = true;
    if (next?.defines) this.hasDefinition = true;
    return passed.end;
  }

  /** Organizing reads a row's first declaration, its last, its first blank line, and the file's first definition. */
  private isNeeded({ hasBlankAbove, mayDefine }: Plain): boolean {
    return this.row.isEmpty || (hasBlankAbove && !this.row.hasBlank) || (mayDefine && !this.hasDefinition);
  }

  private startRow(start: number): void {
    for (const [, name = ""] of this.text.slice(this.row.end, start).matchAll(DECLARED)) {
      this.declared.add(name);
      this.hasMissedAlias ||= this.aliased.has(name);
    }
    this.row = { end: start, isEmpty: true, hasBlank: false };
  }

  /** The declaration that follows an offset, if it is plain and on lines of its own. */
  private read(from: number): Plain | undefined {
    const { text, lineStarts, comments } = this;
    const [firstLine, firstComment] = [lineStarts.count, comments.count];
    if (!this.matches(HEAD, this.endOfGap(from)) || lineStarts.count === firstLine) return undefined;
    const hasBlankAbove = lineStarts.count - firstLine > comments.count - firstComment + 1;
    const name = HEAD.lastIndex;
    const hasBody = text.endsWith("fn ", name) || text.endsWith("test ", name);
    const end = this.endOfCode(name);
    const last = text.charCodeAt(end - 1);
    if (last !== Kind.Semicolon && !(hasBody && last === Kind.CloseBrace)) return undefined;
    const mayDefine = !this.hasDefinition && (hasBody || text.slice(name, end).includes("{"));
    const defines = mayDefine && (hasBody || this.matches(CONTAINER, name));
    return { end, lines: lineStarts.count, comments: comments.count, hasBlankAbove, mayDefine, defines };
  }

  private endOfGap(from: number): number {
    for (let at = from; ; at++) {
      const code = this.text.charCodeAt(at);
      if (code === NEWLINE) {
        this.lineStarts.push(at + 1);
      } else if (code === SLASH && this.text.charCodeAt(at + 1) === SLASH) {
        this.comments.push(at);
        at = endOfLine(this.text, at) - 1;
      } else if (!(code <= 32)) {
        return at;
      }
    }
  }

  /** The end of the code on a line, with all that its brackets hold; -1 if it is not plain. */
  private endOfCode(from: number): number {
    const { text } = this;
    let end = -1;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE || (code === SLASH && text.charCodeAt(at + 1) === SLASH)) break;
      if (code <= 32) continue;
      if (isOpener(code)) at = skimBrackets(text, at + 1, 0, this.lineStarts, this.comments);
      else if (code === DOUBLE_QUOTE || code === QUOTE) at = endOfQuoted(text, at) - 1;
      else if (isCloser(code) || code === BACKSLASH) return -1;
      else if (code === AT ? this.matches(SPECIAL_BUILTIN, at) : code === Kind.Equals && this.mayAlias(at))
        return -1;
      if (at < 0) return -1;
      end = at + 1;
    }
    return end;
  }

  /** Whether the value after an `=` may be an alias's, going by the names so far. */
  private mayAlias(equals: number): boolean {
    ALIASED.lastIndex = equals;
    const match = ALIASED.exec(this.text);
    const name = match?.[1] ?? match?.[2];
    if (name !== undefined && !this.declared.has(name)) this.aliased.add(name);
    return name !== undefined && this.declared.has(name);
  }

  private matches(pattern: RegExp, at: number): boolean {
    pattern.lastIndex = at;
    return pattern.test(this.text);
  }
}
