import type { Parser } from "web-tree-sitter";
import { unlessRefused } from "../../analyzer/refusal";
import { Source } from "../../analyzer/syntax/source";
import { readText, settledStamp, statFile } from "./disk";
import { Lru } from "./lru";

/** A source's tokens and trees take some ten times its text. */
const CACHED_BYTES = 3 * 1024 * 1024;
const CACHED_FILES = 200;

/** The files that were used last, scanned and partly parsed. */
export class Sources {
  private readonly cache = new Lru<{ source: Source; stamp?: string }>(CACHED_FILES, CACHED_BYTES);

  constructor(readonly parser: Parser) {}

  /** A file as it is on disk now. Nothing if it cannot be read, or is past the limits. */
  read(path: string): Source | undefined {
    const stats = statFile(path);
    if (!stats) return undefined;
    const [cached, stamp] = [this.cache.get(path), settledStamp(stats)];
    if (stamp && cached?.stamp === stamp) return cached.source;
    const text = readText(path, stats);
    return text === undefined ? text : unlessRefused(() => this.scan(path, path, text, stamp), undefined);
  }

  /** A buffer's text. Throws a `Refusal` past the limits. */
  ofText(path: string, text: string): Source {
    return this.scan(`\0${path}`, path, text);
  }

  private scan(key: string, path: string, text: string, stamp?: string): Source {
    const last = this.cache.get(key)?.source;
    const source =
      last?.tokens.text === text ? last : new Source(text, this.parser, path, { earlier: last?.tokens });
    return this.cache.set(key, { source, stamp }, text.length).source;
  }
}
