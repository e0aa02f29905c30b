import { createHash } from "node:crypto";
import type { Stats } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { type Summary, summarize } from "../../analyzer/imports/add/exports";
import { MAX_WHOLE_PARSE_BYTES } from "../../analyzer/limits";
import { unlessRefused } from "../../analyzer/refusal";
import { encode } from "../../analyzer/syntax/bytes";
import { type Imports, scanImports } from "../../analyzer/syntax/import-path";
import { Tokens } from "../../analyzer/syntax/tokens";
import { readText, settledStamp, statFile } from "./disk";
import { Lru } from "./lru";

/** What is kept of one version of a file. It holds on to none of the text. */
export interface IndexedFile extends Imports {
  /** Differs exactly when the text does. */
  digest: string;
  /** The .zig files that it imports by path. */
  links: string[];
  /** Its name without `.zig`, a byte per character. */
  stem: string;
}

export type SummarizedFile = IndexedFile & Summary;

interface Entry {
  file: IndexedFile | SummarizedFile;
  stamp?: string;
}

const MAX_FILES = 20_000;
/** Of the text that has summaries. They take about as much as a tenth of it. */
const MAX_SUMMARIZED_BYTES = 256 * 1024 * 1024;

/** Every file's imports and, once they are asked for, its exports. A file is read again only if it has changed. */
export class FileIndex {
  private readonly entries = new Lru<Entry>(MAX_FILES, MAX_SUMMARIZED_BYTES);

  /** If `isFrozen`, a file on disk stays as it was first seen. */
  constructor(private readonly isFrozen = false) {}

  /** With `unsaved`, that is its text. A file that is not UTF-8, or is past the limits, counts as empty. */
  imports(path: string, stats: Stats | undefined, unsaved?: string): IndexedFile {
    return this.lookUp(path, stats, unsaved, false);
  }

  /** Of any file on disk. Nothing if it is not there. */
  digest(path: string): string | undefined {
    const stats = statFile(path);
    return stats && this.imports(path, stats).digest;
  }

  summary(path: string, stats = statFile(path), unsaved?: string): SummarizedFile {
    return this.lookUp(path, stats, unsaved, true) as SummarizedFile;
  }

  private lookUp(path: string, stats: Stats | undefined, unsaved: string | undefined, wantsSummary: boolean) {
    const isOnDisk = unsaved === undefined;
    const key = isOnDisk ? path : `\0${path}`;
    const stamp = isOnDisk && stats ? settledStamp(stats) : undefined;
    const last = this.entries.get(key);
    const isEnough = (file: IndexedFile): boolean => !wantsSummary || "exports" in file;
    const isUnchanged = (isOnDisk && this.isFrozen) || (stamp !== undefined && stamp === last?.stamp);
    if (last && isUnchanged && isEnough(last.file)) return last.file;

    const text = unsaved ?? (stats && readText(path, stats));
    const digest = text === undefined ? "" : digestOf(text);
    let file = last?.file.digest === digest ? last.file : indexFile(path, text ?? "", digest);
    if (!isEnough(file)) file = { ...summarizeText(text ?? ""), ...file };
    return this.entries.set(key, { file, stamp }, "exports" in file ? text?.length : 0).file;
  }
}

/** `text` holds a byte per character. */
export function digestOf(text: string): string {
  return createHash("sha1").update(text, "latin1").digest("base64url");
}

function indexFile(path: string, text: string, digest: string): IndexedFile {
  const found = scanImports(text);
  const links = found.imports.filter((name) => name.endsWith(".zig"));
  return {
    ...found,
    digest,
    links: links.map((name) => resolve(dirname(path), name)),
    stem: encode(basename(path, ".zig")),
  };
}

function summarizeText(text: string): Summary {
  const read = () => summarize(new Tokens(text.length > MAX_WHOLE_PARSE_BYTES ? "" : text));
  return unlessRefused(read, undefined) ?? summarize(new Tokens(""));
}
