import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { SKIPPED_FOLDERS, statFile } from "./disk";
import { IgnoreRules } from "./gitignore";

export interface Found {
  path: string;
  /** Whether it was given itself, and not only a folder that holds it. */
  isNamed: boolean;
}

export interface Walk {
  /** Whether to follow `IgnoreRules`. Caches are left out either way. */
  ignores: boolean;
  /** Holds for what is given too. `given` is the path that led to this one. */
  isExcluded(path: string, isFolder: boolean, given: string): boolean;
  onFailure(path: string, error: unknown): void;
}

/**
 * The given files, and the .zig files under the given folders, each once. Links to folders are
 * followed only when given, so a walk cannot loop.
 */
export function findZigFiles(paths: string[], { ignores, isExcluded, onFailure }: Walk): Found[] {
  const files = new Map<string, Found>();
  const add = (path: string, real: string, isNamed: boolean): void => {
    const known = files.get(real);
    if (known) known.isNamed ||= isNamed;
    else files.set(real, { path, isNamed });
  };
  const attempt = (path: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      onFailure(path, error);
    }
  };
  const walk = (folder: string, given: string, rules: IgnoreRules | undefined): void => {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const realFolder = realpathSync.native(folder);
    for (const entry of entries) {
      const { name } = entry;
      const isFolder = entry.isDirectory();
      if (isFolder ? SKIPPED_FOLDERS.has(name) : !name.endsWith(".zig")) continue;
      const path = join(folder, name);
      if (rules?.ignores(name, isFolder) || isExcluded(path, isFolder, given)) continue;
      if (isFolder) attempt(path, () => walk(path, given, rules?.enter(name)));
      else if (entry.isFile()) add(path, join(realFolder, name), false);
      else if (statFile(path)) attempt(path, () => addLink(path, given));
    }
  };
  const addLink = (path: string, given: string): void => {
    const real = realpathSync.native(path);
    if (!isExcluded(real, false, given)) add(path, real, false);
  };

  for (const path of paths) {
    attempt(path, () => {
      const stats = statSync(path);
      const real = realpathSync.native(path);
      if ([path, real].some((name) => isExcluded(name, stats.isDirectory(), path))) return;
      if (stats.isDirectory()) walk(path, path, ignores ? IgnoreRules.at(real) : undefined);
      else if (!stats.isFile()) throw new Error("not a regular file");
      else if (path.endsWith(".zig")) add(path, real, true);
      else if (!path.endsWith(".zon")) throw new Error("not a .zig file");
    });
  }
  return [...files.values()];
}
