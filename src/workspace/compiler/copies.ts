/** The text of the copies that the compiler gets. */
import { readFileSync } from "node:fs";
import { pathStrings } from "../../analyzer/move/paths";
import { unlessRefused } from "../../analyzer/refusal";
import { encode } from "../../analyzer/syntax/bytes";
import { applyEdits, replacing } from "../../analyzer/syntax/edits";
import { quote } from "../../analyzer/syntax/literals";
import { Tokens } from "../../analyzer/syntax/tokens";
import { decodeFile } from "../files/text-file";
import type { File } from "./modules";

/** Stands for a file in UTF-16, which would stop the compiler even where it is not used. */
const NOT_UTF8 = 'zigtidy_broken: @compileError("a file is not UTF-8"),';

export function textOf(path: string, { text }: File): string {
  return text ?? unlessRefused(() => decodeFile(readFileSync(path)).text, NOT_UTF8);
}

/** A missing file stops the compiler, but a missing module only what uses it. So each becomes one, `(name)`. */
export function withoutImports(text: string, missing: string[]): string {
  const tokens = new Tokens(text);
  const edits = pathStrings(tokens)
    .filter(({ kind, path }) => kind === "import" && missing.includes(path))
    .map(({ token, path }) => replacing(tokens, token, token, quote(encode(`(${path})`))));
  return applyEdits(text, edits);
}
