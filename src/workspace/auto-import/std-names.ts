import { dirname, join, resolve } from "node:path";
import type { Export, Summary } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import type { FileIndex } from "../files/file-index";
import { yieldToEventLoop } from "../yield";

const MAX_DEPTH = 5;

/** The names that can be reached from `std`. It fills in the background. */
export class StdNames {
  /** For each name, the chains that lead to it from `std`. The shortest come first, also while it fills. */
  readonly chains = new Map<string, string[][]>();
  readonly done: Promise<void>;
  /** All the names, the likeliest first. Set when it is done. */
  ranked: string[] | undefined;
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

  /** How likely a chain is to be the one meant: short ones most, and those that std's own files alias. */
  weight(chain: string[]): number {
    return (1 + this.popularity(chain)) / 4 ** (chain.length - 1);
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
        if (!this.chains.get(name)?.push(longer)) this.chains.set(name, [longer]);
        if (longer.length >= MAX_DEPTH) continue;
        if (inner) queue.push({ chain: longer, file, exports: inner });
        if (route?.chain.length === 0 && route.path.endsWith(".zig"))
          queue.push({ chain: longer, file: resolve(dirname(file), decode(route.path)) });
      }
    }
    const weights = [...this.chains].map(([name, [chain = []]]) => ({ name, weight: this.weight(chain) }));
    this.ranked = weights.sort((a, b) => b.weight - a.weight).map(({ name }) => name);
  }

  private tally(summary: Summary): Summary {
    for (const [name, { path, chain }] of summary.declaredImports) {
      if (/(^|\/)std(\.zig)?$/.test(path) && chain.at(-1) === name)
        this.aliased.set(chain.join("."), this.popularity(chain) + 1);
    }
    return summary;
  }
}
