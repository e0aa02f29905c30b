import { basename, dirname } from "node:path";
import type { Export } from "../../analyzer/imports/add/exports";
import { encode } from "../../analyzer/syntax/bytes";
import type { SummarizedFile } from "../files/file-index";
import { stepsBetween } from "../project/project-files";
import { type Evidence, type Files, Origin } from "./evidence";
import type { ImportScope } from "./import-scope";
import { normalizeName, splitName } from "./similar-names";

/** Weights and factors on them. A top-level definition in the file's own folder weighs 1. */
const NAMED_FILE = 4;
const LIKE_NAMED_FILE = 2;
const RE_EXPORT = 0.25;
const PER_CONTAINER = 0.25;
const PER_STEP = 0.4;
/** A file that nothing imports yet is probably waiting for it. */
const UNIMPORTED = 2;

interface Match {
  chain: string[];
  weight: number;
  isRenamed?: boolean;
}

/** The project's files and `pub` declarations that go by a name, or that have all of the `members` used of it. */
export function* definitionsOf(
  name: string,
  members: string[],
  files: Files,
  scope: ImportScope,
): Generator<Evidence> {
  const { project, workspace } = scope;
  const parts = splitName(name).map(([outer, inner]) => ({ outer: normalizeName(outer), inner }));
  for (const [path, file] of files) {
    const stem = stemOf(path);
    const matches = [...matchFile(name, members, stem, file), ...matchExports(name, file.exports, [])];
    for (const { outer, inner } of parts) {
      if (outer === normalizeName(stem) && file.exports.some((one) => one.name === inner))
        matches.push({ chain: [inner], weight: 1, isRenamed: true });
    }
    if (matches.length === 0 || path === scope.file) continue;
    if (basename(path) === "build.zig" && dirname(path) === workspace.projectOf(path)) continue;

    const [spelled, reaches] = [scope.spell(path), scope.reaches(path)];
    // A module is imported by name, so the distance to its root does not count.
    const isModule = scope.modules.includes(spelled);
    const factor = isModule
      ? 1
      : PER_STEP ** stepsBetween(scope.file, path) * (project.importersOf(path).length > 0 ? 1 : UNIMPORTED);
    for (const { chain, weight, isRenamed } of matches) {
      if (isRenamed ? !reaches : isModule && chain.length === 0 && name === "root") continue;
      const origin = isRenamed ? Origin.Renamed : reaches ? Origin.Project : Origin.OutOfReach;
      yield { route: { path: spelled, chain }, origin, weight: weight * factor };
    }
  }
}

/** The name that a file goes by: `a` for a.zig, and also for a/main.zig. */
export function stemOf(path: string): string {
  const stem = basename(path, ".zig");
  return encode(/^(main|root|lib|mod)$/.test(stem) ? basename(dirname(path)) : stem);
}

function matchFile(name: string, members: string[], stem: string, file: SummarizedFile): Match[] {
  if (file.stem === name) return [{ chain: [], weight: NAMED_FILE }];
  if (stem === name || file.ownNames.includes(name)) return [{ chain: [], weight: LIKE_NAMED_FILE }];
  if (normalizeName(stem) === normalizeName(name))
    return [{ chain: [], weight: LIKE_NAMED_FILE, isRenamed: true }];
  const hasAll =
    members.length > 0 && members.every((member) => file.exports.some((one) => one.name === member));
  const isAlike =
    normalizeName(name).includes(normalizeName(stem)) || normalizeName(stem).includes(normalizeName(name));
  return hasAll && (members.length > 1 || isAlike)
    ? [{ chain: [], weight: isAlike ? 1 : 0.25, isRenamed: true }]
    : [];
}

function matchExports(name: string, exports: Export[], outer: string[]): Match[] {
  const matches: Match[] = [];
  for (const one of exports) {
    if (one.name === name)
      matches.push({
        chain: [...outer, name],
        weight: (one.route ? RE_EXPORT : 1) * PER_CONTAINER ** outer.length,
      });
    if (one.inner) matches.push(...matchExports(name, one.inner, [...outer, one.name]));
  }
  return matches;
}
