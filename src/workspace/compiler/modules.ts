import { dirname, resolve } from "node:path";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { type Imports, isFilePath, scanImports } from "../../analyzer/syntax/import-path";
import { fileStamp, isWithin, statFile } from "../files/disk";
import { digestOf } from "../files/file-index";
import { memo } from "../memo";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";

export interface File {
  /** Differs once its text has changed. */
  stamp: string;
  /** Its text, if that is not the disk's. */
  text?: string;
  /** Whether it is only embedded, or too large to look into. */
  isOpaque?: boolean;
  /** Whether it has a `@cImport`, which its copy has a module in place of. */
  importsC?: boolean;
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
  /** The compiler's arguments for this module alone: a mode of its own, and C settings. */
  flags: string[];
}

export interface Graph {
  /** The first holds the file that tracing began with. */
  modules: [Module, ...Module[]];
  /** The module of the program's root file, if types may depend on that. */
  program?: Module;
  /** The imports of translated C, which are left out until they are needed. */
  translations: { user: Module; name: string; root: string }[];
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
  const home: Module = { root: start.root, files: new Map(), dependencies: new Map(), flags: [] };
  const graph: Graph = { modules: [home], translations: [] };
  const queue: [Module, string][] = [[home, start.path]];
  const enter = (root: string): Module => {
    const module: Module = graph.modules.find((one) => one.root === root) ?? {
      root,
      files: new Map(),
      dependencies: new Map(),
      flags: [],
    };
    if (!graph.modules.includes(module)) graph.modules.push(module);
    module.isImported = true;
    queue.push([module, root]);
    return module;
  };
  // std reads its options from there.
  if (start.program && workspace.open(start.program)?.membersNamed("std_options").length)
    graph.program = enter(start.program);

  // Asking about each import of each file would take as long as the compiler does, so a module is asked once.
  const moduleNames = new Map<Module, Set<string>>();
  const searched = new Map<Module, Set<string>>();
  const { text } = start;
  const probed = { stamp: digestOf(text), text, found: scanImports(text), imports: new Map() };
  let count = 0;
  for (const [module, path] of queue) {
    if (module.files.has(path)) continue;
    await yieldToEventLoop();
    signal.throwIfAborted();
    const file: (File & { found?: Imports }) | undefined =
      path === start.path ? probed : readFile(path, workspace);
    if (!file) continue;
    if (++count > MAX_FILES) throw new Error(`it imports over ${MAX_FILES} files`);
    module.files.set(path, file);
    file.importsC = file.found?.importsC;

    const given =
      moduleNames.get(module) ?? new Set(await workspace.query(() => workspace.moduleNames(path)));
    moduleNames.set(module, given);
    const { imports, embeds } = file.found ?? { imports: [], embeds: [] };
    for (const name of embeds) queue.push([module, resolve(dirname(path), name)]);
    for (const name of imports) {
      if (name === "root" && start.program) graph.program ??= enter(start.program);
      if (/^(std|builtin|root)$/.test(name) || module.dependencies.has(name)) continue;
      const earlier = memo(searched, module, () => new Set<string>());
      if (earlier.has(name)) continue;
      const mayBeModule = !isFilePath(name) || given.has(name);
      if (mayBeModule && (await workspace.query(() => workspace.isModule(path, name)))) {
        const root = await workspace.query(() => workspace.locate(path, name));
        if (!isFilePath(name)) earlier.add(name);
        if (root && workspace.toolchain.isTranslation(root))
          graph.translations.push({ user: module, name, root });
        else if (root) module.dependencies.set(name, enter(root));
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

/** Nothing if it is not there. */
function readFile(path: string, workspace: Workspace): (File & { found?: Imports }) | undefined {
  const stats = statFile(path);
  const text = workspace.textInMemory(path, stats);
  if (stats && text === undefined && (!isFilePath(path) || stats.size > MAX_FILE_BYTES))
    return { stamp: fileStamp(stats), isOpaque: true, imports: new Map() };
  const found = workspace.indexed(path);
  return found && { stamp: found.digest, text, found, imports: new Map() };
}
