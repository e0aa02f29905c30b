import { dirname, resolve } from "node:path";
import type { Route } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import { statFile } from "../files/disk";
import { type Lead, Origin } from "./lead";
import { stepsBetween } from "./project-names";
import type { Surroundings } from "./surroundings";

/** What is left of a file's say for each folder between it and this one, and if it is in another module. */
const PER_STEP = 0.25;
const FROM_ABROAD = 0.2;

/** What the project's other files declare under a name, spelled for this one. */
export function* habitsOf(name: string, around: Surroundings): Generator<Lead> {
  for (const [path, file] of around.project.files) {
    const habit = file.habits.get(name);
    const isOwnMaking = file.privates.has(name) && !file.ownNames.includes(name);
    if (path === around.source.path || !(habit || isOwnMaking)) continue;
    const weight =
      PER_STEP ** stepsBetween(around.source.path, path) * (around.isAbroad(path) ? FROM_ABROAD : 1);
    yield { origin: Origin.Habit, weight, ...(habit && respell(habit, path, around)) };
  }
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
