import { Refusal } from "../../analyzer/refusal";
import { Notice, type Request } from "../request";
import { call, Level, say, unchanged } from "../wire/calls";
import { Observer } from "../wire/editor";
import { cancelFigures, withFigures } from "./figures";
import { openFloat } from "./float/window";
import { lookUp, type Outcome } from "./look-up";

export const NOTHING = "nothing to show here";

/** Counts the hovers, so that only the last one is shown. */
class Hovers {
  latest = 0;
}

/** Opens the float, unless the user has moved on, and fills in what the compiler says as that comes. */
export async function hoverCommand(request: Request): Promise<void> {
  request.requireZig();
  const { cursor } = request.view;
  const number = ++request.session.state(Hovers).latest;
  await show(request, await lookUp(request, [cursor[0] - 1, cursor[1]]), number);
}

async function show(request: Request, outcome: Outcome, number: number): Promise<void> {
  const { found, obstacle, notice, later } = outcome;
  const { buffer, view } = request;
  const hovers = request.session.state(Hovers);
  const seen = new Observer(request, [
    ...unchanged(buffer),
    [call("api.nvim_get_current_win"), view.window],
    [call("api.nvim_get_current_buf"), buffer.id],
    [call("api.nvim_win_get_cursor", 0), view.cursor],
  ]);
  const [mode] = await seen.see([call("fn.mode")]);
  if (number !== hovers.latest || (mode !== view.mode && mode !== "n")) return;
  const lines = found?.lines ?? notice;
  if (!found && !later) {
    const [isServed] = await seen.run([call("zigtidy.lsp.is_served", buffer.id, "textDocument/hover")]);
    if (isServed) return void (await seen.run([call("lsp.buf.hover")]));
    if (!lines) throw new Notice(obstacle ?? NOTHING);
  }

  const float = lines && (await openFloat(request, seen, lines, number));
  if (!float) await seen.run([say(obstacle ?? "", Level.Info)]);
  await request.answer();
  if (later) {
    // With std or C, the name may stand for another declaration, so the float is opened anew.
    const next = await later();
    if (number !== hovers.latest) return;
    const nextNumber = ++hovers.latest;
    if (!next.found) await float?.close();
    return show(request, next, nextNumber);
  }
  if (!found || !float || number !== hovers.latest) return;
  const fuller = await withFigures(
    request,
    found,
    (waiting) => void float.update(waiting).catch(console.error),
  );
  if (fuller) await float.update(fuller);
}

export function floatClosed(request: Request, { number }: { number: number }): void {
  const hovers = request.session.state(Hovers);
  if (number !== hovers.latest) return;
  hovers.latest++;
  cancelFigures(request);
}

export async function getHover(
  request: Request,
  { row, column }: { row: number; column: number },
): Promise<unknown> {
  try {
    const { found, obstacle } = await lookUp(request, [row, column]);
    if (!found && obstacle) throw new Notice(obstacle);
    return found && { lines: found.lines, definition: { path: found.path, row: found.row + 1 } };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
