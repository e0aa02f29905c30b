/** Turns the features on and off in a buffer, as its filetype, its text and the options change. */
import { dirname } from "node:path";
import { forgetDiagnostics, refreshDiagnostics, updateDiagnostics } from "./diagnostics";
import { settleIn } from "./figures";
import { forgetFolds, refreshFolds, updateFolds } from "./folds";
import type { Request } from "./request";
import { updateServer } from "./server";
import { ask, asking, type Call, call, describe, Level, running, say } from "./wire/calls";
import { Observer } from "./wire/editor";
import { type BufferFacts, isZig } from "./wire/facts";

const GROUP = "zigtidy.buffers";
/** How often, and for how long after a client attaches, the user's keys are mapped again. */
const REMAP = { everyMs: 40, times: 75 };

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
  session.configure(options);
  const [pid] = await new Observer(request).run([call<number>("fn.getpid")]);
  settleIn({ pid, temporary: dirname(temporary) });
  await request.run([
    call("api.nvim_create_augroup", GROUP, {}),
    on("VimLeave", { callback: running([call("zigtidy.host.stop")]) }),
    // Ctrl-C skips InsertLeave.
    on("ModeChanged", { pattern: "[iR]*:*", callback: asking("leftInsert", {}) }),
    ...session.problems.map(({ message }) => say(message, Level.Warning)),
  ]);
  for (const buffer of buffers) await attach(request, { buffer });
}

/** A buffer has a new filetype, name or window. */
export async function attach(request: Request, { buffer: id }: { buffer: number }): Promise<void> {
  const [buffer] = await new Observer(request).run([describe(id)]);
  if (!buffer) return;
  const isLoaded = call("api.nvim_buf_is_loaded", id);
  await request.run(
    [
      call("api.nvim_clear_autocmds", { group: GROUP, buffer: id }),
      ...(isZig(buffer) ? listeners(request, buffer) : []),
    ],
    [[isLoaded, true]],
  );
  const needsText = [await updateFolds(request, buffer), await updateDiagnostics(request, buffer)];
  await updateServer(request, buffer);
  if (needsText.includes(true)) await request.run([ask("changed", {}, id)]);
}

/** Edits have paused, or a feature has asked for the text. */
export async function changed(request: Request): Promise<void> {
  await request.answer();
  await Promise.all([refreshFolds(request), refreshDiagnostics(request)]);
}

/** A buffer was unloaded. */
export function forget(request: Request, { buffer }: { buffer: number }): void {
  request.session.mirrors.forget(buffer);
  forgetFolds(buffer);
  forgetDiagnostics(buffer);
}

function listeners({ session }: Request, { id }: BufferFacts): Call[] {
  // Handlers of LspAttach map K and the like, some of them after a delay.
  const mapKeys = running([call("zigtidy.wiring.map_keys", id)]);
  const defendKeys = Object.values(session.options.keymaps).some(Boolean)
    ? [call("schedule", mapKeys), call("fn.timer_start", REMAP.everyMs, mapKeys, { repeat: REMAP.times })]
    : [];
  return [
    on(["BufWinEnter", "BufFilePost"], { buffer: id, callback: asking("attach", { buffer: id }) }),
    on("LspAttach", {
      buffer: id,
      callback: running([...defendKeys, call("zigtidy.lsp.match_encoding", id)]),
    }),
  ];
}

function on(events: string | string[], how: object): Call {
  return call("api.nvim_create_autocmd", events, { group: GROUP, ...how });
}
