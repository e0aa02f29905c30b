/** The imports that a move breaks however they are spelled. The compiler keeps each inside the folder of the root file. */
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { looseStrings } from "../../analyzer/move/loose-strings";
import { pathStrings } from "../../analyzer/move/paths";
import { isFilePath } from "../../analyzer/syntax/import-path";
import type { Source } from "../../analyzer/syntax/source";
import { isWithin, statFile, withSlashes } from "../files/disk";
import type { Project } from "../project/project";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import { type Leftover, leftoverAt } from "./leftover";
import type { Moves } from "./moves";
import { ownBases, scriptsOf } from "./references";

interface Root {
  /** The root file, before the moves. */
  file: string;
  /** What to call its module. */
  label: string;
  /** False for a file that the build only names. */
  isCertain: boolean;
}

/** By the path that a file has now, the new spelling of each import that changes. */
export type Respellings = Map<string, Map<string, string>>;

/** Looks at the modules of every project that holds a `touched` path. */
export async function findEscapes(
  moves: Moves,
  touched: Set<string>,
  respellings: Respellings,
  workspace: Workspace,
): Promise<Leftover[]> {
  const folders = new Set<string>();
  for (const path of touched)
    for (let at = workspace.projectOf(path); at && !folders.has(at); at = workspace.projectOf(at))
      folders.add(at);

  const roots: Root[] = [];
  for (const folder of folders)
    roots.push(...(await workspace.query(() => rootsOf(workspace.project(folder), moves))));
  const found = new Map<string, Leftover>();
  for (const root of roots.sort((a, b) => Number(b.isCertain) - Number(a.isCertain))) {
    for (const leftover of await escapesFrom(root, moves, respellings, workspace)) {
      const place = `${leftover.path}:${leftover.row}:${leftover.column}`;
      if (!found.has(place)) found.set(place, leftover);
    }
  }
  return [...found.values()];
}

/** The imports of a file that a file manager has given another ending. They may be mended already. */
export function lostEndings(source: Source, moves: Moves): Leftover[] {
  const renamed = moves.all.filter(({ from, to }) => isFilePath(from) && extname(from) !== extname(to));
  if (renamed.length === 0) return [];
  const { base } = ownBases(source.path, moves);
  return pathStrings(source.tokens).flatMap(({ kind, token, path }) => {
    const move = renamed.find(({ from, to }) => [from, to].includes(resolve(base, path)));
    if (kind !== "import" || !move) return [];
    const text = `${basename(move.to)} is imported, and no longer ends in ${extname(move.from)}`;
    return { ...leftoverAt(source, token, moves, text), breaksBuild: true };
  });
}

/** Follows the imports as they will be, which the project's own graph cannot. */
async function escapesFrom(
  root: Root,
  moves: Moves,
  respellings: Respellings,
  workspace: Workspace,
): Promise<Leftover[]> {
  const [folder, newFolder] = [dirname(root.file), dirname(moves.after(root.file))];
  const leaves = moves.all.some(({ from, to }) => isWithin(from, folder) && !isWithin(to, newFolder));
  if (!leaves && moves.after(folder) === newFolder) return [];

  const found: Leftover[] = [];
  const reached = new Set([moves.after(root.file)]);
  for (const path of reached) {
    await yieldToEventLoop();
    const file = moves.now(moves.origin(path));
    const { imports = [], embeds = [] } = (path.endsWith(".zig") && workspace.indexed(file)) || {};
    for (const name of new Set([...imports, ...embeds])) {
      const spelling = respellings.get(file)?.get(name) ?? name;
      const target = resolve(dirname(path), spelling);
      if (isWithin(target, newFolder)) {
        if (imports.includes(name)) reached.add(target);
        continue;
      }
      // One that was outside before is not the move's doing.
      const source = isWithin(moves.origin(target), folder) ? workspace.open(file) : undefined;
      const string = source && pathStrings(source.tokens).find(({ path }) => path === name);
      const text = `"${spelling}" ${root.isCertain ? "is" : "may be"} outside ${root.label}`;
      if (string)
        found.push({ ...leftoverAt(source, string.token, moves, text), breaksBuild: root.isCertain });
    }
  }
  return found;
}

function rootsOf(project: Project, moves: Moves): Root[] {
  const { folder } = project;
  // The build may be mended already.
  const rootAt = (path: string, isCertain: boolean): Root => {
    const file = moves.before(path);
    const name = nameOf(path, project);
    const shown = withSlashes(relative(moves.before(folder), file));
    return { file, isCertain, label: name ? `the module ${name} (${shown})` : `the module of ${shown}` };
  };
  const roots = [join(folder, "build.zig"), ...project.roots.keys()].map((path) => rootAt(path, true));

  // Those that the build keeps in a list, or hands to code that cannot be followed.
  const sources = scriptsOf(project);
  if (!sources.some(({ tokens }) => tokens.text.includes("root_source_file"))) return roots;
  for (const { tokens } of sources) {
    for (const { token, text } of looseStrings(tokens)) {
      const path = resolve(folder, text);
      if (!text.endsWith(".zig") || project.roots.has(path) || !statFile(moves.now(path))) continue;
      const before = tokens.slice(Math.max(0, token - 6), token - 1);
      roots.push(rootAt(path, /^root_source_file\s*=\s*b\.path\($/.test(before)));
    }
  }
  return roots;
}

/** The name that a module is imported by, or that of its program. */
function nameOf(root: string, { roots, script }: Project): string | undefined {
  const modules: unknown[] = roots.get(root) ?? [];
  const bindings = [...(script?.exports.values() ?? []), ...(script?.imports.values() ?? [])].flat();
  return (
    bindings.find(({ target }) => modules.includes(target))?.name ??
    script?.programs.find(({ module, name }) => name && modules.includes(module))?.name
  );
}
