import { basename, dirname, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Route, Summary } from "../../analyzer/imports/add/exports";
import { fitTest } from "../../analyzer/imports/add/missing";
import { isFilePath } from "../../analyzer/imports/recognize";
import { decode, encode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import { giveWay } from "../turns";
import type { Workspace } from "../workspace";
import type { NameIndex } from "./name-index";
import { Surroundings } from "./surroundings";

/** Where a name can come from, nearest first. A `Doubtful` one is never taken without asking. */
const Origin = { File: 0, Declaration: 1, Std: 2, Habit: 3, Doubtful: 4 } as const;

interface Candidate extends Route {
  origin: number;
  /** Within its origin: folders to cross, or names in the chain. */
  distance: number;
}

export interface Candidates {
  /** Nearest first. */
  routes: Route[];
  /** Whether the first is alone at its depth. */
  isClear: boolean;
}

const SEARCH_MS = 5000;
const MAX_ROUTES = 30;

/** The ways to declare a name in a file. Names hold a byte per character. */
export async function findCandidates(
  source: Source,
  name: string,
  workspace: Workspace,
  index: NameIndex,
): Promise<Candidates> {
  const around = new Surroundings(source.path, workspace);
  if (around.modules.includes(name)) return { routes: [{ path: name, chain: [] }], isClear: true };

  const all = fromProject(
    source,
    name,
    await projectFiles(source, around, workspace, index, SEARCH_MS),
    around,
  );
  const std = workspace.zig && index.std(workspace.zig.stdFolder);
  await std?.done;
  for (const chain of std?.names.get(name) ?? [])
    all.push({ path: "std", chain, origin: Origin.Std, distance: chain.length });
  if (name === "root") all.push({ path: name, chain: [], origin: Origin.File, distance: 1 });
  all.sort((a, b) => a.origin - b.origin || a.distance - b.distance);

  const fits = fitTest(source, name, workspace);
  const distinct = new Map<string, Candidate>();
  const fitting: Candidate[] = [];
  for (const candidate of all) {
    const key = [candidate.path, ...candidate.chain].join("\0");
    if (distinct.has(key) || distinct.size >= 4 * MAX_ROUTES) continue;
    distinct.set(key, candidate);
    if (fits(candidate)) fitting.push(candidate);
    await giveWay();
  }
  const ranked = (fitting.length > 0 ? fitting : [...distinct.values()]).slice(0, MAX_ROUTES);
  const [first, second] = ranked;
  // Inside std, a neighbouring file and a name from `std` are the same thing, and neither is nearer.
  const isNearer =
    !around.isInStd && (first?.origin !== second?.origin || first?.distance !== second?.distance);
  return {
    routes: ranked.map(({ path, chain }) => ({ path, chain })),
    isClear: !first || (first.origin !== Origin.Doubtful && (!second || isNearer)),
  };
}

/** Every name that could be declared and starts with `lead`, as far as is known within `waitMs`. */
export async function completeNames(
  source: Source,
  lead: string,
  workspace: Workspace,
  index: NameIndex,
  waitMs: number,
): Promise<string[]> {
  const around = new Surroundings(source.path, workspace);
  const std = workspace.zig && index.std(workspace.zig.stdFolder);
  const [files] = await Promise.all([
    projectFiles(source, around, workspace, index, waitMs),
    Promise.race([std?.done, setTimeout(waitMs, undefined, { ref: false })]),
  ]);
  const own = [...files].flatMap(([path, { exports }]) => [
    encode(basename(path, ".zig")),
    ...exports.map(({ name }) => name),
  ]);
  const standard = [...(std?.names ?? [])]
    .filter(([, chains]) => lead !== "" || chains[0]?.length === 1)
    .map(([name]) => name);
  const names = new Set([...around.modules, ...own.sort(), ...standard]);
  return [...names].filter((name) => name.startsWith(lead) && source.membersNamed(name).length === 0);
}

async function projectFiles(
  source: Source,
  { root }: Surroundings,
  workspace: Workspace,
  index: NameIndex,
  limitMs: number,
): Promise<Map<string, Summary>> {
  if (root === undefined) return new Map();
  const files = await index.project(root, workspace.unsaved, performance.now() + limitMs);
  files.delete(source.path);
  files.delete(join(root, "build.zig"));
  return files;
}

function fromProject(
  source: Source,
  name: string,
  files: Map<string, Summary>,
  around: Surroundings,
): Candidate[] {
  const found: Candidate[] = [];
  const add = (file: string, chain: string[], origin: number, path = around.spell(file)): void => {
    found.push({
      path,
      chain,
      origin: around.reaches(file) ? origin : Origin.Doubtful,
      distance: around.distanceTo(file),
    });
  };
  for (const [file, { exports, habits }] of files) {
    if (basename(file) === `${decode(name)}.zig` && isFilePath(around.spell(file)))
      add(file, [], Origin.File);
    // Inside std, declarations are better spelled from `std`.
    if (exports.some((one) => one.name === name))
      add(file, [name], around.isInStd ? Origin.Doubtful : Origin.Declaration);

    const habit = habits.get(name);
    const target = habit && isFilePath(habit.path) ? resolve(dirname(file), decode(habit.path)) : undefined;
    if (habit && !target) add(file, habit.chain, Origin.Habit, habit.path);
    if (habit && target && target !== source.path) add(target, habit.chain, Origin.Habit);
  }
  return found;
}
