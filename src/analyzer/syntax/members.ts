import { Kind } from "./scan";
import { symbolAt } from "./symbols";
import type { Tokens } from "./tokens";

export type MemberKind = "const" | "var" | "fn" | "test" | "comptime" | "usingnamespace" | "field";

/** One declaration or field of a file or container, as a range of tokens. */
export interface Member {
  kind: MemberKind;
  first: number;
  last: number;
  /** The token of its `const`, `var`, `fn` and so on; for a field, the first of its name or type. */
  keyword: number;
  /** The token of its name. A tuple's fields have none. */
  name?: number;
  /** The `{` of a function's or test's body. */
  body?: number;
  isPub: boolean;
  /** Whether it ends in its `;`, `,` or body. The last field of a container need not. */
  isTerminated: boolean;
}

export type ContainerKind = "struct" | "enum" | "union" | "opaque";

const MODIFIERS = new Set(["pub", "export", "extern", "inline", "noinline", "threadlocal"]);
/** As in `pub extern "c" threadlocal var`. */
const MAX_MODIFIERS = 4;
const BAR = "|".charCodeAt(0);
const BEFORE_POINTER_CONST = new Set(["*", "]", "volatile", "allowzero"]);

/** Cuts a file, or the inside of the container opened by `brace`, into members without parsing them. */
export function cutMembers(tokens: Tokens, brace?: number): Member[] {
  const members: Member[] = [];
  visitMembers(tokens, brace, (member) => members.push(member));
  return members;
}

/** The same, one at a time, for a caller that keeps few of them. */
export function visitMembers(
  tokens: Tokens,
  brace: number | undefined,
  visit: (member: Member) => void,
): void {
  const end = brace === undefined ? tokens.count : tokens.endOfContent(brace);
  const hasTags = brace !== undefined && containerKind(tokens, brace) !== "struct";
  for (let first = (brace ?? -1) + 1; first < end; ) {
    const member = readMember(tokens, first, end, hasTags);
    first = member.last + 1;
    visit(member);
  }
}

/** The keyword that owns a `{`, seen past any arguments: `switch (x) {` gives the `switch`. */
export function ownerOfBrace(tokens: Tokens, brace: number): number {
  return tokens.kind(brace - 1) === Kind.CloseParen ? tokens.partner(brace - 1) - 1 : brace - 1;
}

/** What kind of container a `{` opens, if any. */
export function containerKind(tokens: Tokens, brace: number): ContainerKind | undefined {
  const word = symbolAt(tokens, ownerOfBrace(tokens, brace));
  return word === "struct" || word === "enum" || word === "union" || word === "opaque" ? word : undefined;
}

function readMember(tokens: Tokens, first: number, end: number, hasTags: boolean): Member {
  let keyword = first;
  const limit = Math.min(end - 1, first + MAX_MODIFIERS);
  let word = symbolAt(tokens, keyword);
  const isPub = word === "pub";
  while (keyword < limit && (MODIFIERS.has(word) || isLibraryName(tokens, keyword)))
    word = symbolAt(tokens, ++keyword);
  const kind = kindAt(tokens, keyword, word);
  if (kind === "field") keyword = tokens.is(first, "comptime") && first + 1 < end ? first + 1 : first;

  const member: Member = {
    kind,
    first,
    last: end - 1,
    keyword,
    name: nameAt(tokens, kind, keyword, hasTags),
    body: undefined,
    isPub,
    isTerminated: false,
  };
  const takesBody = kind === "fn" || kind === "test" || kind === "comptime";
  const terminator = kind === "field" ? Kind.Comma : Kind.Semicolon;
  for (let token = keyword; token < end; token = tokens.after(token)) {
    const found = tokens.kind(token);
    if (found === Kind.OpenBrace && takesBody && !opensType(tokens, token)) {
      member.body = token;
      member.last = tokens.partner(token);
      member.isTerminated = true;
      break;
    }
    if (kind === "field" && found === BAR && tokens.is(tokens.partner(token - 1) - 1, "for"))
      token = endOfCaptures(tokens, token);
    if (found === Kind.Semicolon || found === terminator) {
      member.last = token;
      member.isTerminated = found === terminator;
      break;
    }
    if (token > keyword && found === Kind.Word && startsMember(tokens, token)) {
      member.last = token - 1;
      break;
    }
  }
  if (member.name !== undefined && member.name > member.last) member.name = undefined;
  return member;
}

/** The `|` that closes a loop's captures, whose commas do not end a field. If there is none, the one that opens them. */
function endOfCaptures(tokens: Tokens, open: number): number {
  let token = open + 1;
  while (tokens.kind(token) === Kind.Word || /^[*,]$/.test(tokens.slice(token))) token++;
  return tokens.kind(token) === BAR ? token : open;
}

function isLibraryName(tokens: Tokens, token: number): boolean {
  return tokens.kind(token) === Kind.String && tokens.is(token - 1, "extern");
}

function kindAt(tokens: Tokens, keyword: number, word: string): MemberKind {
  const next = tokens.kind(keyword + 1);
  if (word === "const" || word === "var" || word === "test") return word;
  if (word === "fn" && next === Kind.Word) return word;
  if (word === "comptime" && next === Kind.OpenBrace) return word;
  const isUsing = tokens.is(keyword, "usingnamespace");
  if (isUsing && (next === Kind.Word || next === Kind.Builtin || next === Kind.OpenParen))
    return "usingnamespace";
  return "field";
}

function nameAt(tokens: Tokens, kind: MemberKind, keyword: number, hasTags: boolean): number | undefined {
  if (kind === "const" || kind === "var" || kind === "fn") {
    return tokens.kind(keyword + 1) === Kind.Word ? keyword + 1 : undefined;
  }
  if (kind !== "field" || tokens.kind(keyword) !== Kind.Word) return undefined;
  return hasTags || tokens.kind(keyword + 1) === Kind.Colon ? keyword : undefined;
}

/** Whether a `{` that follows the start of a type is part of that type. */
export function opensType(tokens: Tokens, brace: number): boolean {
  const owner = ownerOfBrace(tokens, brace);
  const isLabelled = tokens.kind(brace - 1) === Kind.Colon;
  return (
    isLabelled || tokens.is(owner, "error") || tokens.is(owner, "switch") || !!containerKind(tokens, brace)
  );
}

/** The comma of `for (a, b) |x, y|` or `=> |value, tag|`. */
export function separatesCaptures(tokens: Tokens, comma: number): boolean {
  if (tokens.kind(comma) !== Kind.Comma) return false;
  let token = comma - 1;
  for (let seen = 0; seen < 16 && tokens.row(token) === tokens.row(comma); seen++, token--) {
    const kind = tokens.kind(token);
    if (kind !== Kind.Word && kind !== Kind.Comma && !tokens.is(token, "*")) break;
  }
  return (
    tokens.is(token, "|") && (tokens.is(token - 1, "=>") || tokens.is(tokens.partner(token - 1) - 1, "for"))
  );
}

/** Whether a word can only be the start of a new member, so that the one before is unfinished. */
function startsMember(tokens: Tokens, token: number): boolean {
  switch (symbolAt(tokens, token)) {
    case "pub":
    case "test":
    case "var":
    case "export":
    case "threadlocal":
      return true;
    case "fn":
      return tokens.kind(token + 1) === Kind.Word && tokens.startsLine(token);
    case "const": {
      if (tokens.startsLine(token) && tokens.kind(token + 2) === Kind.Equals) return true;
      const qualifier = tokens.slice(tokens.partner(token - 1) - 1);
      return (
        !BEFORE_POINTER_CONST.has(tokens.slice(token - 1)) &&
        qualifier !== "align" &&
        qualifier !== "addrspace"
      );
    }
    default:
      return false;
  }
}
