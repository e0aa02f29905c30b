import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { SKIPPED_FOLDERS, statFile } from "./disk";

/**
 * The given files, and the .zig files under the given folders, each once. Links to folders are
 * followed only when given, so a walk cannot loop.
 */
export function findZigFiles(paths: string[], onFailure: (path: string, error: unknown) => void): string[] {
  const files = new Map<string, string>();
  const add = (path: string, real = realpathSync.native(path)): void => {
    if (!files.has(real)) files.set(real, path);
  };
  const attempt = (path: string, action: (path: string) => void): void => {
    try {
      action(path);
    } catch (error) {
      onFailure(path, error);
    }
  };
  const walk = (folder: string): void => {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const realFolder = realpathSync.native(folder);
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (!SKIPPED_FOLDERS.has(entry.name)) attempt(path, walk);
      } else if (entry.name.endsWith(".zig")) {
        if (entry.isFile()) add(path, join(realFolder, entry.name));
        else if (statFile(path)) attempt(path, add);
      }
    }
  };

  for (const given of paths) {
    attempt(given, (path) => {
      const stats = statSync(path);
      if (stats.isDirectory()) walk(path);
      else if (!stats.isFile()) throw new Error("not a regular file");
      else if (path.endsWith(".zig")) add(path);
      else if (!path.endsWith(".zon")) throw new Error("not a .zig file");
    });
  }
  return [...files.values()];
}
