import { unquote } from "./literals";
import { Kind } from "./scan";
import type { Tokens } from "./tokens";

/** The argument of the `@import` or `@embedFile` at a token, if it is a plain string. */
export function importedPath(tokens: Tokens, builtin: number): string | undefined {
  if (tokens.kind(builtin + 1) !== Kind.OpenParen || tokens.kind(builtin + 2) !== Kind.String)
    return undefined;
  const close = builtin + (tokens.kind(builtin + 3) === Kind.Comma ? 4 : 3);
  return tokens.kind(close) === Kind.CloseParen ? unquote(tokens.slice(builtin + 2)) : undefined;
}

export function isFilePath(path: string): boolean {
  return path.endsWith(".zig") || path.endsWith(".zon");
}
