/** Turns the features on and off in a buffer, as its filetype, its text and the options change. */

import { dirname } from "node:path";
import { Queue } from "../workspace/queue";
import { onDiffOption } from "./fold/diff-mode";
import { forgetFolds, hasFolds, refreshFolds, updateFolds } from "./fold/folds";
import { readAhead } from "./hover/read-ahead";
import { forgetDiagnostics, refreshDiagnostics, updateDiagnostics } from "./imports/diagnostics";
import { forgetHistory, noteSaved } from "./imports/history";
import { defendKeys, updateKeys } from "./keymaps";
import { updateServer } from "./lsp/server";
import type { Request } from "./request";
import {
  ask,
  asking,
  type Call,
  call,
  describe,
  isZigNow,
  Level,
  not,
  option,
  resultOf,
  running,
  say,
} from "./wire/calls";
import { Observer, Outdated } from "./wire/editor";
import { type BufferFacts, isZig } from "./wire/facts";
import type { Autocommand, Callback } from "./wire/signatures";

const GROUP = "zigtidy.buffers";

/** Windows and options may change under an update, most of all while a buffer opens. */
const MAX_TRIES = 5;

/** One update at a time, so that an earlier one cannot end after a later one. */
class Updates extends Queue {}

interface Configuration {
  options: unknown;
  /** The Zig buffers that are loaded. */
  buffers: number[];
  /** A name in Neovim's temporary folder. */
  temporary: string;
}

/** At the host's start, and after each `setup()`. */
export async function configure(
  request: Request,
  { options, buffers, temporary }: Configuration,
): Promise<void> {
  const { session } = request;
  request.outlastWait();
  session.configure(options);
  const [pid] = await new Observer(request).run([call("fn.getpid")]);
  session.workspaces.settleIn({ owner: pid, temporary: dirname(temporary) });
  await request.run([
    call("api.nvim_create_augroup", GROUP, {}),
    on("VimLeave", { callback: running([call("zigtidy.host.stop")]) }),
    // Ctrl-C skips InsertLeave.
    on("ModeChanged", { pattern: "[iR]*:*", callback: asking("leftInsert", {}) }),
    on("OptionSet", {
      pattern: ["foldexpr", "foldmethod"],
      callback: running(
        [ask("foldsRequested", {}, resultOf(call("fn.bufnr")))],
        [...isZigNow(0), [option("foldmethod"), "expr"]],
      ),
    }),
    on("OptionSet", { pattern: "diff", callback: onDiffOption() }),
    ...session.problems.map(({ message }) => say(message, Level.Warning)),
  ]);
  for (const buffer of buffers) await attach(request, { buffer });
}

/** A buffer has a new filetype or name or, with `isShown`, only a new window. */
export function attach(
  request: Request,
  { buffer, isShown }: { buffer: number; isShown?: true },
): Promise<void> {
  request.outlastWait();
  if (request.hasBuffer && !isShown) noteSaved(request, {});
  return request.session.state(Updates).add(async () => {
    for (let tries = 1; ; tries++) {
      try {
        return await update(request, buffer, isShown);
      } catch (error) {
        if (!(error instanceof Outdated) || tries === MAX_TRIES) throw error;
      }
    }
  });
}

/** The user may have set our 'foldexpr' where we would not. */
export async function foldsRequested(request: Request): Promise<void> {
  if (!hasFolds(request)) await attach(request, { buffer: request.buffer.id, isShown: true });
}

/** Edits have paused, or a feature has asked for the text. */
export async function changed(request: Request): Promise<void> {
  await request.answer();
  await Promise.all([refreshFolds(request), refreshDiagnostics(request), readAhead(request)]);
}

/** A buffer was unloaded. */
export function forget(request: Request, { buffer }: { buffer: number }): void {
  request.session.mirrors.forget(buffer);
  forgetFolds(request, buffer);
  forgetDiagnostics(request, buffer);
  forgetHistory(request, buffer);
}

async function update(request: Request, id: number, isShown = false): Promise<void> {
  const [buffer] = await new Observer(request).run([describe(id)]);
  if (!buffer) return;
  if (isZig(buffer)) request.session.workspaces.prepare(buffer.path);
  const seen = new Observer(request, [[call("api.nvim_buf_is_loaded", id), true]]);
  if (!isShown) {
    const clear = call("api.nvim_clear_autocmds", { group: GROUP, buffer: id });
    await seen.run([clear, ...(isZig(buffer) ? listeners(request, buffer) : [])]);
    await updateKeys(request, seen, buffer);
  }
  const needsText = [await updateFolds(request, buffer), await updateDiagnostics(request, buffer)];
  if (!isShown) await updateServer(request, buffer);
  if (needsText.includes(true)) await seen.run([ask("changed", {}, id)]);
}

/** Handlers of LspAttach take keys and set 'foldexpr'. One may have run before the host did. */
function listeners(request: Request, { id }: BufferFacts): Call[] {
  const { fold, lsp, code_actions, organize_on_save } = request.session.options;
  const defence = defendKeys(request, id);
  const refolds = fold.enable === "always" ? ["BufWinEnter", "LspAttach"] : ["BufWinEnter"];
  // The next filetype must not find our keys and fold options.
  const leave = running([call("zigtidy.request.wait", "attach", { buffer: id })], not(isZigNow(id)));
  return [
    on("FileType", { buffer: id, callback: leave }),
    on("BufFilePost", { buffer: id, callback: asking("attach", { buffer: id }) }),
    on(refolds, { buffer: id, callback: asking("attach", { buffer: id, isShown: true }) }),
    on("LspAttach", { buffer: id, callback: running([...defence, call("zigtidy.lsp.match_encoding", id)]) }),
    ...defence,
    ...(lsp && code_actions ? [on("LspAttach", { buffer: id, callback: spareTags(id) })] : []),
    ...(typeof organize_on_save === "boolean" ? [] : watchSaves(id)),
  ];
}

/** Neovim sets its own 'tagfunc' for our server, and that would break :tag. */
function spareTags(buffer: number): Callback {
  return running(
    [call("fn.setbufvar", buffer, "&tagfunc", "v:lua.require'zigtidy.lsp'.tagfunc")],
    [[call("fn.getbufvar", buffer, "&tagfunc"), "v:lua.vim.lsp.tagfunc"]],
  );
}

/** For `organize_on_save = "added"`, which goes by the text as it was last read or written. */
function watchSaves(buffer: number): Call[] {
  // With all of the text, as Neovim reports a reload only after this event.
  const reread = call("zigtidy.request.ask", "noteSaved", { isRead: true }, buffer, false, false, true);
  return [
    on("BufReadPost", { buffer, callback: running([reread]) }),
    on("BufWritePost", { buffer, callback: asking("noteSaved", {}, buffer) }),
  ];
}

function on(events: string | string[], how: Autocommand): Call {
  return call("api.nvim_create_autocmd", events, { group: GROUP, ...how });
}
