import { join } from "node:path";
import { type Binding, likeliest, type Module, Reachability } from "../../analyzer/build/model";
import { commonOptions } from "../../analyzer/build/options";
import { statFile } from "../files/disk";
import { owningModules, reachingRoots } from "./ownership";
import { mainModules, within } from "./programs";
import type { Project } from "./project";

/** The root file of the module that a name means in a file. */
export function moduleFile(file: string, name: string, project: Project): string | undefined {
  const { imports, exports } = project.script ?? {};
  const all = imports?.get(name) ?? exports?.get(name);
  if (project.isScript(file)) {
    const folder = project.dependencyFolder(name);
    if (folder || file === join(project.folder, "build.zig")) return folder && join(folder, "build.zig");
  }
  if (!all) return undefined;
  const agreed = (targets: Binding["target"][]): string | undefined => {
    const [first, ...others] = new Set(targets.map((target) => project.rootFile(target)));
    return others.length === 0 ? first : undefined;
  };
  // What was not read may bind the name too, so only what the file's own module was seen to get counts.
  if (project.script?.isPartial) {
    const reaching = reachingRoots(file, project).flatMap((root) => project.roots.get(root) ?? []);
    const certain = bindingsOf(reaching, name).filter(
      ({ reachability }) => reachability !== Reachability.Never,
    );
    return agreed(certain.map(({ target }) => target));
  }
  // Most names have one meaning in a project, and then the file's module need not be found.
  const everywhere = agreed(all.map(({ target }) => target));
  if (everywhere) return everywhere;

  const owners = owningModules(file, project);
  const own = bindingsOf(owners, name);
  const likely = likeliest(own.length > 0 ? own : all);
  const main = likeliest(bindingsOf(mainModules(owners, project), name));
  // Programs for several targets may bind it differently, and a hover is about one of those targets.
  const { workspace } = project;
  const origin = workspace.toolchain.tools?.origin;
  const forTarget = (): string | undefined => {
    const built = origin ? workspace.moduleOf(origin).built : [];
    const targets = likeliest(bindingsOf(within(built, owners, project), name));
    return agreed(targets) ?? sharedOptions(targets, project);
  };
  return (
    agreed(likely) ?? forTarget() ?? agreed(main) ?? sharedOptions(main.length > 0 ? main : likely, project)
  );
}

/** Whether a name that reads like a path is a module's. For the compiler, the module comes first. */
export function namesModule(file: string, name: string, beside: string, project: Project): boolean {
  if (!project.mayName(name)) return false;
  const exists = statFile(beside) !== undefined || project.workspace.unsavedText(beside) !== undefined;
  const { imports, exports } = project.script ?? {};
  if (!exists) return !!imports?.has(name) || !!exports?.has(name);
  return !!imports?.has(name) && bindingsOf(owningModules(file, project), name).length > 0;
}

/** The names that a file's module is given. All of the project's, if that is not known. */
export function moduleNames(file: string, project: Project): string[] {
  const { imports = new Map(), exports = new Map(), modules = [] } = project.script ?? {};
  const owners = owningModules(file, project);
  if (owners.length === 0) return [...new Set([...imports.keys(), ...exports.keys()])];
  const namesIn = (some: Module[]): string[] =>
    some.flatMap((module) => module.imports.map(({ name }) => name));
  const placed = new Set(namesIn(modules));
  return [...new Set([...namesIn(owners), ...[...imports.keys()].filter((name) => !placed.has(name))])];
}

function bindingsOf(modules: Module[], name: string): Binding[] {
  return modules.flatMap((module) =>
    module.imports
      .filter((binding) => binding.name === name)
      .map((binding) => ({ ...binding, reachability: Math.max(binding.reachability, module.reachability) })),
  );
}

/** One module for several of options, which mostly differ in a few values. */
function sharedOptions(targets: Binding["target"][], project: Project): string | undefined {
  const [first, ...others] = targets.flatMap((target) =>
    target?.kind === "module" && target.root?.kind === "options" ? [target.root] : [],
  );
  const areAll = first && others.length + 1 === targets.length;
  return areAll ? project.options.fileOf(commonOptions([first, ...others])) : undefined;
}
