import { basename, dirname, resolve } from "node:path";
import type { Route } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import { statFile } from "../files/disk";
import { type Lead, Origin } from "./lead";
import { loosely } from "./likeness";
import { stepsBetween } from "./project-names";
import type { Surroundings } from "./surroundings";

/** What is left of a file's say for each folder between it and this one, and if it is in another module. */
const PER_STEP = 0.25;
const FROM_ABROAD = 0.2;
/** What is left of it for the very file that it imports, where this one has a twin of that. */
const BESIDE_TWIN = 0.5;

/** What the project's other files declare under a name, spelled for this one. */
export function* habitsOf(name: string, around: Surroundings): Generator<Lead> {
  for (const [path, file] of around.project.files) {
    const habit = file.habits.get(name);
    const isOwnMaking = file.privates.has(name) && !file.ownNames.includes(name);
    if (path === around.source.path || !(habit || isOwnMaking)) continue;
    const weight =
      PER_STEP ** stepsBetween(around.source.path, path) * (around.isAbroad(path) ? FROM_ABROAD : 1);
    const twin = habit && twinOf(habit.path, path, around);
    if (twin)
      yield { origin: Origin.Habit, weight, route: { path: around.pathTo(twin), chain: habit.chain } };
    yield {
      origin: Origin.Habit,
      weight: twin ? weight * BESIDE_TWIN : weight,
      ...(habit && respell(habit, path, around)),
    };
  }
}

/**
 * Folders are often built alike. If `from` imports its own "c.zig", or gl.zig its "gl/c.zig", this is the file
 * that stands in the same place for this one.
 */
function twinOf(imported: string, from: string, around: Surroundings): string | undefined {
  const [file, path] = [around.source.path, decode(imported)];
  if (path.startsWith("../") || !path.endsWith(".zig")) return undefined;
  const [folder = "", ...rest] = path.split("/");
  const stem = basename(file, ".zig");
  const isOwnFolder = rest.length > 0 && loosely(folder) === loosely(basename(from, ".zig"));
  return [...(isOwnFolder ? [stem, stem.toLowerCase()] : []), folder]
    .map((first) => resolve(dirname(file), first, ...rest))
    .find(
      (twin) =>
        twin !== resolve(dirname(from), path) &&
        twin !== file &&
        around.project.files.has(twin) &&
        around.reaches(twin),
    );
}

/** No route to a file that is missing or ignored. */
function respell({ path, chain }: Route, from: string, around: Surroundings): Partial<Lead> {
  const lead = (spelled: string, isAllowed = true): Partial<Lead> => ({
    route: { path: spelled, chain },
    origin: isAllowed ? Origin.Habit : Origin.OutOfReach,
  });
  if (around.isModule(from, path)) {
    const own = around.ownRootNamed(path);
    return own === undefined
      ? lead(path, around.isGiven(path) || !around.isAbroad(from))
      : lead(around.pathTo(own));
  }
  const target = resolve(dirname(from), decode(path));
  if (!(target.endsWith(".zon") ? statFile(target) : around.project.files.has(target))) return {};
  if (around.family.has(from) && !around.stdCopy) return lead(around.pathTo(target));
  return lead(around.spell(target), around.reaches(target));
}
