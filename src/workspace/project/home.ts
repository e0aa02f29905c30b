import { sep } from "node:path";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { isWithin } from "../files/disk";
import { walk } from "../files/walk";
import type { Workspace } from "../workspace";
import { reachingRoots, rootsAbove } from "./ownership";
import { Project } from "./project";

const MAX_FOLDERS = 500;
/** Each may take seconds to read. */
const MAX_USERS = 3;

/**
 * The project whose build makes a file's module. Mostly that is the nearest. But a framework's files, such as
 * a board's drivers, become modules only in the build of a program that uses the framework.
 */
export function findHome(file: string, workspace: Workspace): Project | undefined {
  const above: Project[] = [];
  for (let folder = workspace.projectOf(file); folder; folder = workspace.projectOf(folder))
    above.push(workspace.project(folder));
  const [nearest, ...outer] = above;
  if (!nearest) return undefined;

  const holds = (project: Project): boolean => reachingRoots(file, project).length > 0;
  const origin = workspace.toolchain.tools?.origin;
  const hovered = origin && origin !== file ? workspace.homeOf(origin) : undefined;
  if (hovered && hovered !== nearest && holds(hovered)) return hovered;
  if (outer.length === 0) return nearest;

  // Where the nearest build only has a test of a driver, the driver's root tells of the files under it.
  const lacksModule = [file, ...reachingRoots(file, nearest)].some((one) =>
    importsUnknownModule(one, nearest),
  );
  if (!lacksModule && rootsAbove(file, nearest).length > 0) return nearest;
  const users = (): Project[] => (lacksModule && origin === file ? usersAround(file, above) : []);
  return outer.find(holds) ?? users().find(holds) ?? nearest;
}

function importsUnknownModule(file: string, project: Project): boolean {
  const names = project.workspace.indexed(file)?.imports ?? [];
  const modules = names.filter((name) => !isFilePath(name) && !/^(std|builtin|root)$/.test(name));
  const isBound = (name: string) => project.script?.imports.has(name) || project.script?.exports.has(name);
  return !modules.every(isBound) && !project.isScript(file);
}

/**
 * The projects inside the outermost one that depend by a path on any of those `above` the file, as examples do.
 * First come those whose folders are named most like the file's: examples/avr for port/avr.
 */
function usersAround(file: string, above: Project[]): Project[] {
  const { workspace, folder: top } = above.at(-1) as Project;
  const users: string[] = [];
  let count = 0;
  for (const { folder, entries } of walk(top, { ignores: false })) {
    if (count++ >= MAX_FOLDERS) break;
    if (isWithin(file, folder) || !entries.some(({ entry }) => entry.name === "build.zig")) continue;
    const used = new Project(folder, workspace).localDependencies();
    if (above.some((one) => used.includes(one.folder))) users.push(folder);
  }
  const names = file.split(sep);
  const likeness = (folder: string): number =>
    folder.split(sep).filter((name) => names.includes(name)).length;
  return users
    .sort((a, b) => likeness(b) - likeness(a))
    .slice(0, MAX_USERS)
    .map((folder) => workspace.project(folder));
}
