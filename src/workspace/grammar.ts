import { Language, Parser } from "web-tree-sitter";

export const GRAMMAR_PACKAGE = "@tree-sitter-grammars/tree-sitter-zig";

/** Loaded once and passed in, so that all analysis is synchronous. */
export async function loadParser(): Promise<Parser> {
  await Parser.init();
  const language = await Language.load(require.resolve(`${GRAMMAR_PACKAGE}/tree-sitter-zig.wasm`));
  return new Parser().setLanguage(language);
}
