/** The float that Neovim, or a plugin, opens for our server's hover. It is theirs, so it is only refilled. */
import { Queue } from "../../../workspace/queue";
import type { Request } from "../../request";
import { call, ex, inWindow, setLocal, unchanged, variable } from "../../wire/calls";
import { Observer, Outdated } from "../../wire/editor";
import { codeBlocks } from "./blocks";
import { cellsOf, fit } from "./fit";
import { frameOf } from "./window";

/** The most rows that plugins which draw hovers are known to give one. */
const MAX_ROWS = 20;
/** A border, and padding. */
const FRAME = 4;

/** Markdown, of which the first lines are docs. */
export interface Text {
  lines: string[];
  docCount: number;
}

export interface Preview {
  layOut(text: Text): string[];
  /** Does nothing unless Neovim's own float is open and the user has not moved on. */
  refill(text: Text): Promise<void>;
}

/** Around the cursor, in its window. */
interface Space {
  columns: number;
  above: number;
  below: number;
}

export async function measurePreview(request: Request): Promise<Preview> {
  const [row, height, columns] = await new Observer(request).run([
    call("fn.winline"),
    call("fn.winheight", 0),
    call("fn.winwidth", 0),
  ]);
  const space = { columns, above: row - 1, below: height - row };
  const layOut = (text: Text): string[] => withDeclarationInView(text, space);
  const refills = new Queue();
  return {
    layOut,
    refill: (text) =>
      refills
        .add(() => refill(request, layOut(text), space))
        .catch((error) => {
          if (!(error instanceof Outdated)) throw error;
        }),
  };
}

/** This float is not ours to fold, so docs that would hide the declaration go on under it. */
function withDeclarationInView({ lines, docCount }: Text, { columns, above, below }: Space): string[] {
  const rows = Math.min(Math.max(above, below), MAX_ROWS) - FRAME;
  const { cut } = fit(lines, docCount, { columns: columns - FRAME, above: 0, below: rows, fences: "shown" });
  if (!cut) return lines;
  const first = codeBlocks(lines).find(({ open, close }) => open < cut[0] && cut[0] <= close)?.open ?? cut[0];
  return [
    ...lines.slice(0, first),
    "… continued below",
    ...lines.slice(cut[1] + 1),
    "",
    ...lines.slice(first, cut[1] + 1),
  ];
}

/** The float grows with its text, but not in a direction in which it was already cut short, as by `max_width`. */
async function refill(request: Request, lines: string[], space: Space): Promise<void> {
  const { buffer, view } = request;
  const seen = new Observer(request, [
    ...unchanged(buffer),
    [call("api.nvim_win_get_cursor", view.window), view.cursor],
  ]);
  const [window] = await seen.see([variable("buf", buffer.id, "lsp_floating_preview", -1)]);
  seen.guard.push([call("api.nvim_win_get_var", window, "textDocument/hover"), buffer.id]);
  const textHeight = call("api.nvim_win_text_height", window, {});
  const [config, { all: oldHeight }, [oldLines]] = await seen.run([
    call("api.nvim_win_get_config", window),
    textHeight,
    inWindow(window, [call("fn.getline", 1, "$")]),
  ]);

  const frame = frameOf(config.border);
  const grown = (size: number, old: number, wanted: number, room: number): number =>
    old > size ? size : Math.max(Math.min(wanted, room), size);
  const widest = (text: string[]): number => text.reduce((most, line) => Math.max(most, cellsOf(line)), 0);
  const width = grown(config.width, widest(oldLines), widest(lines), space.columns - frame.columns);
  const [, , { all: newHeight }] = await seen.run([
    inWindow(window, [
      setLocal("modifiable", true),
      call("api.nvim_buf_set_lines", 0, 0, -1, true, lines),
      setLocal("modifiable", false),
    ]),
    call("api.nvim_win_set_config", window, { width }),
    textHeight,
  ]);
  const rows = (config.anchor.startsWith("N") ? space.below : space.above) - frame.rows;
  const height = grown(config.height, oldHeight, newHeight, rows);
  await seen.run([call("api.nvim_win_set_config", window, { height }), ex("redraw")]);
}
