import { readFileSync } from "node:fs";
import { type PathString, pathStrings } from "../../analyzer/move/paths";
import { unlessRefused } from "../../analyzer/refusal";
import { encode } from "../../analyzer/syntax/bytes";
import { applyEdits, replacing } from "../../analyzer/syntax/edits";
import { quote } from "../../analyzer/syntax/literals";
import { Tokens } from "../../analyzer/syntax/tokens";
import { decodeFile } from "../files/text-file";
import type { File } from "./import-graph";

/** What a file imports, and what it embeds. */
export interface Imports {
  imports: string[];
  embeds: string[];
}

const NONE: Imports = { imports: [], embeds: [] };
/** Stands for such a file, which would stop the compiler even where it is not used. */
const NOT_UTF8 = 'zigtidy_broken: @compileError("a file is not UTF-8"),';
const KEPT = 10_000;
const known = new Map<string, { stamp: string; imports: Imports }>();

export function importsOf(path: string, file: File): Imports {
  if (file.isOpaque) return NONE;
  const cached = known.get(path);
  if (cached?.stamp === file.stamp) return cached.imports;
  const imports = unlessRefused(() => importsIn(textOf(path, file)), NONE);
  if (known.size >= KEPT) known.clear();
  if (file.text === undefined) known.set(path, { stamp: file.stamp, imports });
  return imports;
}

export function textOf(path: string, { text }: File): string {
  return text ?? unlessRefused(() => decodeFile(readFileSync(path)).text, NOT_UTF8);
}

/** A missing file stops the compiler, but a missing module only what uses it. So each becomes one, `(name)`. */
export function withoutImports(text: string, missing: string[]): string {
  const tokens = new Tokens(text);
  const edits = pathsIn(tokens)
    .filter(({ kind, path }) => kind === "import" && missing.includes(path))
    .map(({ token, path }) => replacing(tokens, token, token, quote(encode(`(${path})`))));
  return applyEdits(text, edits);
}

function importsIn(text: string): Imports {
  const strings = pathsIn(new Tokens(text));
  const ofKind = (wanted: PathString["kind"]): string[] => [
    ...new Set(strings.filter(({ kind }) => kind === wanted).map(({ path }) => path)),
  ];
  // A slice of a string keeps the whole of it alive; a clone does not.
  return structuredClone({ imports: ofKind("import"), embeds: ofKind("embed") });
}

function pathsIn(tokens: Tokens): PathString[] {
  return pathStrings(tokens).filter(({ path }) => !path.includes("\0"));
}
