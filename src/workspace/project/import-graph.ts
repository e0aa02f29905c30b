import { memo } from "../memo";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";

/** A breadth-first search from one root, which can be taken up again. */
interface Search {
  found: Set<string>;
  /** It also gives what is added to `found` later. */
  next: Iterator<string>;
  isDone?: true;
}

const MAX_FILES = 5000;
/** How long a query may search before the rest is done in slices. */
const BUDGET_MS = 15;

/** Which files lead to which by imports of paths, as one request sees them. */
export class ImportGraph {
  private readonly searches = new Map<string, Search>();
  private spentMs = 0;

  constructor(private readonly workspace: Workspace) {}

  reaches(root: string, file: string): boolean {
    const search = this.searchFrom(root);
    while (!search.found.has(file) && !search.isDone) {
      const began = performance.now();
      this.advance(search);
      this.spentMs += performance.now() - began;
      const { queries } = this.workspace;
      if (queries.isRunning && this.spentMs > BUDGET_MS) queries.suspendUntil(this.finish(search));
    }
    return search.found.has(file);
  }

  private searchFrom(root: string): Search {
    return memo(this.searches, root, () => {
      const found = new Set([root]);
      return { found, next: found.values() };
    });
  }

  private advance(search: Search): void {
    const { done, value: path } = search.next.next();
    if (done || search.found.size > MAX_FILES) search.isDone = true;
    else for (const link of this.workspace.indexed(path)?.links ?? []) search.found.add(link);
  }

  private async finish(search: Search): Promise<void> {
    while (!search.isDone) {
      await yieldToEventLoop();
      this.advance(search);
    }
    this.spentMs = 0;
  }
}
