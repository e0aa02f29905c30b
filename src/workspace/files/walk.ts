import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { SKIPPED_FOLDERS, statFile } from "./disk";
import { IgnoreRules } from "./gitignore";

interface Traversal {
  /** Whether to follow `IgnoreRules`. Caches are left out either way. */
  ignores: boolean;
  /** Without it, only folders and .zig files are given. */
  takesAll?: true;
  isExcluded?(path: string, isFolder: boolean): boolean;
  onFailure?(folder: string, error: unknown): void;
}

/** Each folder under `root` with its entries, breadth first. It follows no link, so it cannot loop. */
export function* walk(
  root: string,
  { ignores, takesAll, isExcluded, onFailure }: Traversal,
): Generator<{ folder: string; entries: { path: string; entry: Dirent }[] }> {
  const folders = [{ folder: root, readRules: () => (ignores ? IgnoreRules.at(root) : undefined) }];
  for (const { folder, readRules } of folders) {
    let all: Dirent[] = [];
    try {
      all = readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      onFailure?.(folder, error);
    }
    const rules = readRules();
    const entries = all.flatMap((entry) => {
      const [name, isFolder] = [entry.name, entry.isDirectory()];
      if (isFolder ? SKIPPED_FOLDERS.has(name) : !takesAll && !name.endsWith(".zig")) return [];
      const path = join(folder, name);
      if (rules?.ignores(name, isFolder) || isExcluded?.(path, isFolder)) return [];
      if (isFolder) folders.push({ folder: path, readRules: () => rules?.enter(name) });
      return { path, entry };
    });
    yield { folder, entries };
  }
}

export interface Found {
  path: string;
  /** Whether it was given itself, and not only a folder that holds it. */
  isNamed: boolean;
}

export interface Walk {
  ignores: boolean;
  /** Holds for what is given too. `given` is the path that led to this one. */
  isExcluded(path: string, isFolder: boolean, given: string): boolean;
  onFailure(path: string, error: unknown): void;
}

/** The given files, and the .zig files under the given folders in the order of their paths, each once. */
export function findZigFiles(paths: string[], { ignores, isExcluded, onFailure }: Walk): Found[] {
  const files = new Map<string, Found>();
  const add = (path: string, real: string, isNamed: boolean): void => {
    const known = files.get(real);
    if (known) known.isNamed ||= isNamed;
    else files.set(real, { path, isNamed });
  };
  const addFolder = (given: string): void => {
    const found: { path: string; real: string; order: string }[] = [];
    const how: Traversal = {
      ignores,
      onFailure,
      isExcluded: (path, isFolder) => isExcluded(path, isFolder, given),
    };
    for (const { folder, entries } of walk(given, how)) {
      const realFolder = entries.length > 0 ? realpathSync.native(folder) : folder;
      for (const { path, entry } of entries) {
        const isLink = entry.isSymbolicLink() && statFile(path);
        const real = isLink ? realpathSync.native(path) : join(realFolder, entry.name);
        if (entry.isFile() || (isLink && !isExcluded(real, false, given)))
          found.push({ path, real, order: path.replaceAll(sep, "\0") });
      }
    }
    for (const { path, real } of found.sort((a, b) => (a.order < b.order ? -1 : 1))) add(path, real, false);
  };

  for (const path of paths) {
    try {
      const stats = statSync(path);
      const real = realpathSync.native(path);
      if ([path, real].some((name) => isExcluded(name, stats.isDirectory(), path))) continue;
      if (stats.isDirectory()) addFolder(path);
      else if (!stats.isFile()) throw new Error("not a regular file");
      else if (path.endsWith(".zig")) add(path, real, true);
      else if (!path.endsWith(".zon")) throw new Error("not a .zig file");
    } catch (error) {
      onFailure(path, error);
    }
  }
  return [...files.values()];
}
