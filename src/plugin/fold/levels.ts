/** The table that 'foldexpr' reads, and the least that must be sent to renew it. */

import type { Fold } from "../../analyzer/folding/fold";
import { foldIdentity, foldLevels } from "../../analyzer/folding/folds";
import { decode } from "../../analyzer/syntax/bytes";
import type { Tokens } from "../../analyzer/syntax/tokens";
import type { TableState } from "../wire/signatures";

/** A line's level or, where a fold starts, its level, identity and label. */
export type Cell = number | [level: number, identity: number, label?: string];

export interface Patch {
  /** Where `cells` go. Rows count from 1. */
  row: number;
  cells: Cell[];
  /** The rows in which Neovim's folds must be made again. */
  first: number;
  last: number;
}

/** Bounds the work after an edit inside a huge fold, in lines each way. */
const MAX_WIDENING = 1000;

export function cellsOf(folds: Fold[], tokens: Tokens): Cell[] {
  const levels = foldLevels(folds, tokens.lineCount);
  const cells: Cell[] = [...levels];
  for (const fold of folds) {
    const [level, identity] = [levels[fold.start] ?? 1, foldIdentity(tokens, fold)];
    cells[fold.start] = fold.label ? [level, identity, decode(fold.label)] : [level, identity];
  }
  return cells;
}

/** `sent` is what the table held before those edits. Nothing if it is right as it is. */
export function patchFor(sent: Cell[] | undefined, table: TableState, cells: Cell[]): Patch | undefined {
  const count = cells.length;
  if (!sent || table.count !== count) return { row: 1, cells, first: 1, last: count };
  let [head, tail] = [0, 0];
  const mostHead = Math.max((table.first ?? count + 1) - 1, 0);
  while (head < Math.min(mostHead, count) && isSame(sent[head], cells[head])) head++;
  const mostTail = Math.min(count - (table.last ?? 0), count - head);
  while (tail < mostTail && isSame(sent.at(-1 - tail), cells.at(-1 - tail))) tail++;
  if (head === count && table.first === undefined) return undefined;

  // Out to whole top-level folds, because Neovim can misplace the end of one that it updates only in part.
  let [first, last] = [Math.max(head, 1), Math.min(count - tail + 1, count)];
  const [highest, lowest] = [Math.max(first - MAX_WIDENING, 1), Math.min(last + MAX_WIDENING, count)];
  while (first > highest && reachesAcross(cells, first)) first--;
  while (last < lowest && reachesAcross(cells, last + 1)) last++;
  return { row: head + 1, cells: cells.slice(head, count - tail), first, last };
}

/** The rows, from 1, at which folds start. */
export function startsIn(cells: Cell[], first = 1, last = cells.length): number[] {
  const starts: number[] = [];
  for (let row = first; row <= last; row++) if (Array.isArray(cells[row - 1])) starts.push(row);
  return starts;
}

function isSame(a: Cell | undefined, b: Cell | undefined): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && a[0] === b[0] && a[1] === b[1] && a[2] === b[2]);
}

/** Whether a fold holds both a row and the one above. */
function reachesAcross(cells: Cell[], row: number): boolean {
  const cell = cells[row - 1] ?? 0;
  return (Array.isArray(cell) ? cell[0] - 1 : cell) > 0;
}
