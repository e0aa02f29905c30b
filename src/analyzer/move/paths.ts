import { importedPath } from "../imports/recognize";
import { decode } from "../syntax/bytes";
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

function kindOf(tokens: Tokens, callee: number): PathString["kind"] | undefined {
  if (tokens.is(callee, "@import")) return "import";
  if (tokens.is(callee, "@embedFile")) return "embed";
  const isBuilders = tokens.kind(callee - 1) === Kind.Dot && tokens.is(callee - 2, "b");
  return isBuilders && tokens.is(callee, "path") ? "build" : undefined;
}
