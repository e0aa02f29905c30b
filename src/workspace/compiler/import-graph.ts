import type { Stats } from "node:fs";
import { dirname, resolve } from "node:path";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { fileStamp, isWithin, realPath, statFile } from "../files/disk";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import { importsOf } from "./imports";

export interface File {
  /** Differs once its text has changed. */
  stamp: string;
  /** Its text, if that is not the disk's. */
  text?: string;
  /** Whether it is only embedded, or too large to look into. */
  isOpaque?: boolean;
  /** The files that it imports, by the names that it gives. */
  imports: Map<string, string>;
}

/** Files that reach one another by relative paths. */
export interface Module {
  root: string;
  /** If not, it is there only for the probed file, and its root need not be among `files`. */
  isImported?: boolean;
  files: Map<string, File>;
  dependencies: Map<string, Module>;
}

export interface Graph {
  /** The first holds the file that tracing began with. */
  modules: [Module, ...Module[]];
  /** The module of the program's root file, if types may depend on that. */
  program?: Module;
}

const MAX_FILES = 5000;

/**
 * Follows imports from a file of the module with the given root. `text` stands for that file's own.
 * Throws past the limit, or on `signal`.
 */
export async function traceImports(
  start: { path: string; text: string; root: string; program?: string },
  workspace: Workspace,
  signal: AbortSignal,
): Promise<Graph> {
  const home: Module = { root: start.root, files: new Map(), dependencies: new Map() };
  const graph: Graph = { modules: [home] };
  const queue: [Module, string][] = [[home, start.path]];
  const enter = (root: string): Module => {
    const module: Module = graph.modules.find((one) => one.root === root) ?? {
      root,
      files: new Map(),
      dependencies: new Map(),
    };
    if (!graph.modules.includes(module)) graph.modules.push(module);
    module.isImported = true;
    queue.push([module, root]);
    return module;
  };
  // std reads its options from there.
  if (start.program && workspace.open(start.program)?.membersNamed("std_options").length)
    graph.program = enter(start.program);

  const read = reader(workspace);
  const moduleNames = new Map<Module, Set<string>>();
  let count = 0;
  for (const [module, path] of queue) {
    if (module.files.has(path)) continue;
    await yieldToEventLoop();
    signal.throwIfAborted();
    const file =
      path === start.path ? { stamp: start.text, text: start.text, imports: new Map() } : read(path);
    if (!file) continue;
    if (++count > MAX_FILES) throw new Error(`it imports over ${MAX_FILES} files`);
    module.files.set(path, file);

    // Asking about each import of each file would take as long as the compiler does.
    const given = moduleNames.get(module) ?? new Set(workspace.moduleNames(path));
    moduleNames.set(module, given);
    const { imports, embeds } = importsOf(path, file);
    for (const name of embeds) queue.push([module, resolve(dirname(path), name)]);
    for (const name of imports) {
      if (name === "root" && start.program) graph.program ??= enter(start.program);
      if (/^(std|builtin|root)$/.test(name) || module.dependencies.has(name)) continue;
      if ((!isFilePath(name) || given.has(name)) && workspace.isModule(path, name)) {
        const root = workspace.locate(path, name);
        if (root) module.dependencies.set(name, enter(root));
        // Else the compiler would look for a file.
        else if (isFilePath(name)) file.imports.set(name, "");
      } else {
        const target = resolve(dirname(path), name);
        file.imports.set(name, target);
        queue.push([module, target]);
      }
    }
  }
  return graph;
}

/** The folder that the compiler takes for a module's: its root's or, if that is not in use, one over all of it. */
export function folderOf({ root, files, isImported }: Module): string {
  let folder = dirname(root);
  const isOutside = (path: string): boolean => !isWithin(path, folder);
  while (!isImported && dirname(folder) !== folder && [...files.keys()].some(isOutside))
    folder = dirname(folder);
  return folder;
}

/** Knows an unsaved file under another name by its inode, which is much quicker than resolving links. */
function reader({ generated, unsaved }: Workspace): (path: string) => File | undefined {
  const identity = (stats: Stats | undefined): string => (stats ? `${stats.dev}:${stats.ino}` : "");
  const inodes = new Set([...unsaved.keys()].map((path) => identity(statFile(path))));
  return (path) => {
    const stats = statFile(path);
    const text = generated.get(path) ?? unsaved.get(inodes.has(identity(stats)) ? realPath(path) : path);
    const stamp = text ?? (stats && fileStamp(stats));
    const isOpaque = text === undefined && (!isFilePath(path) || (stats?.size ?? 0) > MAX_FILE_BYTES);
    return stamp === undefined ? undefined : { stamp, text, isOpaque, imports: new Map() };
  };
}
