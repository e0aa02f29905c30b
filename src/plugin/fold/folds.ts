/** Folds: turning them on, and keeping them current. */
import type { Fold } from "../../analyzer/folding/fold";
import { findFolds } from "../../analyzer/folding/folds";
import { unlessRefused } from "../../analyzer/refusal";
import type { Source } from "../../analyzer/syntax/source";
import { Queue } from "../../workspace/queue";
import { waitsForInsert } from "../insert-mode";
import type { Request } from "../request";
import { ask, call, Level, option, say, unchanged } from "../wire/calls";
import { Observer, Outdated } from "../wire/editor";
import { type BufferFacts, isZig } from "../wire/facts";
import { Diffs } from "./diff-mode";
import { type Cell, cellsOf } from "./levels";
import { changeFolds, storeLevels } from "./sync";
import { claim, type FoldWindow, isOverruled, obstacle, readWindows, release, usesLevels } from "./window";

const LSP_KINDS = ["comment", "imports", "region"];

interface Following {
  /** The table as it was last stored. */
  sent?: Cell[];
  /** Whether windows may be claimed. Only until the next levels, so that a method set later stays. */
  mayClaim: boolean;
  latest?: Request;
  /** One update at a time, since each builds on the last. */
  queue: Queue;
  diffs: Diffs;
}

class Folding {
  readonly followed = new Map<number, Following>();
  readonly found = new WeakMap<Source, { embeds: boolean; folds: Fold[] }>();
  /** Why the last window without zigtidy's folds has none. */
  lastObstacle?: string;
}

/** Brings a buffer's windows in line with its filetype and the options, and gives whether its text is needed. */
export async function updateFolds(request: Request, buffer: BufferFacts): Promise<boolean> {
  const { enable, close_on_open } = request.session.options.fold;
  const folding = request.session.state(Folding);
  const seen = new Observer(request);
  let windows = await readWindows(seen, buffer.id);
  const mustGo = (window: FoldWindow): boolean =>
    !isZig(buffer) || !enable || (isOverruled(window) && enable !== "always");
  const releases = windows.filter(mustGo).flatMap(release);
  if (releases.length > 0) {
    await seen.run(releases);
    windows = await readWindows(new Observer(request), buffer.id);
  }

  const reasons = windows.map((window) => (usesLevels(window) ? undefined : obstacle(window, enable)));
  const reason =
    isZig(buffer) && windows.find(({ method }) => method !== "diff") && reasons.every(Boolean) && reasons[0];
  if (reason && reason !== folding.lastObstacle) {
    folding.lastObstacle = reason;
    if (enable && close_on_open.length > 0)
      await request.run([say(`close_on_open does nothing, as ${reason}`, Level.Warning)]);
  }
  if (isZig(buffer) && reasons.includes(undefined)) follow(request, buffer.id).mayClaim = true;
  else if ((!isZig(buffer) || reason) && folding.followed.delete(buffer.id))
    await request.run([call("zigtidy.folds.drop", buffer.id)]);
  return folding.followed.has(buffer.id);
}

export async function refreshFolds(request: Request): Promise<void> {
  const { id } = request.buffer;
  const following = request.session.state(Folding).followed.get(id);
  if (!following || !isZig(request.buffer) || (await waitsForInsert(request))) return;
  following.latest = request;
  try {
    await following.queue.add(async () => {
      if (following.latest === request) await showFolds(request, following);
    });
  } catch (error) {
    if (!(error instanceof Outdated)) throw error;
    // An edit brings its own request; a change of mode or window does not.
    await request.run([ask("changed", {}, id)], unchanged(request.buffer));
  }
}

/** A view or a session is about to set the options and close folds. */
export async function foldsForView(request: Request): Promise<void> {
  const following = follow(request, request.buffer.id);
  await following.queue.add(() => showFolds(request, following));
}

/** For a command that needs them now. */
export async function turnFoldsOn(request: Request): Promise<void> {
  const following = follow(request, request.buffer.id);
  following.mayClaim = true;
  await following.queue.add(() => showFolds(request, following));
}

export function hasFolds({ session, buffer }: Request): boolean {
  return session.state(Folding).followed.has(buffer.id);
}

export function forgetFolds({ session }: Request, buffer: number): void {
  const following = session.state(Folding).followed.get(buffer);
  if (following) following.latest = following.sent = undefined;
}

/** As JSON, which crosses the channel far faster than tables. */
export function getFolds(request: Request): string {
  const folds = unlessRefused(() => foldsOf(request), []).map(({ start, end, kind }) => ({
    startLine: start,
    endLine: end,
    kind: LSP_KINDS.includes(kind) ? kind : undefined,
  }));
  return JSON.stringify(folds);
}

/** For :checkhealth: why Zig buffers get no folds, if they get none. */
export async function foldObstacle(request: Request): Promise<string | undefined> {
  const [method, { last_set_sid }] = await new Observer(request).run([
    option("foldmethod", { scope: "global" }),
    call("api.nvim_get_option_info2", "foldmethod", { scope: "global" }),
  ]);
  const { enable } = request.session.options.fold;
  const reason =
    obstacle({ method, lineCount: 0, isChosen: last_set_sid !== 0 }, enable) ??
    (enable !== "always" && request.session.state(Folding).lastObstacle);
  return reason ? `zigtidy sets none, as ${reason}` : undefined;
}

function follow({ session }: Request, buffer: number): Following {
  const { followed } = session.state(Folding);
  const following = followed.get(buffer) ?? { mayClaim: false, queue: new Queue(), diffs: new Diffs() };
  followed.set(buffer, following);
  return following;
}

async function showFolds(request: Request, following: Following): Promise<void> {
  const { buffer, session } = request;
  const seen = new Observer(request, unchanged(buffer));
  const [mode] = await seen.see([call("fn.mode")]);
  if (await waitsForInsert(request, mode)) return;
  const windows = await readWindows(seen, buffer.id);
  const folds = unlessRefused(() => foldsOf(request), []);
  const [lineCount] = await seen.run([call("api.nvim_buf_line_count", buffer.id)]);
  const cells =
    folds.length > 0 ? cellsOf(folds, request.source().tokens) : new Array<Cell>(lineCount).fill(0);
  await following.diffs.begin(request, seen, windows, following.sent ?? cells);
  await storeLevels(request, seen, windows.filter(usesLevels), { sent: following.sent, cells });
  following.sent = cells;
  await following.diffs.end(seen, windows, folds, cells);

  const free = windows.filter(
    (window) => following.mayClaim && !usesLevels(window) && !obstacle(window, session.options.fold.enable),
  );
  if (free.length > 0) await seen.run(free.map(claim));
  following.mayClaim = false;
  await closeOnOpen(request, [...windows.filter(usesLevels), ...free], folds);
}

/** Once for each buffer. Spares the fold under the cursor, unless that is still on line 1. */
async function closeOnOpen(request: Request, windows: FoldWindow[], folds: Fold[]): Promise<void> {
  const kinds: string[] = request.session.options.fold.close_on_open;
  const seen = new Observer(request, unchanged(request.buffer));
  const [wasShown] = await seen.run([call("fn.getbufvar", request.buffer.id, "zigtidy_shown")]);
  if (wasShown || windows.length === 0) return;
  for (const { id } of windows.filter(({ isRestored }) => kinds.length > 0 && !isRestored)) {
    const [cursor] = await seen.run([call("fn.line", ".", id)]);
    const isSpared = ({ start, end }: Fold): boolean => cursor > 1 && start < cursor && cursor <= end + 1;
    const rows = folds
      .filter((fold) => kinds.includes(fold.kind) && !isSpared(fold))
      .map(({ start }) => start + 1);
    await changeFolds(seen, id, rows, true);
  }
  await seen.run([call("api.nvim_buf_set_var", request.buffer.id, "zigtidy_shown", true)]);
}

export function foldsOf(request: Request): Fold[] {
  const source = request.source();
  const embeds = unlessRefused(() => request.importOptions().embed_files, false);
  const { found } = request.session.state(Folding);
  const known = found.get(source);
  const folds = known?.embeds === embeds ? known.folds : findFolds(source, embeds);
  found.set(source, { embeds, folds });
  return folds;
}
