/** What a move means for a build.zig.zon. */
import { basename, join, relative, resolve } from "node:path";
import { stringAt } from "../../analyzer/move/paths";
import type { Source } from "../../analyzer/syntax/source";
import { manifestPaths } from "../../analyzer/syntax/zon";
import { isWithin, withSlashes } from "../files/disk";
import type { Workspace } from "../workspace";
import { type Leftover, leftoverAt } from "./leftover";
import { isTaken, type Moves } from "./moves";
import { type Bases, ownBases, type Reference } from "./references";

export function isManifest(file: string, moves: Moves): boolean {
  return basename(moves.before(file)) === "build.zig.zon";
}

/** The `.path` of each local dependency, and the entries of `.paths`. */
export function manifestReferences({ path: file, tokens }: Source, moves: Moves): Reference[] {
  const { dependencies, included } = manifestPaths(tokens);
  const bases = ownBases(file, moves);
  return [...dependencies, ...included].map((token) => ({ token, path: stringAt(tokens, token), ...bases }));
}

/** The folders of the local dependencies of a file's project. */
export function dependencyBases(file: string, moves: Moves, workspace: Workspace): Bases[] {
  const folder = workspace.projectOf(file);
  const source = folder === undefined ? undefined : workspace.open(join(folder, "build.zig.zon"));
  if (!source) return [];
  return manifestPaths(source.tokens).dependencies.map((token) => {
    const base = moves.before(resolve(ownBases(source.path, moves).base, stringAt(source.tokens, token)));
    return { base, newBase: moves.after(base) };
  });
}

/** A package that loses its build.zig, and what `.paths` stops covering. No new spelling mends those. */
export function manifestLeftovers(source: Source, moves: Moves): Leftover[] {
  const { tokens } = source;
  const { base, newBase } = ownBases(source.path, moves);
  const { dependencies, included } = manifestPaths(tokens);
  // The string may be mended already.
  const targetOf = (token: number): string => moves.before(resolve(base, stringAt(tokens, token)));
  const losesScript = (folder: string, newFolder: string): boolean => {
    const script = join(folder, "build.zig");
    return moves.after(script) !== join(newFolder, "build.zig") && isTaken(moves.now(script));
  };

  const found = dependencies
    .filter((token) => losesScript(targetOf(token), moves.after(targetOf(token))))
    .map((token) => leftoverAt(source, token, moves, "this dependency's build.zig has moved away"));
  const isRenamed = basename(moves.after(moves.before(source.path))) !== "build.zig.zon";
  if (isRenamed || losesScript(base, newBase))
    found.push(leftoverAt(source, 0, moves, "build.zig and build.zig.zon are no longer side by side"));
  for (const { from, to } of moves.all) {
    const entry = included.find((token) => isWithin(from, targetOf(token)));
    // No package can hold what is outside its folder.
    if (entry !== undefined && !isWithin(to, newBase) && from === targetOf(entry) && !isWithin(base, from))
      found.push(leftoverAt(source, entry, moves, "this entry of .paths is now outside the package"));
    const isCovered = included.some((token) => isWithin(to, moves.after(targetOf(token))));
    if (entry !== undefined && !isCovered && isWithin(to, newBase))
      found.push(
        leftoverAt(source, entry, moves, `.paths does not include ${withSlashes(relative(newBase, to))}`),
      );
  }
  return found;
}
