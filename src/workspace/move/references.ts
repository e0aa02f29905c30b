import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { pathStrings, stringAt } from "../../analyzer/move/paths";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { Kind } from "../../analyzer/syntax/scan";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import { isTaken, type Moves } from "./moves";

/** A string that names a file, and the folder that it starts from before and after the moves. */
export interface Reference {
  token: number;
  path: string;
  base: string;
  newBase: string;
  /** For `@import` and `@embedFile`, which also take a module's name, the file that has it. */
  file?: string;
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
    [named, moves.own(named)].map((one) => [one, moves.after(one)]).find(([a, b]) => a !== b)?.[1] ?? named;
  // One that would still lead there, but the long way round, is written anew as well.
  const isAlike = isAbsolute(path) || relative(base, named) === relative(newBase, target);
  if (isAlike && resolve(newBase, path) === target)
    return isThere(named, moves, workspace) ? path : undefined;
  if (file !== undefined && workspace.namesModule(file, path)) return undefined;

  const spelling = (isAbsolute(path) ? target : relative(newBase, target) || ".").split(sep).join("/");
  const isBare = !isAbsolute(spelling) && !/^\.\.?(\/|$)/.test(spelling);
  const needsDot = path.startsWith("./") || (file !== undefined && workspace.namesModule(file, spelling));
  return `${isBare && needsDot ? "./" : ""}${spelling}${path.endsWith("/") ? "/" : ""}`;
}

function importsIn({ path: file, tokens }: Source, moves: Moves, workspace: Workspace): Reference[] {
  const before = moves.before(file);
  const [base, newBase] = [dirname(before), dirname(moves.after(before))];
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
function buildPathsIn({ path: file, tokens }: Source, moves: Moves, workspace: Workspace): Reference[] {
  const isMain = basename(moves.before(file)) === "build.zig";
  const folder = isMain || /\bBuild\b|\bb\.path\(/.test(tokens.text) ? workspace.projectOf(file) : undefined;
  if (folder === undefined) return [];
  const base = moves.before(folder);
  const script = moves.after(resolve(base, "build.zig"));
  const newBase = basename(script) === "build.zig" ? dirname(script) : moves.after(base);
  // Reading a script is slow, so its strings are looked over first.
  const affected = Array.from({ length: tokens.count }, (_, token) => token)
    .filter((token) => tokens.kind(token) === Kind.String)
    .map((token) => ({ token, path: stringAt(tokens, token), base, newBase }))
    .filter(({ path }) => moves.after(resolve(base, path)) !== resolve(newBase, path));
  const project = workspace.project(folder);
  if (affected.length === 0 || !project.isScript(file)) return [];

  const reached = project.script?.paths.filter((path) => path.file === file) ?? [];
  const written = pathStrings(tokens).filter(({ kind }) => kind === "build");
  const own = new Set([...reached, ...written].map(({ token }) => token));
  for (const { token, isOwn } of reached) if (!isOwn) own.delete(token);
  return affected.filter(({ token }) => own.has(token));
}

function isThere(before: string, moves: Moves, workspace: Workspace): boolean {
  return isTaken(moves.now(before)) || workspace.unsaved.has(before);
}
