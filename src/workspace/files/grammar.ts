import { readFileSync } from "node:fs";
import { Language, Parser } from "web-tree-sitter";

export const GRAMMAR_PACKAGE = "@tree-sitter-grammars/tree-sitter-zig";

/** Loaded once and passed in, so that all analysis is synchronous. */
export async function loadParser(): Promise<Parser> {
  await Parser.init();
  // Given a path, the library would start Node's module loader to read it.
  const grammar = readFileSync(require.resolve(`${GRAMMAR_PACKAGE}/tree-sitter-zig.wasm`));
  return new Parser().setLanguage(await Language.load(grammar));
}
