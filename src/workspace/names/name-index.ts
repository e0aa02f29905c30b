import { readFileSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { type Export, type Summary, summarize } from "../../analyzer/imports/add/exports";
import { isFilePath } from "../../analyzer/imports/recognize";
import { MAX_WHOLE_PARSE_BYTES } from "../../analyzer/limits";
import { decode } from "../../analyzer/syntax/bytes";
import { Tokens } from "../../analyzer/syntax/tokens";
import { fileStamp, SKIPPED_FOLDERS, statFile } from "../files/disk";
import { decodeFile } from "../files/text-file";
import { giveWay } from "../turns";

const MAX_PROJECT_FILES = 5000;
const MAX_FOLDERS = 5000;
const MAX_STD_DEPTH = 5;

export interface StdNames {
  /** For each name, the chains that lead to it from `std`. The shortest come first, also while it fills. */
  names: Map<string, string[][]>;
  done: Promise<void>;
}

/** The names that files export, kept until the files change. */
export class NameIndex {
  private readonly summaries = new Map<string, { stamp: string; summary: Summary }>();
  private readonly standard = new Map<string, StdNames>();

  /** The .zig files under a folder, shallowest first, as far as the limits and the deadline allow. */
  async project(root: string, unsaved: Map<string, string>, deadline: number): Promise<Map<string, Summary>> {
    const found = new Map<string, Summary>();
    const folders = [root];
    for (const folder of folders) {
      const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
      for (const entry of entries) {
        if (found.size >= MAX_PROJECT_FILES || performance.now() > deadline) return found;
        const path = join(folder, entry.name);
        if (entry.isDirectory()) {
          const isSkipped = SKIPPED_FOLDERS.has(entry.name) || entry.name.startsWith(".");
          if (!isSkipped && folders.length < MAX_FOLDERS) folders.push(path);
        } else if (entry.name.endsWith(".zig")) {
          found.set(path, this.summaryOf(path, unsaved.get(path)));
          await giveWay();
        }
      }
    }
    return found;
  }

  /** Worked out once, in the background. */
  std(folder: string): StdNames {
    const names = new Map<string, string[][]>();
    const index = this.standard.get(folder) ?? {
      names,
      done: this.searchStd(join(folder, "std.zig"), names),
    };
    this.standard.set(folder, index);
    return index;
  }

  private async searchStd(root: string, names: StdNames["names"]): Promise<void> {
    const visited = new Set<string>();
    const queue: { chain: string[]; file: string; exports?: Export[] }[] = [{ chain: [], file: root }];
    for (const { chain, file, exports } of queue) {
      if (!exports && visited.has(file)) continue;
      visited.add(file);
      await giveWay();
      for (const { name, file: imported, inner } of exports ?? read(file).exports) {
        const longer = [...chain, name];
        if (!names.get(name)?.push(longer)) names.set(name, [longer]);
        if (longer.length >= MAX_STD_DEPTH) continue;
        if (inner) queue.push({ chain: longer, file, exports: inner });
        if (imported && isFilePath(imported))
          queue.push({ chain: longer, file: resolve(dirname(file), decode(imported)) });
      }
    }
  }

  private summaryOf(path: string, unsaved: string | undefined): Summary {
    if (unsaved !== undefined) return read(path, unsaved);
    const stats = statFile(path);
    const stamp = stats ? fileStamp(stats) : "";
    const cached = this.summaries.get(path);
    const summary = cached?.stamp === stamp ? cached.summary : read(path);
    if (this.summaries.size > 2 * MAX_PROJECT_FILES) this.summaries.clear();
    this.summaries.set(path, { stamp, summary });
    return summary;
  }
}

/** A file that is unreadable, huge or too deeply nested exports nothing. */
function read(path: string, unsaved?: string): Summary {
  try {
    const size = unsaved?.length ?? statFile(path)?.size ?? Infinity;
    if (size <= MAX_WHOLE_PARSE_BYTES)
      return summarize(new Tokens(unsaved ?? decodeFile(readFileSync(path)).text));
  } catch {
    // The search goes on without it.
  }
  return { exports: [], habits: new Map() };
}
