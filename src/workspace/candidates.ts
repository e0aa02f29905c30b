import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Route, Summary } from "../analyzer/imports/exports";
import { fitTest } from "../analyzer/imports/missing";
import { isFilePath } from "../analyzer/imports/recognize";
import { decode, encode } from "../analyzer/syntax/bytes";
import type { Source } from "../analyzer/syntax/source";
import { findUpwards } from "./files";
import type { NameIndex } from "./name-index";
import { giveWay } from "./turns";
import type { Workspace } from "./workspace";

/** Where a name can come from, nearest first. */
const Origin = { Module: 0, File: 1, Declaration: 2, Std: 3, Habit: 4 } as const;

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
const BUILT_IN = ["std", "builtin"];

/** The ways to declare a name in a file. Names hold a byte per character. */
export async function findCandidates(
  source: Source,
  name: string,
  workspace: Workspace,
  index: NameIndex,
): Promise<Candidates> {
  if (moduleNames(source, workspace).includes(name))
    return { routes: [{ path: name, chain: [] }], isClear: true };

  const isInStd = stdRootOf(source) !== undefined;
  const files = await projectFiles(source, workspace, index, SEARCH_MS);
  const chains = (workspace.zig && (await index.std(workspace.zig.stdFolder)).get(name)) ?? [];
  const fromStd = chains.map((chain) => ({ path: "std", chain, origin: Origin.Std, distance: chain.length }));
  const all = [...fromProject(source, name, files, workspace), ...fromStd];
  // Inside std, its own files' declarations are better spelled from `std`.
  const rank = ({ origin }: Candidate): number =>
    isInStd && origin === Origin.Declaration ? origin + Origin.Habit : origin;
  all.sort((a, b) => rank(a) - rank(b) || a.distance - b.distance);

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
  const isNearer = !isInStd && (first?.origin !== second?.origin || first?.distance !== second?.distance);
  return { routes: ranked.map(({ path, chain }) => ({ path, chain })), isClear: !second || isNearer };
}

/** Every name that could be declared and starts with `lead`, as far as is known within `waitMs`. */
export async function completeNames(
  source: Source,
  lead: string,
  workspace: Workspace,
  index: NameIndex,
  waitMs: number,
): Promise<string[]> {
  const late = new Promise<undefined>((done) => setTimeout(done, waitMs, undefined).unref());
  const [files, std] = await Promise.all([
    projectFiles(source, workspace, index, waitMs),
    workspace.zig && Promise.race([index.std(workspace.zig.stdFolder), late]),
  ]);
  const own = [...files].flatMap(([path, { exports }]) => [
    encode(basename(path, ".zig")),
    ...exports.map(({ name }) => name),
  ]);
  const standard = [...(std ?? [])]
    .filter(([, chains]) => lead !== "" || chains[0]?.length === 1)
    .map(([name]) => name);
  const names = new Set([...moduleNames(source, workspace), ...own.sort(), ...standard]);
  return [...names].filter((name) => name.startsWith(lead) && source.membersNamed(name).length === 0);
}

function moduleNames({ path }: Source, workspace: Workspace): string[] {
  const project = workspace.projectOf(path);
  const script = project === undefined ? undefined : workspace.buildScript(project);
  // A module cannot import itself by name.
  const exported = [...(script?.exports.keys() ?? [])].filter(
    (name) => workspace.locate(path, name) !== path,
  );
  return [...BUILT_IN, ...[...(script?.imports.keys() ?? []), ...exported].map(encode)];
}

async function projectFiles(
  source: Source,
  workspace: Workspace,
  index: NameIndex,
  limitMs: number,
): Promise<Map<string, Summary>> {
  if (!source.path) return new Map();
  const folder = dirname(source.path);
  const repository = findUpwards(folder, ".git");
  const root =
    stdRootOf(source) ?? workspace.projectOf(source.path) ?? (repository ? dirname(repository) : folder);
  const files = await index.project(root, workspace.unsaved, performance.now() + limitMs);
  files.delete(source.path);
  files.delete(join(root, "build.zig"));
  return files;
}

function stdRootOf({ path }: Source): string | undefined {
  const root = path ? findUpwards(dirname(path), "std.zig") : undefined;
  return root && dirname(root);
}

function fromProject(
  source: Source,
  name: string,
  files: Map<string, Summary>,
  workspace: Workspace,
): Candidate[] {
  const folder = dirname(source.path);
  // A module's root must be imported by the module's name: a file can be in one module only.
  const spellings = new Map(
    moduleNames(source, workspace).map((module) => [workspace.locate(source.path, decode(module)), module]),
  );
  if (stdRootOf(source)) spellings.set(join(stdRootOf(source) ?? "", "std.zig"), "std");
  spellings.delete(undefined);
  const route = (file: string, chain: string[], origin: number): Candidate => {
    const steps = relative(folder, file).split(sep);
    return { path: spellings.get(file) ?? encode(steps.join("/")), chain, origin, distance: steps.length };
  };

  const found: Candidate[] = [];
  for (const [file, { exports, habits }] of files) {
    if (basename(file) === `${decode(name)}.zig`) found.push(route(file, [], Origin.File));
    const habit = habits.get(name);
    const target = habit && isFilePath(habit.path) ? resolve(dirname(file), decode(habit.path)) : undefined;
    if (exports.some((one) => one.name === name)) found.push(route(file, [name], Origin.Declaration));
    if (habit && target !== source.path) {
      found.push(
        target
          ? route(target, habit.chain, Origin.Habit)
          : { ...route(file, habit.chain, Origin.Habit), path: habit.path },
      );
    }
  }
  return found;
}
