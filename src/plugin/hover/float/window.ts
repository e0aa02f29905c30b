/** The hover's window: Neovim's floating preview, sized by the screen and not by the split that it is in. */

import { isDeepStrictEqual } from "node:util";
import type { Request } from "../../request";
import {
  asking,
  type Call,
  call,
  ex,
  type Guard,
  inWindow,
  normal,
  not,
  option,
  resultOf,
  running,
  setLocal,
  variable,
} from "../../wire/calls";
import { Observer } from "../../wire/editor";
import type { View } from "../../wire/facts";
import type { Border, Callback } from "../../wire/signatures";
import { countDocs } from "./blocks";
import { colours } from "./colours";
import { type Fit, fit, type Room } from "./fit";

/** In the float and in the window under it, each holds the other. The shim's :ZigHover goes between them. */
const PARTNER = "zigtidy_hover";
const GROUP = "zigtidy.float";
const NAMESPACE = resultOf(call("api.nvim_create_namespace", GROUP));
/** Over Markdown's colour for a block, and under those of a Zig parser. */
const PRIORITY = 95;
/** In a lower window, Neovim would find no height for a float with a border. */
const MIN_BORDERED_HEIGHT = 6;

/** Neovim's own rendering fails in a build that has no Markdown parser. */
const BY_SYNTAX = [setLocal("syntax", "markdown"), setLocal("conceallevel", 2)];

/** What a border takes. */
interface Frame {
  rows: number;
  columns: number;
}

export interface Float {
  /** Both do nothing once it is closed. */
  update(lines: string[]): Promise<void>;
  close(): Promise<unknown>;
}

/** Opens the float at the cursor, without entering it. `number` comes back in `floatClosed`. */
export async function openFloat(
  request: Request,
  seen: Observer,
  lines: string[],
  number: number,
): Promise<Float> {
  const { view, buffer } = request;
  const docCount = countDocs(lines);
  const { space, usualFrame, winHeight, lacksParser } = await measure(seen, view);
  const partner = variable("win", view.window, PARTNER, -1);
  const show = (text: string[], { rows, columns }: Frame, isInside = false): Call[] => {
    const room = {
      ...space,
      columns: space.columns - columns,
      above: space.above - rows,
      below: space.below - rows,
    };
    const fitted = fit(text, docCount, room);
    const toTop = call("fn.winrestview", { topline: fitted.top + 1, lnum: fitted.top + 1 });
    // Within mere padding, the text still starts under the cursor.
    return [...fill(fitted, view, rows === 0 ? -columns / 2 : 0), ...(isInside ? [] : [toTop])];
  };
  const preview = {
    close_events: ["InsertEnter", "TextChanged"],
    ...(winHeight < MIN_BORDERED_HEIGHT && { border: "none" }),
  };
  const stays: Guard = [
    [call("api.nvim_get_current_win"), view.window],
    [call("api.nvim_win_get_cursor", 0), view.cursor],
  ];
  const [, , window, config] = await seen.run([
    call("lsp.util.open_floating_preview", lines, lacksParser ? "" : "markdown", preview),
    call(
      "fn.setwinvar",
      view.window,
      PARTNER,
      resultOf(call("fn.getbufvar", buffer.id, "lsp_floating_preview")),
    ),
    partner,
    call("api.nvim_win_get_config", resultOf(partner)),
    call("api.nvim_create_augroup", GROUP, {}),
    // Neovim's own closing takes the way back from the float for a move.
    on(
      ["CursorMoved", "CursorMovedI", "WinEnter"],
      buffer.id,
      running([call("api.nvim_win_close", resultOf(partner), true)], not(stays)),
    ),
    inWindow(resultOf(partner), [
      ...prepare(request, number),
      ...(lacksParser ? BY_SYNTAX : []),
      ...show(lines, usualFrame),
    ]),
  ]);

  // Users also give it a border by wrapping Neovim's function.
  const frame = frameOf(config.border);
  const isOpen: Guard = [[call("api.nvim_win_is_valid", window), true]];
  const update = async (text: string[]): Promise<void> => {
    const current = call("api.nvim_get_current_win");
    const [inside] = await new Observer(request).run([current]);
    const calls = [inWindow(window, show(text, frame, inside === window)), ex("redraw")];
    await request.run(calls, isOpen);
  };
  if (!isDeepStrictEqual(frame, usualFrame)) await update(lines);
  return { update, close: () => request.run([call("api.nvim_win_close", window, true)], isOpen) };
}

async function measure(seen: Observer, { window, cursor }: View) {
  const [{ row }, columns, rows, commandRows, isRecent, hasSyntax, border, winHeight, parsers] =
    await seen.run([
      call("fn.screenpos", window, cursor[0], cursor[1] + 1),
      option("columns"),
      option("lines"),
      option("cmdheight"),
      call("fn.has", "nvim-0.11"),
      call("fn.exists", "g:syntax_on"),
      variable("win", window, "&winborder", ""),
      call("fn.winheight", window),
      call("api.nvim_get_runtime_file", "parser/markdown.*", false),
    ]);
  const lacksParser = hasSyntax && parsers.length === 0;
  const fences: Room["fences"] = hasSyntax ? (isRecent && !lacksParser ? "hidden" : "blank") : "shown";
  const thickness = border && border !== "none" ? 2 : 0;
  return {
    space: { columns, above: row - 1, below: rows - commandRows - row, fences },
    // Neovim 0.10 pads a hover's sides.
    usualFrame: { rows: thickness, columns: isRecent ? thickness : 2 },
    winHeight,
    lacksParser,
  };
}

export function frameOf(border: Border | string | undefined): Frame {
  const takes = (side: number): number => Number(Array.isArray(border) && [border[side]].flat()[0] !== "");
  return { rows: takes(1) + takes(5), columns: takes(3) + takes(7) };
}

/** To run in the new window. Docs that do not fit lie in a fold, which is off while the user is inside. */
function prepare({ view, session }: Request, number: number): Call[] {
  const keys = session.options.keymaps.hover;
  const options = {
    linebreak: true,
    breakindent: true,
    scrolloff: 0,
    foldmethod: "manual",
    foldenable: true,
    foldminlines: 0,
    foldtext: "w:zigtidy_more",
    fillchars: "fold: ,eob: ",
    winhighlight: "Folded:Comment",
  };
  return [
    call("api.nvim_win_set_var", 0, PARTNER, view.window),
    ...(keys ? [call("api.nvim_buf_set_keymap", 0, "n", keys, "<Plug>(ZigHover)", {})] : []),
    ...Object.entries(options).map(([name, value]) => setLocal(name, value)),
    on("WinEnter", 0, running([setLocal("foldenable", false)])),
    on("WinLeave", 0, running([setLocal("foldenable", true), normal("gg")])),
    on("BufWipeout", 0, asking("floatClosed", { number })),
  ];
}

/** To run in the float. */
function fill({ lines, width, height, isBelow, cut }: Fit, { window, cursor }: View, col: number): Call[] {
  const place = { relative: "win", win: window, bufpos: [cursor[0] - 1, cursor[1]], col };
  return [
    normal("zE"),
    setLocal("modifiable", true),
    call("api.nvim_buf_set_lines", 0, 0, -1, true, lines),
    setLocal("modifiable", false),
    call("api.nvim_buf_clear_namespace", 0, NAMESPACE, 0, -1),
    ...colours(lines).map(({ group, row, from, to }) =>
      call("api.nvim_buf_set_extmark", 0, NAMESPACE, row, from, {
        end_col: to,
        hl_group: group,
        priority: PRIORITY - Number(group === "@variable"),
      }),
    ),
    ...(cut
      ? [
          call("api.nvim_win_set_var", 0, "zigtidy_more", `… ${cut[1] - cut[0] + 1} more lines`),
          ex("fold", { range: [cut[0] + 1, cut[1] + 1] }),
        ]
      : []),
    call("api.nvim_win_set_config", 0, {
      ...place,
      anchor: isBelow ? "NW" : "SW",
      row: Number(isBelow),
      width,
      height,
    }),
  ];
}

function on(events: string | string[], buffer: number, callback: Callback): Call {
  return call("api.nvim_create_autocmd", events, { group: GROUP, buffer, nested: true, callback });
}
