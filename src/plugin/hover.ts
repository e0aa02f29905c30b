import { Refusal } from "../analyzer/refusal";
import { cancelFigures, withFigures } from "./figures";
import { openFloat } from "./float/window";
import { lookUp } from "./look-up";
import { Notice, type Request } from "./request";
import { call, unchanged } from "./wire/calls";
import { Observer } from "./wire/editor";

/** Counts the hovers, so that only the last one is shown. */
let latest = 0;

/** Opens the float, unless the user has moved on, and fills in the compiler's share when that comes. */
export async function hoverCommand(request: Request): Promise<void> {
  request.requireZig();
  const { buffer, view } = request;
  const number = ++latest;
  const found = await lookUp(request, [view.cursor[0] - 1, view.cursor[1]]);
  const seen = new Observer(request, [
    ...unchanged(buffer),
    [call("api.nvim_get_current_win"), view.window],
    [call("api.nvim_get_current_buf"), buffer.id],
    [call("api.nvim_win_get_cursor", 0), view.cursor],
  ]);
  const [mode] = await seen.see([call<string>("fn.mode")]);
  if (number !== latest || (mode !== view.mode && mode !== "n")) return;
  if (!found) return leaveToOthers(seen, buffer.id);

  const float = await openFloat(request, seen, found.lines, number);
  await request.answer();
  const fuller = number === latest && (await withFigures(request, found));
  if (fuller) await float.update(fuller);
}

export function floatClosed(_: Request, { number }: { number: number }): void {
  if (number !== latest) return;
  latest++;
  cancelFigures();
}

export async function getHover(
  request: Request,
  { row, column }: { row: number; column: number },
): Promise<unknown> {
  try {
    const found = await lookUp(request, [row, column]);
    return (
      found && { lines: found.lines, definition: { path: found.path, row: found.hover.definition.row + 1 } }
    );
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

async function leaveToOthers(seen: Observer, buffer: number): Promise<void> {
  const [isServed] = await seen.run([call<boolean>("zigtidy.lsp.is_served", buffer, "textDocument/hover")]);
  if (!isServed) throw new Notice("nothing to show here");
  await seen.run([call("lsp.buf.hover")]);
}
