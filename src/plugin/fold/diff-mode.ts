/**
 * A diff takes over a window's folds, and Neovim tells of that only once it has forgotten which were closed.
 * So each window keeps a note of them, which stands still from the start of a diff until they are back.
 */
import type { Fold } from "../../analyzer/folding/fold";
import type { Request } from "../request";
import {
  ask,
  type Call,
  call,
  type Guard,
  inWindow,
  isZigNow,
  not,
  option,
  resultOf,
  running,
  setLocal,
  variable,
} from "../wire/calls";
import type { Observer } from "../wire/editor";
import type { Callback } from "../wire/signatures";
import { type Cell, startsIn } from "./levels";
import { type ClosedFold, findAgain, MAX_WATCHED_LINES, setClosed } from "./memory";
import { type FoldWindow, usesLevels } from "./window";

/** A window's variable: the buffer that went into a diff there. */
const DIFFED = "zigtidy_diffed";
/** Another: its 'foldlevel' for a buffer, and then the first rows of its closed folds. */
const noteOf = (buffer: number): string => `zigtidy_closed_${buffer}`;

/** One buffer's windows that have gone into a diff, and their folds from before. */
export class Diffs {
  private readonly before = new Map<number, { level?: number; closed: ClosedFold[] }>();

  /** Reads the notes of new ones, while `sent` are still the levels that those go by. */
  async begin({ buffer }: Request, seen: Observer, windows: FoldWindow[], sent: Cell[]): Promise<void> {
    const reads = windows.map(({ id }) =>
      inWindow(id, [call("fn.getwinvar", 0, DIFFED), variable("win", 0, noteOf(buffer.id), [] as number[])]),
    );
    const notes = await seen.run(reads);
    for (const [index, { id }] of windows.entries()) {
      const [diffed, [level, ...rows] = []] = notes[index] ?? [];
      if (diffed === buffer.id && !this.before.has(id))
        this.before.set(id, { level, closed: rows.map((row) => ({ window: id, row, cell: sent[row - 1] })) });
    }
  }

  /** Gives their folds back to those whose diff is over. */
  async end(seen: Observer, windows: FoldWindow[], folds: Fold[], cells: Cell[]): Promise<void> {
    for (const window of windows.filter(usesLevels)) {
      const before = this.before.get(window.id);
      if (!before) continue;
      const closed = findAgain(before.closed, cells, cells);
      const isNoted = before.level !== undefined && cells.length <= MAX_WATCHED_LINES;
      await seen.run([
        inWindow(window.id, [
          // Setting it also rids our folds of the open and closed states that they took over from the diff's.
          setLocal("foldlevel", before.level ?? window.level),
          ...(isNoted ? [setClosed(startsInSight(folds, closed), closed)] : []),
          call("fn.setwinvar", 0, DIFFED, 0),
        ]),
      ]);
      this.before.delete(window.id);
    }
  }
}

/** A callback for 'diff' being set or reset. */
export function onDiffOption(): Callback {
  const buffer = resultOf(call("fn.bufnr"));
  return running([call("fn.setwinvar", 0, DIFFED, buffer), ask("changed", {}, buffer)], isZigNow(0));
}

/** Has the buffer's windows keep their notes, by the rows of these levels. */
export function keepNotes(buffer: number, cells: Cell[]): Call[] {
  const group = `zigtidy.closed.${buffer}`;
  const isOurs: Guard = [[option("foldmethod"), "expr"], ...not([[call("fn.getwinvar", 0, DIFFED), buffer]])];
  const on = (events: string[], closed: Call<number[]>, guard: Guard): Call => {
    const note = call("fn.insert", resultOf(closed), resultOf(option("foldlevel")));
    const callback = running([call("fn.setwinvar", 0, noteOf(buffer), resultOf(note))], guard);
    return call("api.nvim_create_autocmd", events, { group, buffer, callback });
  };
  const starts = cells.length <= MAX_WATCHED_LINES ? startsIn(cells) : [];
  return [
    call("api.nvim_create_augroup", group, {}),
    // Seeing the folds inside closed ones takes opening those, which is too slow for every key.
    on(["SafeState"], call("fn.filter", starts, "foldclosed(v:val) == v:val"), [
      [call("fn.mode"), "n"],
      ...isOurs,
    ]),
    on(["CmdlineLeave", "WinLeave"], setClosed(starts), isOurs),
  ];
}

/** The first rows of the folds that are closed, or lie in no closed one. The others go by 'foldlevel'. */
function startsInSight(folds: Fold[], closed: number[]): number[] {
  const covers = folds.filter(({ start }) => closed.includes(start + 1));
  const isHidden = (fold: Fold): boolean =>
    covers.some(({ start, end }) => start < fold.start && fold.end <= end);
  return folds
    .filter((fold) => covers.includes(fold) || !isHidden(fold))
    .map(({ start }) => start + 1)
    .sort((a, b) => a - b);
}
