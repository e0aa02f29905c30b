import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { pathStrings, stringAt } from "../../analyzer/move/paths";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { Kind } from "../../analyzer/syntax/scan";
import type { Source } from "../../analyzer/syntax/source";
import { withSlashes } from "../files/disk";
import type { Project } from "../project/project";
import type { Workspace } from "../workspace";
import { isTaken, type Moves } from "./moves";

/** The folder that a relative path starts from, before and after the moves. */
export interface Bases {
  base: string;
  newBase: string;
}

/** A string that names a file. */
export interface Reference extends Bases {
  token: number;
  path: string;
  /** For `@import` and `@embedFile`, which also take a module's name, the file that has it. */
  file?: string;
  /** The build also makes a name or another path out of it. */
  isShared?: boolean;
}

export function referencesIn(source: Source, moves: Moves, workspace: Workspace): Reference[] {
  return [...importsIn(source, moves, workspace), ...buildPathsIn(source, moves, workspace)];
}

/** What a string must read after the moves. Nothing if it names no file, and has no need to change. */
export function spell(
  { path, base, newBase, file }: Reference,
  moves: Moves,
  workspace: Workspace,
): string | undefined {
  if (path.includes("\0")) return undefined;
  const named = resolve(base, path);
  // It may lead through a linked folder to what moves.
  const target =
    [named, workspace.ownPath(named)].map((one) => [one, moves.after(one)]).find(([a, b]) => a !== b)?.[1] ??
    named;
  // One that would still lead there, but the long way round, is written anew as well.
  const isAlike = isAbsolute(path) || relative(base, named) === relative(newBase, target);
  if (isAlike && resolve(newBase, path) === target)
    return isThere(named, moves, workspace) ? path : undefined;
  if (file !== undefined && workspace.namesModule(file, path)) return undefined;
  // In a file that has moved, a path that only makes sense from the new folder is mended already.
  if (moves.areMade && !isThere(named, moves, workspace) && isTaken(resolve(newBase, path))) return path;

  const spelling = withSlashes(isAbsolute(path) ? target : relative(newBase, target) || ".");
  const isBare = !isAbsolute(spelling) && !/^\.\.?(\/|$)/.test(spelling);
  const needsDot = path.startsWith("./") || (file !== undefined && workspace.namesModule(file, spelling));
  return `${isBare && needsDot ? "./" : ""}${spelling}${path.endsWith("/") ? "/" : ""}`;
}

function importsIn({ path: file, tokens }: Source, moves: Moves, workspace: Workspace): Reference[] {
  const before = moves.before(file);
  const { base, newBase } = ownBases(file, moves);
  return pathStrings(tokens).flatMap(({ kind, token, path }) => {
    // `@embedFile` takes a module's name too.
    const isPath =
      isFilePath(path) ||
      path.includes("/") ||
      (kind === "embed" && (path.includes(".") || isThere(resolve(base, path), moves, workspace)));
    return kind !== "build" && isPath ? [{ token, path, base, newBase, file: before }] : [];
  });
}

/** In a build script, the strings that reach `b.path`, be it through a parameter or a table. */
function buildPathsIn(source: Source, moves: Moves, workspace: Workspace): Reference[] {
  const { path: file, tokens } = source;
  const isMain = basename(moves.before(file)) === "build.zig";
  const bases = (isMain || /\bBuild\b|\bb\.path\(/.test(tokens.text)) && buildBases(file, moves, workspace);
  if (!bases) return [];
  const { base, newBase } = bases;
  // Reading a script is slow, so its strings are looked over first.
  const affected = Array.from({ length: tokens.count }, (_, token) => token)
    .filter((token) => tokens.kind(token) === Kind.String)
    .map((token) => ({ token, path: stringAt(tokens, token), base, newBase }))
    .filter(({ path }) => moves.after(resolve(base, path)) !== resolve(newBase, path));
  if (affected.length === 0 || !isBuildFile(source, workspace)) return [];

  const project = workspace.project(workspace.projectOf(file) ?? base);
  const reached =
    project.script?.paths.filter((path) => [file, moves.before(file)].includes(path.file)) ?? [];
  const written = pathStrings(tokens).filter(({ kind }) => kind === "build");
  const own = new Set([...reached, ...written].map(({ token }) => token));
  for (const { token, isOwn } of reached) if (!isOwn) own.delete(token);
  const shared = new Set(reached.filter(({ isShared }) => isShared).map(({ token }) => token));
  return affected
    .filter(({ token }) => own.has(token))
    .map((reference) => ({ ...reference, isShared: shared.has(reference.token) }));
}

/** For paths that start from a file's own folder. */
export function ownBases(file: string, moves: Moves): Bases {
  const before = moves.before(file);
  return { base: dirname(before), newBase: dirname(moves.after(before)) };
}

/** For paths that start from the folder of a file's build.zig. */
export function buildBases(file: string, moves: Moves, workspace: Workspace): Bases | undefined {
  const folder = workspace.projectOf(file);
  if (folder === undefined) return undefined;
  const base = dirname(moves.before(join(folder, "build.zig")));
  const script = moves.after(join(base, "build.zig"));
  return { base, newBase: basename(script) === "build.zig" ? dirname(script) : moves.after(base) };
}

/** While only some imports are mended, build.zig may not reach a helper, so any user of `std.Build` counts. */
export function isBuildFile({ path, tokens }: Source, workspace: Workspace): boolean {
  const folder = workspace.projectOf(path);
  return (
    folder !== undefined && (/\bstd\.Build\b/.test(tokens.text) || workspace.project(folder).isScript(path))
  );
}

/** A project's build.zig, and the files of its own that this uses. */
export function scriptsOf({ folder, build, workspace }: Project): Source[] {
  const paths = new Set([
    join(folder, "build.zig"),
    ...(build?.inputs.flatMap(({ path }) => path ?? []) ?? []),
  ]);
  return [...paths].flatMap((path) => (workspace.projectOf(path) === folder && workspace.open(path)) || []);
}

export function isThere(before: string, moves: Moves, workspace: Workspace): boolean {
  return isTaken(moves.now(before)) || workspace.unsaved.has(before);
}
