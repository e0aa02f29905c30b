import { basename, dirname, resolve } from "node:path";
import type { Route } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import { statFile } from "../files/disk";
import { stepsBetween } from "../project/project-files";
import { type Evidence, type Files, Origin } from "./evidence";
import type { ImportScope } from "./import-scope";
import { normalizeName } from "./similar-names";

/** Factors on a sibling's weight: for each folder between it and this file, and if it is in another module. */
const PER_STEP = 0.25;
const FROM_OTHER_MODULE = 0.2;
/** The factor on the file that a sibling imports, if this file has a twin of that: see `twinOf`. */
const BESIDE_TWIN = 0.5;

/** What other files import under a name, as this file would have to spell it. */
export function* siblingImports(name: string, files: Files, scope: ImportScope): Generator<Evidence> {
  for (const [path, file] of files) {
    const declared = file.declaredImports.get(name);
    const definesIt = file.privates.has(name) && !file.ownNames.includes(name);
    if (path === scope.file || !(declared || definesIt)) continue;
    const weight =
      PER_STEP ** stepsBetween(scope.file, path) * (scope.isInOtherModule(path) ? FROM_OTHER_MODULE : 1);
    const twin = declared && twinOf(declared.path, path, scope);
    if (twin)
      yield { origin: Origin.Sibling, weight, route: { path: scope.pathTo(twin), chain: declared.chain } };
    yield {
      origin: Origin.Sibling,
      weight: twin ? weight * BESIDE_TWIN : weight,
      ...(declared && respell(declared, path, scope)),
    };
  }
}

/**
 * Folders are often built alike. If gl/a.zig imports gl/c.zig, then vk/a.zig probably wants its twin, vk/c.zig.
 * The same goes for vk.zig, if gl.zig imports gl/c.zig.
 */
function twinOf(imported: string, from: string, scope: ImportScope): string | undefined {
  const [file, path] = [scope.file, decode(imported)];
  if (path.startsWith("../") || !path.endsWith(".zig")) return undefined;
  const [folder = "", ...rest] = path.split("/");
  const stem = basename(file, ".zig");
  const isOwnFolder = rest.length > 0 && normalizeName(folder) === normalizeName(basename(from, ".zig"));
  return [...(isOwnFolder ? [stem, stem.toLowerCase()] : []), folder]
    .map((first) => resolve(dirname(file), first, ...rest))
    .find(
      (twin) =>
        twin !== resolve(dirname(from), path) &&
        twin !== file &&
        scope.project.files.has(twin) &&
        scope.reaches(twin),
    );
}

/** A sibling's route, from this file. None to a file that is missing or ignored, or to a module out of a script's reach. */
function respell({ path, chain }: Route, from: string, scope: ImportScope): Partial<Evidence> {
  const evidence = (spelled: string, isAllowed = true): Partial<Evidence> => ({
    route: { path: spelled, chain },
    origin: isAllowed ? Origin.Sibling : Origin.OutOfReach,
  });
  if (scope.isModule(from, path)) {
    if (scope.isBuildScript && !scope.isGiven(path)) return {};
    const own = scope.ownRootNamed(path);
    return own === undefined
      ? evidence(path, scope.isGiven(path) || !scope.isInOtherModule(from))
      : evidence(scope.pathTo(own));
  }
  const target = resolve(dirname(from), decode(path));
  if (!(target.endsWith(".zon") ? statFile(target) : scope.project.files.has(target))) return {};
  if (scope.connected.has(from) && !scope.stdCopy) return evidence(scope.pathTo(target));
  return evidence(scope.spell(target), scope.reaches(target));
}
