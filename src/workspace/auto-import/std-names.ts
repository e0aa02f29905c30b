import { dirname, join, resolve } from "node:path";
import type { Export, Summary } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import type { FileIndex } from "../files/file-index";
import { memo } from "../memo";
import { yieldToEventLoop } from "../yield";
import { NameList } from "./name-list";

const MAX_DEPTH = 5;

/** The names that can be reached from `std`. It fills in the background. */
export class StdNames {
  /** For each name, the chains that lead to it from `std`. The shortest come first, also while it fills. */
  readonly chains = new Map<string, string[][]>();
  readonly done: Promise<void>;
  readonly names = new NameList();
  isDone = false;
  private readonly aliased = new Map<string, number>();

  constructor(
    folder: string,
    private readonly files: FileIndex,
  ) {
    this.done = this.search(join(folder, "std.zig"));
  }

  /** How many of std's own files declare this chain under its last name. */
  popularity(chain: string[]): number {
    return this.aliased.get(chain.join(".")) ?? 0;
  }

  private async search(root: string): Promise<void> {
    const visited = new Set<string>();
    const queue: { chain: string[]; file: string; exports?: Export[] }[] = [{ chain: [], file: root }];
    for (const { chain, file, exports } of queue) {
      if (!exports && visited.has(file)) continue;
      visited.add(file);
      await yieldToEventLoop();
      for (const { name, route, inner } of exports ?? this.tally(this.files.summary(file)).exports) {
        const longer = [...chain, name];
        if (memo(this.chains, name, () => []).push(longer) === 1) this.names.add(name, 1 / longer.length);
        if (longer.length >= MAX_DEPTH) continue;
        if (inner) queue.push({ chain: longer, file, exports: inner });
        if (route?.chain.length === 0 && route.path.endsWith(".zig"))
          queue.push({ chain: longer, file: resolve(dirname(file), decode(route.path)) });
      }
    }
    // Which names std's own files alias is known only now.
    for (const [chain, count] of this.aliased) {
      const name = chain.slice(chain.lastIndexOf(".") + 1);
      if (this.chains.has(name)) this.names.add(name, count);
    }
    this.isDone = true;
  }

  private tally(summary: Summary): Summary {
    for (const [name, { path, chain }] of summary.declaredImports) {
      if (/(^|\/)std(\.zig)?$/.test(path) && chain.at(-1) === name)
        this.aliased.set(chain.join("."), this.popularity(chain) + 1);
    }
    return summary;
  }
}
