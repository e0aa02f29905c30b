import { isDeepStrictEqual } from "node:util";
import { type External, type Module, type Program, Reachability } from "../../analyzer/build/model";
import { memo } from "../memo";
import type { Workspace } from "../workspace";
import { HOST } from "./builds";
import { owningModules } from "./ownership";
import type { Project } from "./project";
import { type Configuration, configurationOf, targetIn } from "./targets";

/** What a plain `zig build` says of the module that a file is in. */
export interface ModuleFacts {
  /** The module's root file. */
  root?: string;
  /** The root file of the program that it is compiled into. */
  program?: string;
  libc: boolean;
  llvm?: boolean;
  /** The one that the configuration is from. */
  module?: Module;
  configuration: Configuration;
  /** The root modules of its programs for that target. */
  built: Module[];
}

export function moduleFacts(file: string, project: Project | undefined, workspace: Workspace): ModuleFacts {
  const hasMain = (path: string | undefined): boolean =>
    !!path && !!workspace.open(path)?.membersNamed("main")[0]?.isPub;
  if (!project)
    return {
      program: hasMain(file) ? file : undefined,
      libc: false,
      built: [],
      configuration: configurationOf(file, undefined),
    };

  const owners = owningModules(file, project);
  const programs = programsOf(owners, project);
  const rootsOf = (modules: (Module | undefined)[]) => modules.map((one) => one && project.sourceRoot(one));
  // A test's root is its runner.
  const roots = rootsOf(programs.filter(({ form }) => form !== "test").map(({ module }) => module));
  const untold = (): (string | undefined)[] =>
    programs.length > 0 ? [] : rootsOf(project.script?.modules ?? []).filter(hasMain);
  // A `main` in a file that a program imports is just a function.
  const isImported = (): boolean =>
    roots.length > 0 &&
    !roots.includes(file) &&
    rootsOf(owners).some((root) => root && workspace.graph.reaches(root, file));
  const chains = chainsOf(owners, programs, project);
  const [chain = []] = chains;
  return {
    module: chain[0],
    built: chains.flatMap(([, root]) => root ?? []),
    configuration: configurationOf(file, chain),
    root: only(rootsOf(owners)) ?? only(rootsOf(mainModules(owners, project))),
    program: hasMain(file) && !isImported() ? file : only(roots.length > 0 ? roots : untold()),
    libc: allLinkLibc(owners, project),
    llvm: only(programs.map(({ llvm }) => llvm)),
  };
}

/**
 * A file's module and then its program's root module. Of programs for several targets, those for the host are taken,
 * and failing that those for the first target that is known.
 */
function chainsOf(owners: Module[], programs: Program[], project: Project): Module[][] {
  const chains = programs.flatMap(({ module: root }) =>
    root ? owners.filter((owner) => closureOf(root, project).has(owner)).map((owner) => [owner, root]) : [],
  );
  const all = chains.length > 0 ? chains : owners.map((owner) => [owner]);
  const targets = all.map(targetIn);
  const queries = targets.filter((one) => one?.kind === "query");
  const chosen =
    targets.find((one) => one?.kind === "host") ??
    queries.find(({ triple }) => triple.startsWith(`${HOST.arch}-${HOST.os}`)) ??
    queries[0];
  return chosen ? all.filter((chain) => isDeepStrictEqual(targetIn(chain), chosen)) : all;
}

/** Of the modules that hold one file, those in the programs that matter most. */
export function mainModules(owners: Module[], project: Project): Module[] {
  return within(
    programsOf(owners, project).flatMap(({ module }) => module ?? []),
    owners,
    project,
  );
}

/** Those of some modules that are in any of some programs, given by their root modules. */
export function within(programs: Module[], modules: Module[], project: Project): Module[] {
  return modules.filter((module) => programs.some((root) => closureOf(root, project).has(module)));
}

/** The programs with any of some modules: those that are installed, else other programs, libraries or tests. */
function programsOf(modules: Module[], project: Project): Program[] {
  const programs = (project.script?.programs ?? []).filter(({ module }) => {
    const graph = module && closureOf(module, project);
    return modules.some((one) => graph?.has(one));
  });
  const rank = ({ form, isInstalled, reachability }: Program): number =>
    (reachability === Reachability.Never ? 8 : 0) +
    (form === "test" ? 4 : 0) +
    (isInstalled ? 0 : 2) +
    (form === "executable" ? 0 : 1);
  const best = Math.min(...programs.map(rank));
  return programs.filter((program) => rank(program) === best);
}

/** A module and those of its project that it imports in any build, however indirectly. */
function closureOf(root: Module, project: Project): Set<Module> {
  return memo(project.build?.closures ?? new Map(), root, () => {
    const closure = new Set([root]);
    for (const { imports } of closure)
      for (const { target } of imports) if (target?.kind === "module") closure.add(target);
    return closure;
  });
}

function allLinkLibc(modules: Module[], project: Project): boolean {
  const programs = programsOf(modules, project).flatMap(({ module }) => module ?? []);
  const roots = programs.length > 0 ? programs : modules;
  // A module that a plain build leaves out of its program still brings its own.
  const all = (some: Module[]): boolean =>
    some.length > 0 && some.every((root) => bringsLibc(root, project, new Set()));
  return all(roots) || all(modules);
}

/** One module that links libc is enough for the whole program. Dependencies are read last. */
function bringsLibc(root: Module, project: Project, seen: Set<Module>): boolean {
  const external: External[] = [];
  const queue = [root];
  for (const module of queue) {
    if (module.libc) return true;
    if (seen.has(module)) continue;
    seen.add(module);
    const imported = module.imports
      .filter(({ reachability }) => reachability === Reachability.Always)
      .map(({ target }) => target);
    const linked = module.links.map((link) =>
      link.kind === "external" ? link : link.form === "static" ? link.module : undefined,
    );
    for (const target of [...imported, ...linked]) {
      if (target?.kind === "module") queue.push(target);
      else if (target) external.push(target);
    }
  }
  return external.some((target) => {
    const found = project.follow(target);
    return found && bringsLibc(found.module, found.project, seen);
  });
}

function only<T>(values: T[]): T | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}
