import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { unlessRefused } from "../../analyzer/refusal";
import { realPath } from "../files/disk";
import { isGenerated } from "../files/generated";
import { anchorDots, Patterns } from "../files/patterns";
import { excludedPatterns, PROJECT_FILE } from "./options";

/** Whether organizing on save leaves a file alone. `path` is absolute, and `text` need only be its start. */
export function isSkippedOnSave(path: string, text: string): boolean {
  const exclusions = new Exclusions();
  return isGenerated(text) || [path, realPath(path)].some((name) => exclusions.has(name, false));
}

/**
 * What the `exclude` lists of zigtidy.json files leave alone. Each one above a path counts, so that
 * vendored code stays excluded when it brings a zigtidy.json of its own. Each is read once.
 */
export class Exclusions {
  private readonly byFolder = new Map<string, Patterns[]>();

  has(path: string, isFolder: boolean): boolean {
    return this.lists(dirname(path)).some((patterns) => patterns.verdict(path, isFolder));
  }

  private lists(folder: string): Patterns[] {
    let lists = this.byFolder.get(folder);
    if (!lists) {
      const outer = dirname(folder) === folder ? [] : this.lists(dirname(folder));
      const path = join(folder, PROJECT_FILE);
      // A broken file is reported for the files that take their options from it.
      const own = existsSync(path) ? unlessRefused(() => excludedPatterns(path), []) : [];
      lists = own.length > 0 ? [...outer, new Patterns(folder, anchorDots(own))] : outer;
      this.byFolder.set(folder, lists);
    }
    return lists;
  }
}
