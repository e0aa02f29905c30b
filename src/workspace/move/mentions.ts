/** The strings that seem to name what moves, and that cannot be mended with certainty. */
import { dirname, resolve, sep } from "node:path";
import { type ComputedPath, computedPaths, HOLE, looseStrings } from "../../analyzer/move/loose-strings";
import { encode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import { foldersAbove, isWithin } from "../files/disk";
import type { Workspace } from "../workspace";
import { type Leftover, leftoverAt } from "./leftover";
import { dependencyBases } from "./manifest";
import type { Moves } from "./moves";
import { type Bases, buildBases, isBuildFile, isThere, ownBases, scriptsOf } from "./references";

/** `mended` are the tokens that are dealt with. */
export function mentionsIn(
  source: Source,
  mended: Set<number>,
  moves: Moves,
  workspace: Workspace,
): Leftover[] {
  const { path: file, tokens } = source;
  const own = ownBases(file, moves);
  const project = buildBases(file, moves, workspace);
  const isScript = isBuildFile(source, workspace);
  const computed = isScript || tokens.text.includes("@embedFile") ? computedPaths(tokens) : [];
  const embeds = computed.some(({ isEmbedded }) => isEmbedded);

  const exists = (path: string): boolean => !path.includes(HOLE) && isThere(path, moves, workspace);
  const isMoved = (path: string): boolean => moves.after(path) !== path && exists(path);
  const isStale = (text: string, { base, newBase }: Bases): boolean =>
    moves.after(resolve(base, text)) !== resolve(newBase, text) && exists(resolve(base, text));
  /** As in `.root = b.path("src"), .files = &.{"a.c"}`, it may start from any folder on the way. */
  const isTail = (text: string, { base }: Bases): boolean =>
    !exists(resolve(base, text)) &&
    moves.all.some(({ from }) => foldersBetween(base, from).some((at) => isMoved(resolve(at, text))));

  const namesOldPath = (text: string, isName: boolean): boolean => {
    if (embeds && isPathLike(text) && isStale(text, own)) return true;
    if (!project) return false;
    const isNamed = (): boolean => isMoved(resolve(project.base, text)) && isStale(text, project);
    // A program may open a file of its project as it runs.
    if (!isScript) return isPathLike(text) && isNamed();
    if (!isPathLike(text)) return !isName && isNamed();
    // It may be a command line.
    const words = text.split(/[\s="',;]+|^-[IL]/).filter(isPathLike);
    return [text, ...words].some((word) => isStale(word, project) || isTail(word, project));
  };
  const mayComputeOldPath = ({ pattern, isEmbedded }: ComputedPath): boolean => {
    const bases = isEmbedded ? own : isScript ? project : undefined;
    if (!bases) return false;
    const folder = pattern.split(HOLE)[0]?.replace(/[^/]*$/, "") ?? "";
    if ((isEmbedded || folder !== "") && isStale(folder, bases)) return true;
    // A build names in its own text what it puts into a path, while the names of embedded files come from anywhere.
    const isKnown = (word: string): boolean => isEmbedded || isWordOfBuild(word, source, workspace);
    return moves.all.some(({ from }) => mayGive(pattern, bases.base, from, isKnown));
  };

  const dependencies = isScript ? dependencyBases(file, moves, workspace) : [];
  /** As in `dependency.path("include")`. */
  const isInDependency = (token: number, text: string): boolean =>
    tokens.is(token - 2, "path") &&
    !tokens.is(token - 4, "b") &&
    dependencies.some((bases) => isStale(text, bases));

  const strings = looseStrings(tokens).filter(
    ({ token, text, isName }) =>
      !mended.has(token) && (namesOldPath(text, isName) || isInDependency(token, text)),
  );
  const others = computed
    .filter(({ token, last }) => !strings.some((string) => string.token >= token && string.token <= last))
    .filter(mayComputeOldPath);
  return [
    ...strings.map(({ token, text }) =>
      leftoverAt(source, token, moves, `"${text.trim()}" may name the old path`),
    ),
    ...others.map(({ token }) =>
      leftoverAt(source, token, moves, "this computed path may lead to the old place"),
    ),
  ];
}

/** Whether filling a pattern's holes with known words can give a path, or a path inside that folder. */
function mayGive(pattern: string, base: string, path: string, isKnown: (word: string) => boolean): boolean {
  // A hole at the start may be the project's own folder.
  const variants = [pattern, pattern.replace(/^\0\//, "")].map((one) => one.split("/"));
  const starts = variants.flatMap((parts) => parts.map((_, index) => parts.slice(0, index + 1).join("/")));
  return starts.some((start) => {
    if (!/\w/.test(start)) return false;
    const fixed = resolve(base, start).split(HOLE);
    const match = new RegExp(`^${fixed.map(escapeRegExp).join("(.+)")}$`).exec(path);
    return match?.slice(1).every((filling) => filling.split(sep).every(isKnown));
  });
}

function isWordOfBuild(word: string, source: Source, workspace: Workspace): boolean {
  const project = workspace.project(workspace.projectOf(source.path) ?? dirname(source.path));
  // As a string, a part of a path or a tag. Before a dot, it is the stem of some other name.
  const asWord = new RegExp(`(?<![\\w-])${escapeRegExp(encode(word))}(?![\\w.-])`);
  return [source, ...scriptsOf(project)].some(({ tokens }) => asWord.test(tokens.text));
}

function isPathLike(text: string): boolean {
  return /[./]/.test(text) && /\w/.test(text);
}

/** Those above `path` and inside `base`. */
function foldersBetween(base: string, path: string): string[] {
  return foldersAbove(path).filter((folder) => folder !== base && isWithin(folder, base));
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
