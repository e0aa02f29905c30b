import { readFileSync } from "node:fs";
import type { Parser } from "web-tree-sitter";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { Refusal } from "../../analyzer/refusal";
import { Source } from "../../analyzer/syntax/source";
import { fileStamp, statFile } from "./disk";
import { decodeFile } from "./text-file";

/** A source's tokens and trees take some ten times its text. */
const CACHED_BYTES = 3 * 1024 * 1024;
const CACHED_FILES = 200;

/** The files that were used last, scanned and partly parsed. */
export class Sources {
  private readonly cache = new Map<string, { source: Source; stamp: string }>();
  private bytes = 0;

  constructor(readonly parser: Parser) {}

  /** A file as it is on disk now. Nothing if it cannot be read, or is past the limits. */
  read(path: string): Source | undefined {
    const stats = statFile(path);
    if (!stats || stats.size > MAX_FILE_BYTES) return undefined;
    const cached = this.cache.get(path);
    const stamp = fileStamp(stats);
    try {
      const source =
        cached?.stamp === stamp
          ? cached.source
          : new Source(decodeFile(readFileSync(path)).text, this.parser, path);
      return this.keep(path, source, stamp);
    } catch (error) {
      if (error instanceof Refusal || (error as NodeJS.ErrnoException).code) return undefined;
      throw error;
    }
  }

  /** A buffer's text. Throws a `Refusal` past the limits. */
  ofText(path: string, text: string): Source {
    const key = `\0${path}`;
    const cached = this.cache.get(key)?.source;
    return this.keep(
      key,
      cached?.tokens.text === text
        ? cached
        : new Source(text, this.parser, path, { earlier: cached?.tokens }),
      "",
    );
  }

  private keep(key: string, source: Source, stamp: string): Source {
    this.drop(key);
    this.cache.set(key, { source, stamp });
    this.bytes += source.tokens.text.length;
    for (const oldest of this.cache.keys()) {
      if (oldest === key || (this.bytes <= CACHED_BYTES && this.cache.size <= CACHED_FILES)) break;
      this.drop(oldest);
    }
    return source;
  }

  private drop(key: string): void {
    this.bytes -= this.cache.get(key)?.source.tokens.text.length ?? 0;
    this.cache.delete(key);
  }
}
