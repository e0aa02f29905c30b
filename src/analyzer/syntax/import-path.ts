import { unlessRefused } from "../refusal";
import { decode } from "./bytes";
import { unquote } from "./literals";
import { Kind } from "./scan";
import { Tokens } from "./tokens";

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

/** The plain strings of a file's `@import`s and `@embedFile`s, decoded, each once. */
export interface Imports {
  imports: string[];
  embeds: string[];
  /** Whether it has a `@cImport`. */
  importsC: boolean;
}

/** A call with its string, which comments and line breaks may surround. */
const CALL = String.raw`@(?:import|embedFile|cImport)\b(?:[\s(,]|//[^\n]*|"(?:[^"\\\n]|\\.)*")*\)?`;
/** From one to the end of the line on which it ends, and likewise for further ones there. */
const CALLS = new RegExp(String.raw`${CALL}(?:[^@\n]+|${CALL}|@)*`, "g");

/** Much quicker than scanning the file: no token spans lines, so only the lines of these calls are scanned. */
export function scanImports(text: string): Imports {
  const [imports, embeds] = [new Set<string>(), new Set<string>()];
  let importsC = false;
  for (const { index, 0: call } of text.matchAll(CALLS)) {
    const lines = text.slice(text.lastIndexOf("\n", index) + 1, index + call.length);
    const tokens = unlessRefused(() => new Tokens(lines), undefined);
    for (let token = 0; tokens && token < tokens.count; token++) {
      if (tokens.kind(token) !== Kind.Builtin) continue;
      importsC ||= tokens.is(token, "@cImport");
      const found = tokens.is(token, "@import") ? imports : tokens.is(token, "@embedFile") && embeds;
      const path = found && importedPath(tokens, token);
      if (found && path && !path.includes("\0")) found.add(decode(path));
    }
  }
  // A slice of a string keeps the whole of it alive; a clone does not.
  return structuredClone({ imports: [...imports], embeds: [...embeds], importsC });
}
