import { existsSync } from "node:fs";
import { isAbsolute, parse, relative, resolve, sep } from "node:path";
import { realPath, withSlashes } from "../workspace/files/disk";
import { ownPath } from "../workspace/files/links";
import { anchorDots, escapePattern, Patterns } from "../workspace/files/patterns";
import type { Walk } from "../workspace/files/walk";
import { Exclusions } from "../workspace/project/exclusions";

/** The test of zigtidy.json's `exclude` and of `--exclude`. */
export function exclusionTest(words: string[]): Walk["isExcluded"] {
  const patterns = words.map(withSlashes);
  const exclusions = new Exclusions();
  const byFolder = new Map<string, Patterns>();
  const from = (folder: string): Patterns => {
    const known =
      byFolder.get(folder) ??
      new Patterns(folder, anchorDots(patterns.flatMap((pattern) => [pattern, ...asPath(pattern, folder)])));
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

/** A pattern that is a path, absolute or by way of `..`, as a pattern of a folder. None if the two are apart. */
function asPath(pattern: string, folder: string): string[] {
  const [, negation = "", path = ""] = /^(!?)(.*)/s.exec(pattern) ?? [];
  if (!isAbsolute(path) && !path.startsWith("../")) return [];
  const spellings = [
    [resolve(path), folder],
    [ownPath(resolve(path)), realPath(folder)],
  ] as const;
  return spellings.flatMap(([target, base]) => {
    const inner = withSlashes(relative(base, target));
    const holdsFolder = /^(\.\.(\/|$))*$/.test(inner);
    // `/tmp` means the project's own, also in a project under /tmp.
    if (holdsFolder) return /^\/[^/]*\/?$/.test(path) ? [] : [`${negation}/*`];
    if (inner.startsWith("../") || isAbsolute(inner)) return [];
    return [
      `${negation}/${existsSync(target) ? escapePattern(inner) : inner}${path.endsWith("/") ? "/" : ""}`,
    ];
  });
}

/** The working folder, or the nearest above it that holds a path. On another drive, that drive. */
function sharedFolder(path: string): string {
  const route = relative(".", path);
  return isAbsolute(route) ? parse(route).root : resolve(...route.split(sep).filter((step) => step === ".."));
}
