/** Brings the levels of a buffer's text into its windows, with the same folds closed as before. */
import type { Request } from "../request";
import { type Call, call, inWindow, resultOf, setLocal } from "../wire/calls";
import type { Observer } from "../wire/editor";
import { keepNotes } from "./diff-mode";
import { type Cell, patchFor, startsIn } from "./levels";
import { recallFolds, releaseFolds, setClosed, watchFolds } from "./memory";
import type { FoldWindow } from "./window";

class Abilities {
  /** Whether Neovim has the private function that updates some rows' folds alone. */
  canUpdateRows?: Promise<boolean>;
}

/** `sent` is the table as it was last stored. Throws `Outdated`, with nothing stored, if what was seen changes. */
export async function storeLevels(
  request: Request,
  seen: Observer,
  windows: FoldWindow[],
  { sent, cells }: { sent: Cell[] | undefined; cells: Cell[] },
): Promise<void> {
  const { id } = request.buffer;
  const [table] = await seen.run([call("zigtidy.folds.state", id)]);
  const patch = patchFor(sent, table, cells);
  if (!patch) return;
  const abilities = request.session.state(Abilities);
  const trial = call("_foldupdate", resultOf(call("api.nvim_get_current_win")), 0, 1);
  abilities.canUpdateRows ??= request.run([trial]).then(
    () => true,
    () => false,
  );

  const refolds: Call[] = [];
  const starts = startsIn(cells, patch.first, patch.last);
  for (const window of windows) {
    const update = (await abilities.canUpdateRows)
      ? call("_foldupdate", window.id, patch.first - 1, patch.last)
      : setLocal("foldmethod", "expr");
    const recalled = recallFolds(request, window.id, sent ?? [], cells);
    if (recalled) {
      refolds.push(inWindow(window.id, [update, setClosed(startsIn(cells), recalled)]));
    } else if (table.count > 0) {
      const [[closed]] = await seen.run([inWindow(window.id, [setClosed(starts)])]);
      const stillStarts = closed.filter((row) => Array.isArray(cells[row - 1]));
      refolds.push(inWindow(window.id, [update, setClosed(starts, stillStarts)]));
    } else refolds.push(inWindow(window.id, [update]));
  }
  const watch = table.count === 0 || !sent ? watchFolds(id, cells.length) : [];
  await seen.run([
    call("zigtidy.folds.store", id, patch.row, patch.cells),
    ...refolds,
    ...watch,
    ...keepNotes(id, cells),
  ]);
  releaseFolds(request);
}

/** Closes or opens the folds that start at some rows, and leaves all others as they are. */
export async function changeFolds(
  seen: Observer,
  window: number,
  rows: number[],
  closes: boolean,
): Promise<void> {
  const [[closed]] = await seen.run([inWindow(window, [setClosed(rows)])]);
  const named = new Set(rows);
  const wanted = [...closed.filter((row) => !named.has(row)), ...(closes ? rows : [])].sort((a, b) => a - b);
  await seen.run([inWindow(window, [setClosed(rows, wanted)])]);
}
