import type { Import } from "../imports/recognize";
import { findRuns } from "../imports/runs";
import { cutMembers } from "../syntax/members";
import type { Source } from "../syntax/source";
import type { Tokens } from "../syntax/tokens";
import { codeFolds } from "./code";
import { commentFolds } from "./comments";
import type { Fold } from "./fold";

const NAMES_SHOWN = 5;

/** A file's folds, by first line. They nest properly, and no two start on one line. */
export function findFolds(source: Source, embeds = false): Fold[] {
  const tokens = source.tokens.thinned();
  const members = tokens === source.tokens ? source.members() : cutMembers(tokens);
  const comments = commentFolds(tokens);
  const borders = comments.filter(({ kind }) => kind === "region").flatMap(({ start, end }) => [start, end]);
  const imports = importFolds(tokens, findRuns(tokens, embeds), new Set(borders));
  return nest([...imports, ...comments, ...codeFolds(tokens, members)]);
}

/** For each line, how many folds it is in. */
export function foldLevels(folds: Fold[], lineCount: number): number[] {
  const levels = new Array<number>(lineCount + 1).fill(0);
  for (const { start, end } of folds) {
    levels[start] = (levels[start] ?? 0) + 1;
    levels[end + 1] = (levels[end + 1] ?? 0) - 1;
  }
  for (let row = 1; row < lineCount; row++) levels[row] = (levels[row] ?? 0) + (levels[row - 1] ?? 0);
  return levels.slice(0, lineCount);
}

/** A hash of a fold's first line, blanks aside, by which to find it again after lines have moved. */
export function foldIdentity(tokens: Tokens, { start, kind }: Fold): number {
  // The first line of a run of imports changes when they are sorted.
  if (kind === "imports") return 0;
  let hash = 1;
  for (let at = tokens.lineStart(start); at < tokens.lineStart(start + 1) - 1; at++) {
    const code = tokens.text.charCodeAt(at);
    if (code > 32) hash = (Math.imul(hash, 31) + code) & 0x3fffffff;
  }
  return hash;
}

/** A run is split where a region starts or ends. */
function importFolds(tokens: Tokens, runs: Import[][], borders: Set<number>): Fold[] {
  const parts: Import[][] = [];
  for (const run of runs) {
    for (const [index, found] of run.entries()) {
      let row = tokens.row(run[index - 1]?.last ?? found.keyword);
      while (row < tokens.row(found.keyword) && !borders.has(row)) row++;
      if (index === 0 || borders.has(row)) parts.push([found]);
      else parts.at(-1)?.push(found);
    }
  }
  return parts.map((part) => {
    const names = part.slice(0, NAMES_SHOWN).map(({ name }) => name);
    if (part.length > NAMES_SHOWN) names.push("...");
    return {
      start: tokens.row(part[0]?.keyword ?? 0),
      end: tokens.row(part.at(-1)?.last ?? 0),
      kind: "imports",
      label: `${part.length} ${part.length === 1 ? "import" : "imports"}: ${names.join(", ")}`,
    };
  });
}

function nest(candidates: Fold[]): Fold[] {
  // The sort is stable, and folds with a kind come before the brackets in them.
  const outermost = candidates
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .filter((fold, index, all) => fold.start !== all[index - 1]?.start);

  // From the end, so that only a fold that survives can take a line from the one before it.
  const starts = new Set<number>();
  for (const fold of outermost.toReversed()) {
    if (starts.has(fold.end)) fold.end--;
    if (fold.end > fold.start) starts.add(fold.start);
  }

  const open: Fold[] = [];
  return outermost.filter((fold) => {
    while ((open.at(-1)?.end ?? Infinity) < fold.start) open.pop();
    const fits = fold.end > fold.start && fold.end <= (open.at(-1)?.end ?? Infinity);
    return fits && open.push(fold) > 0;
  });
}
