/** :ZigFoldClose and :ZigFoldOpen. */
import { CLOSABLE_FOLDS } from "../../options/options";
import { Notice, type Request } from "../request";
import { call, inWindow, setLocal, unchanged } from "../wire/calls";
import { Observer } from "../wire/editor";
import { foldsOf, turnFoldsOn } from "./folds";
import { releaseFolds } from "./memory";
import { changeFolds } from "./sync";
import { obstacle, readWindows, usesLevels } from "./window";

export const closeFolds = (request: Request, { argument = "" }): Promise<void> =>
  setKind(request, argument.trim(), true);
export const openFolds = (request: Request, { argument = "" }): Promise<void> =>
  setKind(request, argument.trim(), false);

export function completeFoldKind(_: Request, lead: string): string[] {
  return CLOSABLE_FOLDS.filter((kind) => kind.startsWith(lead));
}

async function setKind(request: Request, kind: string, closes: boolean): Promise<void> {
  if (!CLOSABLE_FOLDS.some((known) => known === kind))
    throw new Notice(`${kind} is no kind of fold; it takes ${CLOSABLE_FOLDS.join(", ")}`);
  request.requireZig();
  const { buffer, view, session } = request;
  let rows = foldsOf(request).flatMap((fold) => (fold.kind === kind ? [fold.start + 1] : []));
  const window = (await readWindows(new Observer(request), buffer.id)).find(({ id }) => id === view.window);
  const reason = window && !usesLevels(window) && obstacle(window, session.options.fold.enable);
  const seen = new Observer(request, unchanged(buffer));
  const wanted = rows.length;
  if (reason) {
    // Another method may have a fold in the same place.
    const levels = await seen.run(
      rows.flatMap((row) => [row - 1, row].map((at) => call("fn.foldlevel", at))),
    );
    rows = rows.filter((_, index) => (levels[2 * index + 1] ?? 0) > (levels[2 * index] ?? 0));
  } else {
    await turnFoldsOn(request);
    releaseFolds(request);
  }
  if (closes && rows.length > 0) await seen.run([inWindow(view.window, [setLocal("foldenable", true)])]);
  await changeFolds(seen, view.window, rows, closes);
  if (reason && rows.length < wanted) throw new Notice(`cannot fold by kind, as ${reason}`);
}
