import { basename, dirname, resolve } from "node:path";
import type { Route } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import { statFile } from "../files/disk";
import { stepsBetween } from "../project/project-files";
import { type Evidence, Origin } from "./evidence";
import type { ImportScope } from "./import-scope";
import { normalizeName } from "./similar-names";

/** What is left of a file's say for each folder between it and this one, and if it is in another module. */
const PER_STEP = 0.25;
const FROM_OTHER_MODULE = 0.2;
/** What is left of it for the very file that it imports, where this one has a twin of that. */
const BESIDE_TWIN = 0.5;

/** What the project's other files declare under a name, spelled for this one. */
export function* siblingImports(name: string, scope: ImportScope): Generator<Evidence> {
  for (const [path, file] of scope.project.files) {
    const declared = file.declaredImports.get(name);
    const isOwnMaking = file.privates.has(name) && !file.ownNames.includes(name);
    if (path === scope.source.path || !(declared || isOwnMaking)) continue;
    const weight =
      PER_STEP ** stepsBetween(scope.source.path, path) *
      (scope.isInOtherModule(path) ? FROM_OTHER_MODULE : 1);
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
 * Folders are often built alike. If `from` imports its own "c.zig", or gl.zig its "gl/c.zig", this is the file
 * that stands in the same place for this one.
 */
function twinOf(imported: string, from: string, scope: ImportScope): string | undefined {
  const [file, path] = [scope.source.path, decode(imported)];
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

/** No route to a file that is missing or ignored. */
function respell({ path, chain }: Route, from: string, scope: ImportScope): Partial<Evidence> {
  const evidence = (spelled: string, isAllowed = true): Partial<Evidence> => ({
    route: { path: spelled, chain },
    origin: isAllowed ? Origin.Sibling : Origin.OutOfReach,
  });
  if (scope.isModule(from, path)) {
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
