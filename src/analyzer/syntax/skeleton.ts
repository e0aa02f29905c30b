import { MAX_INITIALISER_TOKENS, MAX_PARSE_TOKENS } from "../limits";
import { isPrimitiveType, isPrimitiveValue } from "./literals";
import { containerKind, type Member, opensType } from "./members";
import { closerOf, isCloser, isOpener, Kind } from "./scan";
import type { Tokens } from "./tokens";

/**
 * What tree-sitter gets in place of the source: the tokens of one member or one body, without
 * comments or the members of nested containers, and reworded where the grammar misreads valid Zig.
 */
export interface Skeleton {
  text: string;
  /** For each offset in `text`, the source token that it stands for. */
  origins: number[];
  /** How many source tokens it holds. */
  tokenCount: number;
  /** The `{` of each initialiser that was left out for its size. */
  tables: number[];
}

/** A member without its body. */
export function memberSkeleton(tokens: Tokens, member: Member): Skeleton | undefined {
  const writer = new Writer(tokens, member.body);
  if (member.kind !== "field") return writer.copy(member.first, member.last).finish();

  // The grammar takes fewer types after a field's name than after a constant's.
  const last = tokens.kind(member.last) === Kind.Comma ? member.last - 1 : member.last;
  writer.write(member.name === undefined ? "const _:" : "const ", member.first);
  return writer.copy(member.keyword, last).write(";", Math.max(last, member.first)).finish();
}

/** A function's or test's body, as the body of a test. */
export function bodySkeleton(tokens: Tokens, brace: number): Skeleton | undefined {
  return new Writer(tokens).write("test", brace).copy(brace, tokens.partner(brace)).finish();
}

/** Some whole statements of a body, as the body of a test. */
export function statementsSkeleton(tokens: Tokens, first: number, last: number): Skeleton | undefined {
  return new Writer(tokens).write("test{", first).copy(first, last).write("}", last).finish();
}

/** The items of an initialiser, as those of a constant's value. */
export function tableSkeleton(tokens: Tokens, brace: number): Skeleton | undefined {
  const writer = new Writer(tokens).write("const _=.{", brace);
  return writer
    .copy(brace + 1, tokens.endOfContent(brace) - 1)
    .write("};", tokens.partner(brace))
    .finish();
}

/** Words that the grammar reserves and Zig no longer does. */
const FORMER_KEYWORDS = new Set(["async", "await"]);
const AFTER_TYPE = new Set([",", ";", "=", ")", "]", "}", "{", "align"]);

class Writer {
  private readonly skeleton: Skeleton = { text: "", origins: [], tokenCount: 0, tables: [] };

  constructor(
    private readonly tokens: Tokens,
    /** The `{` of a body to leave out. */
    private readonly body?: number,
  ) {}

  finish(): Skeleton | undefined {
    return this.fits() ? this.skeleton : undefined;
  }

  write(text: string, origin: number): this {
    this.skeleton.text += text;
    for (let left = text.length; left > 0; left--) this.skeleton.origins.push(origin);
    return this;
  }

  copy(first: number, last: number): this {
    const { tokens } = this;
    let endOfConditionalType = -1;
    for (let token = first; token <= last && this.fits(); token = tokens.after(token)) {
      this.skeleton.tokenCount += isOpener(tokens.kind(token)) ? 2 : 1;
      if (tokens.start(token) > tokens.end(token - 1)) this.write(" ", token);
      if (token > endOfConditionalType && this.startsConditionalType(token)) {
        endOfConditionalType = this.endOfType(token, last);
        this.write("(", token);
      }
      if (isOpener(tokens.kind(token))) this.copyGroup(token);
      else this.write(this.spell(token), token);
      if (tokens.after(token) - 1 === endOfConditionalType) this.write(")", endOfConditionalType);
    }
    return this;
  }

  private fits(): boolean {
    return this.skeleton.tokenCount <= MAX_PARSE_TOKENS;
  }

  private copyGroup(opener: number): void {
    const { tokens } = this;
    const kind = tokens.kind(opener);
    const end = tokens.partner(opener);
    this.write(String.fromCharCode(kind), opener);
    if (kind !== Kind.OpenBrace) {
      this.copy(opener + 1, this.startOfClobbers(opener) - 1);
    } else if (containerKind(tokens, opener)) {
      // The grammar has no empty container.
      this.write("_", opener);
    } else if (opener !== this.body) {
      if (this.isTable(opener)) this.skeleton.tables.push(opener);
      else this.copy(opener + 1, tokens.endOfContent(opener) - 1);
    }
    this.write(String.fromCharCode(closerOf(kind)), end);
  }

  private spell(token: number): string {
    const { tokens } = this;
    const kind = tokens.kind(token);
    if (kind === Kind.Invalid || isCloser(kind)) return tokens.slice(token).startsWith('"') ? '""' : "";
    if (kind === Kind.String) return '""';
    if (kind === Kind.Character) return "'c'";
    if (kind === Kind.TextLine) return "\\\\\n";
    const text = tokens.slice(token);
    if (kind === Kind.Word)
      return text.startsWith("@") || FORMER_KEYWORDS.has(text) || this.isMisreadLabel(token, text)
        ? " q "
        : text;
    if (kind === Kind.Dot && tokens.is(token + 1, "?")) return "";
    if (text === "?" && tokens.kind(token - 1) === Kind.Dot) return ".?";
    // The grammar binds `..` tighter than arithmetic; `or` binds as loosely as `..` should.
    if (text === "..") return /^[\]),:]$/.test(tokens.slice(token + 1)) ? " or 0" : " or ";
    return text;
  }

  /** Zig lets `true` or `u8` name a label, or a parameter of a function type. */
  private isMisreadLabel(token: number, word: string): boolean {
    const { tokens } = this;
    const isTarget =
      tokens.kind(token - 1) === Kind.Colon && /^(break|continue)$/.test(tokens.slice(token - 2));
    return (
      (isTarget || tokens.kind(token + 1) === Kind.Colon) && (isPrimitiveValue(word) || isPrimitiveType(word))
    );
  }

  private isTable(brace: number): boolean {
    const { tokens } = this;
    const end = tokens.partner(brace);
    if (end - brace <= MAX_INITIALISER_TOKENS || tokens.kind(end - 1) === Kind.Semicolon) return false;
    for (let token = brace + 1; token < end; token = tokens.after(token)) {
      if (tokens.kind(token) === Kind.Semicolon || tokens.is(token, "=>")) return false;
      if (tokens.kind(token) === Kind.Comma) return !tokens.is(tokens.partner(brace - 1) - 1, "switch");
    }
    return false;
  }

  /** The grammar knows `asm` clobbers only as strings. For any other group, the end of its content. */
  private startOfClobbers(opener: number): number {
    const { tokens } = this;
    const end = tokens.endOfContent(opener);
    if (!tokens.is(opener - 1, "asm") && !tokens.is(opener - 2, "asm")) return end;
    let colons = 0;
    for (let token = opener + 1; token < end; token = tokens.after(token)) {
      if (tokens.kind(token) === Kind.Colon && ++colons === 3) return token;
    }
    return end;
  }

  /** `*if (…) A else B` and the like, which the grammar takes only in parentheses. */
  private startsConditionalType(token: number): boolean {
    const { tokens } = this;
    if (!tokens.is(token, "if")) return false;
    const qualifier = tokens.slice(tokens.partner(token - 1) - 1);
    return /^([*\]!]|const|volatile)$/.test(tokens.slice(token - 1)) || qualifier === "align";
  }

  private endOfType(first: number, last: number): number {
    const { tokens } = this;
    let token = first;
    for (; token <= last; token = tokens.after(token)) {
      const text = tokens.slice(token);
      if (AFTER_TYPE.has(text) && !(text === "{" && opensType(tokens, token))) break;
    }
    return token - 1;
  }
}
