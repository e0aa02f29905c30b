import { readFileSync } from "node:fs";
import { importedPath } from "../../analyzer/imports/recognize";
import { applyEdits, replacing } from "../../analyzer/layout/edits";
import { unlessRefused } from "../../analyzer/refusal";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { quote } from "../../analyzer/syntax/literals";
import { Kind } from "../../analyzer/syntax/scan";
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
  const edits = [...callsIn(tokens)]
    .filter(({ name, embeds }) => !embeds && missing.includes(name))
    .map(({ token, name }) => replacing(tokens, token + 2, token + 2, quote(encode(`(${name})`))));
  return applyEdits(text, edits);
}

function importsIn(text: string): Imports {
  const found: Imports = { imports: [], embeds: [] };
  for (const { name, embeds } of callsIn(new Tokens(text))) {
    const list = embeds ? found.embeds : found.imports;
    if (!list.includes(name)) list.push(name);
  }
  // A slice of a string keeps the whole of it alive; a clone does not.
  return structuredClone(found);
}

function* callsIn(tokens: Tokens): Generator<{ token: number; name: string; embeds: boolean }> {
  for (let token = 0; token < tokens.count; token++) {
    if (tokens.kind(token) !== Kind.Builtin) continue;
    const embeds = tokens.is(token, "@embedFile");
    const name = embeds || tokens.is(token, "@import") ? importedPath(tokens, token) : undefined;
    if (name && !name.includes("\0")) yield { token, name: decode(name), embeds };
  }
}
