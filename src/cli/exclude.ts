import { relative, resolve, sep } from "node:path";
import { anchorDots, Patterns } from "../workspace/files/patterns";
import type { Walk } from "../workspace/files/walk";
import { Exclusions } from "../workspace/project/exclusions";

/** The test of zigtidy.json's `exclude` and of `--exclude`. */
export function exclusionTest(patterns: string[]): Walk["isExcluded"] {
  const exclusions = new Exclusions();
  const byFolder = new Map<string, Patterns>();
  const from = (folder: string): Patterns => {
    const known =
      byFolder.get(folder) ??
      new Patterns(folder, anchorDots(patterns.map((pattern) => fromHere(pattern, folder))));
    byFolder.set(folder, known);
    return known;
  };

  return (name, isFolder, given) => {
    const path = resolve(name);
    if (exclusions.has(path, isFolder)) return true;
    if (patterns.length === 0) return false;
    // A pattern may be meant from the working folder or from the folder that is given.
    const isNamedFile = !isFolder && name === given;
    const folders = [process.cwd(), isNamedFile ? sharedFolder(path) : resolve(given)];
    return folders.some((folder) => from(folder).verdict(path, isFolder));
  };
}

/** An absolute path, as a script would give it, as a pattern of a folder that holds it. */
function fromHere(pattern: string, folder: string): string {
  return pattern.startsWith(`${folder}/`) ? pattern.slice(folder.length) : pattern;
}

/** The working folder, or the nearest above it that holds a path. */
function sharedFolder(path: string): string {
  const steps = relative(".", path).split(sep);
  return resolve(...steps.filter((step) => step === ".."));
}
