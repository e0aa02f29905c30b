import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { realPath, SKIPPED_FOLDERS } from "./disk";
import { Patterns } from "./patterns";
import { readSettingsFile } from "./settings-file";

/** What a walk leaves out of one folder: dot folders, caches, and what .gitignore files exclude. */
export class IgnoreRules {
  /**
   * For the folder where a walk starts, with the .gitignore files above it up to its repository's
   * root. Those that exclude the folder itself are set aside, since it was asked for.
   */
  static at(folder: string): IgnoreRules {
    const real = realPath(folder);
    if (dirname(real) === real || isRepository(real)) return new IgnoreRules(real, []);
    const outer = IgnoreRules.at(dirname(real));
    return outer.isGitignored(real, true) ? new IgnoreRules(real, []) : outer.enter(basename(real));
  }

  /** The nearest first, as it has the last word. */
  private readonly layers: Patterns[];

  private constructor(
    private readonly folder: string,
    outer: Patterns[],
  ) {
    const own = readGitignore(folder);
    this.layers = own ? [own, ...outer] : outer;
  }

  /** Whether to leave out an entry of this folder. */
  ignores(name: string, isFolder: boolean): boolean {
    if (isFolder && (name.startsWith(".") || SKIPPED_FOLDERS.has(name))) return true;
    return this.layers.length > 0 && this.isGitignored(join(this.folder, name), isFolder);
  }

  /** The rules for a folder in this one that is not ignored. */
  enter(name: string): IgnoreRules {
    const folder = join(this.folder, name);
    const outer = this.layers.length > 0 && isRepository(folder) ? [] : this.layers;
    // Where a nearer file took the folder back in, a farther one would still exclude all that is in it.
    return new IgnoreRules(
      folder,
      outer.map((layer) => (layer.verdict(folder, true) ? layer.sparing(folder) : layer)),
    );
  }

  private isGitignored(path: string, isFolder: boolean): boolean {
    for (const layer of this.layers) {
      const verdict = layer.verdict(path, isFolder);
      if (verdict !== undefined) return verdict;
    }
    return false;
  }
}

function isRepository(folder: string): boolean {
  return existsSync(join(folder, ".git"));
}

function readGitignore(folder: string): Patterns | undefined {
  const path = join(folder, ".gitignore");
  if (!existsSync(path)) return undefined;
  let text: string;
  try {
    text = readSettingsFile(path);
  } catch {
    // Git goes on without a file that it cannot read, too.
    return undefined;
  }
  return new Patterns(folder, text.split(/\r\n?|\n/));
}
