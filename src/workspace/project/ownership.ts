import { readFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import type { Module } from "../../analyzer/build/model";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { pathStrings } from "../../analyzer/move/paths";
import { unlessRefused } from "../../analyzer/refusal";
import { Tokens } from "../../analyzer/syntax/tokens";
import { fileStamp, statFile } from "../files/disk";
import type { Workspace } from "../workspace";
import type { Project } from "./package";

/** What one request has followed so far. */
interface Trace {
  imports: Map<string, string[]>;
  /** By root file. */
  searches: Map<string, { found: Set<string>; next: string[] }>;
}

const MAX_FILES = 5000;
const traces = new WeakMap<Workspace, Trace>();
const known = new Map<string, { stamp: string; imports: string[] }>();

/** The modules that a file is part of. For one that nothing imports yet, those of the nearest roots. */
export function owningModules(file: string, project: Project): Module[] {
  const modules = modulesAbove(file, project);
  const roots = [...new Set(modules.flatMap((module) => project.sourceRoot(module) ?? []))];
  const reaching = roots.includes(file)
    ? [file]
    : roots.filter((root) => roots.length > 1 && reaches(root, file, project.workspace));
  const chosen = reaching.length > 0 ? reaching : nearestRoots(roots, file);
  return modules.filter((module) => chosen.includes(project.sourceRoot(module) ?? ""));
}

/** The modules that a file could be part of, since no import leaves the folder of its module's root. */
export function modulesAbove(file: string, project: Project): Module[] {
  return (project.script?.modules ?? []).filter((module) => {
    const root = module.root?.kind === "path" && module.root.via.length === 0 && project.sourceRoot(module);
    return root && (root === file || root.endsWith(".zig")) && file.startsWith(dirname(root) + sep);
  });
}

/** The roots that are in the deepest folder above a file. */
export function nearestRoots(roots: string[], file: string): string[] {
  const above = roots.filter((root) => file.startsWith(dirname(root) + sep));
  const depth = Math.max(...above.map((root) => dirname(root).length));
  return above.filter((root) => dirname(root).length === depth);
}

/** Whether imports of files lead from one to another. The search goes on from where the last one stopped. */
export function reaches(root: string, file: string, workspace: Workspace): boolean {
  const { imports, searches }: Trace = traces.get(workspace) ?? { imports: new Map(), searches: new Map() };
  traces.set(workspace, { imports, searches });
  const search = searches.get(root) ?? { found: new Set([root]), next: [root] };
  searches.set(root, search);
  while (!search.found.has(file) && search.found.size <= MAX_FILES) {
    const path = search.next.shift();
    if (path === undefined) break;
    imports.set(path, imports.get(path) ?? importsOf(path, workspace));
    for (const imported of imports.get(path) ?? []) {
      if (!search.found.has(imported)) search.next.push(imported);
      search.found.add(imported);
    }
  }
  return search.found.has(file);
}

function importsOf(path: string, workspace: Workspace): string[] {
  const unsaved = workspace.unsavedText(path);
  const stats = statFile(path);
  const stamp = unsaved ?? (stats && stats.size <= MAX_FILE_BYTES ? fileStamp(stats) : undefined);
  if (stamp === undefined) return [];
  const last = known.get(path);
  if (last?.stamp === stamp) return last.imports;

  const text = unsaved ?? readOrNothing(path);
  const imports = unlessRefused(() => pathStrings(new Tokens(text)), [])
    .filter((string) => string.kind === "import" && string.path.endsWith(".zig"))
    .map((string) => resolve(dirname(path), string.path));
  if (known.size > 2 * MAX_FILES) known.clear();
  known.set(path, { stamp, imports });
  return imports;
}

function readOrNothing(path: string): string {
  try {
    return readFileSync(path, "latin1").replace(/^\xef\xbb\xbf/, "");
  } catch {
    return "";
  }
}
