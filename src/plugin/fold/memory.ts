/** Finds closed folds again, by their first lines, after a change that Neovim's own folds do not survive. */

import type { Request } from "../request";
import { asking, type Call, call, type Guard, not, option, running } from "../wire/calls";
import { Observer } from "../wire/editor";
import type { TableState } from "../wire/signatures";
import { type Cell, startsIn } from "./levels";

export interface ClosedFold {
  window: number;
  /** From 1. */
  row: number;
  cell?: Cell;
}

/** In a longer buffer, looking at every fold before every command would be felt. */
export const MAX_WATCHED_LINES = 5000;

/** By buffer. */
class KeptFolds extends Map<number, ClosedFold[]> {}
class WaitingEdits extends Map<number, () => void> {}

/** The shim tells what is closed. If the table is out of date, an earlier word is nearer to the truth. */
export function keepFolds(
  { session }: Request,
  { buffer, folds, first }: { buffer: number; folds: ClosedFold[] } & Pick<TableState, "first">,
): void {
  const kept = session.state(KeptFolds);
  if (first === undefined || !kept.has(buffer)) kept.set(buffer, folds);
}

/** Neovim is idle again. Unless the text has changed, the user may now open and close folds. */
export async function dropKeptFolds(request: Request, { buffer }: { buffer: number }): Promise<void> {
  const kept = request.session.state(KeptFolds);
  const folds = kept.get(buffer);
  const [table] = await new Observer(request).run([call("zigtidy.folds.state", buffer)]);
  if (table.count > 0 && table.first === undefined && kept.get(buffer) === folds) kept.delete(buffer);
}

/** Has the shim tell what is closed before a reload, and before what may move, filter or format lines. */
export function watchFolds(buffer: number, lineCount: number): Call[] {
  const group = `zigtidy.folds.${buffer}`;
  const on = (events: string[], then: Call, guard?: Guard): Call => {
    const callback = running([call("zigtidy.folds.keep", buffer), then], guard);
    return call("api.nvim_create_autocmd", events, { group, buffer, callback });
  };
  const whenIdle = { once: true, callback: asking("dropKeptFolds", { buffer }) };
  const beforeCommands = on(
    ["CmdlineLeave", "BufWritePre"],
    call("api.nvim_create_autocmd", "SafeState", whenIdle),
    not([[option("foldmethod"), "diff"]]),
  );
  return [
    call("api.nvim_create_augroup", group, {}),
    on(["BufUnload"], call("zigtidy.folds.drop", buffer)),
    ...(lineCount <= MAX_WATCHED_LINES ? [beforeCommands] : []),
  ];
}

/** The rows to close in a window, or nothing if it had no closed fold. `sent` is the table before the change. */
export function recallFolds(
  { session, buffer }: Request,
  window: number,
  sent: Cell[],
  cells: Cell[],
): number[] | undefined {
  const before =
    session
      .state(KeptFolds)
      .get(buffer.id)
      ?.filter((fold) => fold.window === window) ?? [];
  return before.length > 0 ? findAgain(before, sent, cells) : undefined;
}

/** The rows at which some folds of the table `sent` start in `cells`. */
export function findAgain(before: ClosedFold[], sent: Cell[], cells: Cell[]): number[] {
  const rowsOf = new Map<number | undefined, number[]>();
  for (const row of startsIn(cells)) {
    const identity = identityOf(cells[row - 1]);
    if (!rowsOf.get(identity)?.push(row)) rowsOf.set(identity, [row]);
  }
  const known = new Set(sent.map(identityOf));
  const isNew = (row: number): boolean =>
    Array.isArray(cells[row - 1]) && !known.has(identityOf(cells[row - 1]));

  const wanted = new Set<number>();
  for (const { row, cell } of before) {
    // With no match, its first line was edited.
    const rows = rowsOf.get(identityOf(cell)) ?? [row, row + cells.length - sent.length].filter(isNew);
    const free = rows.filter((other) => !wanted.has(other));
    if (free.length > 0) wanted.add(free.reduce((a, b) => (Math.abs(b - row) < Math.abs(a - row) ? b : a)));
  }
  return [...wanted].sort((a, b) => a - b);
}

/** What was kept has been used, or no longer holds. */
export function releaseFolds({ session, buffer }: Request): void {
  session.state(KeptFolds).delete(buffer.id);
  session.state(WaitingEdits).get(buffer.id)?.();
  session.state(WaitingEdits).delete(buffer.id);
}

export function foldsRestored({ session, buffer }: Request): Promise<void> {
  return new Promise((resolve) => session.state(WaitingEdits).set(buffer.id, resolve));
}

/** Gives the folds at or around `starts` that were closed. Without `wanted`, it changes nothing. */
export function setClosed(starts: number[], wanted?: number[]): Call<number[]> {
  return call("zigtidy.folds.close", starts, wanted ?? false);
}

function identityOf(cell: Cell | undefined): number | undefined {
  return Array.isArray(cell) ? cell[1] : undefined;
}
