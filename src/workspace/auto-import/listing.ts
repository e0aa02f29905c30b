import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { IgnoreRules } from "../files/gitignore";

const MAX_FOLDERS = 5000;

/** The .zig files under a folder that are not ignored, and whether the limits let it find them all. */
export async function listProject(
  root: string,
  deadline: number,
): Promise<{ paths: string[]; isWhole: boolean }> {
  const paths: string[] = [];
  const folders: [string, () => IgnoreRules][] = [[root, () => IgnoreRules.at(root)]];
  for (const [count, [folder, readRules]] of folders.entries()) {
    if (count >= MAX_FOLDERS || performance.now() > deadline) return { paths, isWhole: false };
    const rules = readRules();
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const { name } = entry;
      const isFolder = entry.isDirectory();
      if (!(isFolder || name.endsWith(".zig")) || rules.ignores(name, isFolder)) continue;
      if (isFolder) folders.push([join(folder, name), () => rules.enter(name)]);
      else paths.push(join(folder, name));
    }
  }
  return { paths, isWhole: true };
}
