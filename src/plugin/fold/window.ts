/** The fold options of a window. They are set for its buffer alone, so no other inherits them. */
import type { EditorOptions } from "../../options/options";
import { type Call, call, ex, inWindow, normal, option, setLocal, variable, windowsOf } from "../wire/calls";
import type { Observer } from "../wire/editor";

export interface FoldWindow {
  id: number;
  method: string;
  expression: string;
  text: string;
  level: number;
  levelStart: number;
  globalMethod: string;
  lineCount: number;
  /** Whether the user or a plugin has chosen a method. Even `manual`, the default, is theirs once they set it. */
  isChosen: boolean;
  /** Whether a view or a session has brought back an earlier claim. */
  isRestored: boolean;
}

type Enable = EditorOptions["fold"]["enable"];

const EXPRESSION = "g:Foldexpr_zigtidy()";
const TEXT = "v:lua.require'zigtidy'.foldtext()";
const OPEN = 99;
/** Neovim runs 'foldexpr' for every line at once, and past this many that would hold it up. */
const MAX_LINES = 50_000;
/** In b:zigtidy_folds, what became of the buffer's folds. */
const Claim = { Made: "claimed", Overruled: "overruled" } as const;

export async function readWindows(seen: Observer, buffer: number): Promise<FoldWindow[]> {
  const setter = (scope: string) => call("api.nvim_get_option_info2", "foldmethod", { scope });
  const [ids] = await seen.see([windowsOf(buffer)]);
  const readings = await seen.see(
    ids.map((id) =>
      inWindow(id, [
        option("foldmethod"),
        option("foldexpr"),
        option("foldtext"),
        option("foldlevel"),
        option("foldlevelstart"),
        option("foldmethod", { scope: "global" }),
        call("fn.line", "$"),
        variable("buf", buffer, "zigtidy_folds", ""),
        setter("global"),
        setter("local"),
      ]),
    ),
  );
  return readings.map(
    ([method, expression, text, level, levelStart, globalMethod, lineCount, claim, global, local], index) => {
      // Neovim goes on naming zigtidy as the setter after a claim is undone.
      const isSetHere = claim ? claim === Claim.Overruled : local.last_set_sid !== 0;
      const isChosen = method !== "manual" || global.last_set_sid !== 0 || isSetHere;
      return {
        id: ids[index] ?? 0,
        method,
        expression,
        text,
        level,
        levelStart,
        globalMethod,
        lineCount,
        isChosen,
        isRestored: expression === EXPRESSION && !claim,
      };
    },
  );
}

/** Whether it folds by zigtidy's levels, whoever set that. */
export function usesLevels({ method, expression }: FoldWindow): boolean {
  return method === "expr" && expression.includes("zigtidy");
}

/** Why zigtidy may not set the fold method, if it may not. */
export function obstacle(
  window: Pick<FoldWindow, "method" | "lineCount" | "isChosen">,
  enable: Enable,
): string | undefined {
  if (!enable) return "`fold.enable` is false";
  if (window.method === "diff") return "the window is in diff mode";
  if (window.lineCount > MAX_LINES) return `the buffer has over ${MAX_LINES.toLocaleString("en")} lines`;
  if (!window.isChosen || enable === "always") return undefined;
  return `'foldmethod' is set to ${window.method}; to fold Zig all the same, set fold.enable = "always"`;
}

/** Whether a method was set over zigtidy's, as by a modeline. Diff mode gives the window back by itself. */
export function isOverruled({ method, expression }: FoldWindow): boolean {
  return expression === EXPRESSION && method !== "expr" && method !== "diff";
}

export function claim({ id, text, levelStart }: FoldWindow): Call {
  return inWindow(id, [
    call("api.nvim_buf_set_var", 0, "zigtidy_folds", Claim.Made),
    ...(levelStart < 0 ? [setLocal("foldlevel", OPEN)] : []),
    setLocal("foldexpr", EXPRESSION),
    ...(text === "foldtext()" ? [setLocal("foldtext", TEXT)] : []),
    setLocal("foldmethod", "expr"),
  ]);
}

/** Undoes `claim`, but nothing that the user or the next filetype has set since. */
export function release(window: FoldWindow): Call[] {
  const { id, method, expression, text, level, globalMethod } = window;
  if (expression !== EXPRESSION) return [];
  const reset = (name: string): Call => ex("setlocal", { args: [`${name}<`] });
  const calls = [reset("foldexpr")];
  // By way of `manual`, or the folds would stay behind.
  if (method === "expr") calls.unshift(setLocal("foldmethod", "manual"), normal("zE"), reset("foldmethod"));
  if (method === "manual") calls.push(call("api.nvim_buf_set_var", 0, "zigtidy_folds", Claim.Overruled));
  if (text === TEXT) calls.push(reset("foldtext"));
  if (method === "expr" || method === globalMethod || level === OPEN) calls.push(reset("foldlevel"));
  return [inWindow(id, calls)];
}
