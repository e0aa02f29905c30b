import { Refusal } from "../refusal";
import { decode, encode } from "../syntax/bytes";
import type { Edit } from "../syntax/edits";
import { importedPath } from "../syntax/import-path";
import { quote, unquote } from "../syntax/literals";
import { Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";

/** A string literal that may name a file. */
export interface PathString {
  kind: "import" | "embed" | "build";
  token: number;
  /** Decoded. */
  path: string;
}

/** The plain strings of every `@import` and `@embedFile`, and of whatever reads `b.path("…")`. */
export function pathStrings(tokens: Tokens): PathString[] {
  const found: PathString[] = [];
  for (let token = 2; token < tokens.count; token++) {
    const kind = tokens.kind(token) === Kind.String ? kindOf(tokens, token - 2) : undefined;
    const path = kind && importedPath(tokens, token - 2);
    if (kind && path) found.push({ kind, token, path: decode(path) });
  }
  return found;
}

/** Decoded. */
export function stringAt(tokens: Tokens, token: number): string {
  return decode(unquote(tokens.slice(token)));
}

/** The edits that make some strings read as given, in the order of the text. */
export function respell(tokens: Tokens, spellings: Map<number, string>): Edit[] {
  return [...spellings]
    .filter(([token, path]) => stringAt(tokens, token) !== path)
    .sort(([a], [b]) => a - b)
    .map(([token, path]) => {
      // A name that is not UTF-8 has lost bytes on the way.
      if (path.includes("\ufffd")) throw new Refusal(`the path ${path} is not UTF-8`);
      return {
        start: tokens.start(token) + 1,
        end: tokens.end(token) - 1,
        text: quote(encode(path)).slice(1, -1),
      };
    });
}

function kindOf(tokens: Tokens, callee: number): PathString["kind"] | undefined {
  if (tokens.is(callee, "@import")) return "import";
  if (tokens.is(callee, "@embedFile")) return "embed";
  const isBuilders = tokens.kind(callee - 1) === Kind.Dot && tokens.is(callee - 2, "b");
  return isBuilders && tokens.is(callee, "path") ? "build" : undefined;
}
