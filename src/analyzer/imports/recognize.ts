import { importedPath } from "../syntax/import-path";
import type { Member } from "../syntax/members";
import { Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";

/** An import or an alias. Organizing, folding, diagnostics and hover all take them from here. */
export interface Import {
  name: string;
  isPub: boolean;
  /** Its `const` and its `;`. */
  keyword: number;
  last: number;
  /** What it, or the import that it leads back to, imports. */
  path: string;
  isEmbed: boolean;
  /** The names in its value: `std`, `mem` for `std.mem`, and `mem` for `@import("std").mem`. */
  chain: string[];
  /** For an alias: the import or alias that it is built on, and the import that it leads back to. */
  base?: Import;
  root?: Import;
}

export interface Recognition {
  /** Whether `@embedFile` counts. */
  embeds?: boolean;
  /** Finds an import or alias of an enclosing scope. */
  outer?: (name: string) => Import | undefined;
}

/** Bounds the search for the `=` of a half-typed declaration. */
const MAX_TYPE_PARTS = 64;

/** The imports and aliases among a file's members, by their `const` token, in source order. */
export function topLevelImports(tokens: Tokens, members: Member[], embeds = false): Map<number, Import> {
  const keywords = members.filter(({ kind }) => kind === "const").map(({ keyword }) => keyword);
  return recognizeImports(tokens, keywords, { embeds });
}

/** The same without cutting the file into members, which in a large one are many. */
export function fileImports(tokens: Tokens, embeds: boolean): Map<number, Import> {
  const keywords: number[] = [];
  for (let token = 0; token < tokens.count; token = tokens.after(token)) {
    if (tokens.kind(token) === Kind.Word && tokens.is(token, "const")) keywords.push(token);
  }
  return recognizeImports(tokens, keywords, { embeds });
}

/** Which of one scope's declarations, given by their `const` tokens, are imports and aliases. */
export function recognizeImports(tokens: Tokens, keywords: number[], how: Recognition): Map<number, Import> {
  // What may be an alias is read only once the name that it starts with is known to be an import's.
  const waiting = new Map<string, number[]>();
  const found: Import[] = [];
  const embeds = how.embeds ?? false;
  for (const keyword of keywords) {
    if (tokens.kind(keyword + 2) === Kind.Equals && tokens.kind(keyword + 3) === Kind.Word) {
      const next = tokens.kind(keyword + 4);
      if (next !== Kind.Dot && next !== Kind.Semicolon) continue;
      const start = tokens.name(keyword + 3);
      if (!waiting.get(start)?.push(keyword)) waiting.set(start, [keyword]);
    } else if (tokens.kind(keyword + 2) === Kind.Colon || tokens.kind(keyword + 3) === Kind.Builtin) {
      const candidate = readCandidate(tokens, keyword, embeds);
      if (candidate) found.push(candidate);
    }
  }

  const link = (name: string, base: Import | undefined): void => {
    if (!base) return;
    for (const keyword of waiting.get(name) ?? []) {
      const alias = readCandidate(tokens, keyword, embeds);
      if (!alias) continue;
      alias.base = base;
      alias.root = base.root ?? base;
      alias.path = base.path;
      alias.isEmbed = base.isEmbed;
      found.push(alias);
    }
    waiting.delete(name);
  };
  if (how.outer) for (const name of waiting.keys()) link(name, how.outer(name));
  // `found` grows as it is walked. A cycle is never reached.
  for (const base of found) link(base.name, base);
  return new Map(found.sort((a, b) => a.keyword - b.keyword).map((one) => [one.keyword, one]));
}

/** An import, or with an empty path a dotted chain that may turn out to be an alias. */
function readCandidate(tokens: Tokens, keyword: number, embeds: boolean): Import | undefined {
  const isPub = tokens.is(keyword - 1, "pub");
  if (!tokens.startsLine(isPub ? keyword - 1 : keyword) || tokens.kind(keyword + 1) !== Kind.Word)
    return undefined;
  if (
    tokens.kind(keyword - 1) === Kind.Word &&
    !isPub &&
    /^(export|extern|threadlocal)$/.test(tokens.slice(keyword - 1))
  )
    return undefined;

  const isTyped = tokens.kind(keyword + 2) === Kind.Colon;
  let token = keyword + 2;
  for (let parts = 0; isTyped && parts < MAX_TYPE_PARTS && !/^[=;]$/.test(tokens.slice(token)); parts++) {
    token = tokens.after(token);
  }
  if (tokens.kind(token++) !== Kind.Equals) return undefined;

  const isEmbed = embeds && tokens.is(token, "@embedFile");
  const chain: string[] = [];
  let path = "";
  if (isEmbed || tokens.is(token, "@import")) {
    path = importedPath(tokens, token) ?? "";
    if (!path) return undefined;
    token = tokens.after(token + 1);
  } else if (tokens.kind(token) === Kind.Word && !isTyped) {
    chain.push(tokens.name(token++));
  } else {
    return undefined;
  }
  for (; tokens.kind(token) === Kind.Dot && tokens.kind(token + 1) === Kind.Word; token += 2) {
    chain.push(tokens.name(token + 1));
  }
  if (tokens.kind(token) !== Kind.Semicolon || !tokens.endsLine(token)) return undefined;
  const name = tokens.name(keyword + 1);
  return { name, isPub, keyword, last: token, path, isEmbed, chain, base: undefined, root: undefined };
}

/** Whether `@import` stands in a member, outside its brackets. */
export function mentionsImport(tokens: Tokens, member: Member): boolean {
  for (let token = member.first; token <= member.last; token = tokens.after(token)) {
    if (tokens.kind(token) === Kind.Builtin && tokens.is(token, "@import")) return true;
  }
  return false;
}

/** `const Name = @This();` */
export function isThisDeclaration(tokens: Tokens, member: Member): boolean {
  return member.kind === "const" && tokens.is(member.last - 3, "@This") && tokens.is(member.last - 4, "=");
}
