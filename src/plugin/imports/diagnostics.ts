/** Hints on imports that are out of order or unused. */
import { setTimeout } from "node:timers/promises";
import { findMisplaced } from "../../analyzer/imports/organize/organize";
import type { Import } from "../../analyzer/imports/recognize";
import { findUnused } from "../../analyzer/imports/remove/unused";
import { firstToken } from "../../analyzer/imports/runs";
import { Refusal, unlessRefused } from "../../analyzer/refusal";
import { decode } from "../../analyzer/syntax/bytes";
import { checkSyntax } from "../../analyzer/syntax/errors";
import type { Source } from "../../analyzer/syntax/source";
import { yieldToEventLoop } from "../../workspace/yield";
import { waitsForInsert } from "../insert-mode";
import type { Request } from "../request";
import { type Call, call, resultOf, unchanged } from "../wire/calls";
import { type BufferFacts, isEditable } from "../wire/facts";

/** How long edits must pause, beyond what the shim waits. */
const DELAY_MS = 120;
const HINT = 4;
const NAMESPACE = resultOf(call("api.nvim_create_namespace", "zigtidy"));

/** For each buffer that gets hints: the latest request about its text, and whether it is known to show none. */
class Followed extends Map<number, { latest?: Request; isClear: boolean }> {}

/** Starts or stops following a buffer, and gives whether its text is needed. */
export async function updateDiagnostics(request: Request, buffer: BufferFacts): Promise<boolean> {
  const { order, unused } = request.session.options.diagnostics;
  const followed = request.session.state(Followed);
  const isWanted = (order || unused) && isEditable(buffer);
  if (isWanted && !followed.has(buffer.id)) followed.set(buffer.id, { isClear: false });
  if (!isWanted && followed.delete(buffer.id))
    await request.run([clear(buffer.id)], [[call("api.nvim_buf_is_valid", buffer.id), true]]);
  return isWanted;
}

export async function refreshDiagnostics(request: Request): Promise<void> {
  const { id } = request.buffer;
  const followed = request.session.state(Followed);
  const state = followed.get(id);
  if (!state || (await waitsForInsert(request))) return;
  state.latest = request;
  await setTimeout(DELAY_MS);
  const isCurrent = (): boolean => followed.get(id)?.latest === request;
  if (!isCurrent()) return;
  const hints = await findHints(request).catch((error) =>
    error instanceof Refusal ? [] : Promise.reject(error),
  );
  if (!isCurrent()) return;
  state.latest = undefined;
  // Even an empty list makes Neovim 0.12 read the whole buffer.
  if (hints.length === 0 && state.isClear) return;
  const show = hints.length > 0 ? call("diagnostic.set", NAMESPACE, id, hints) : clear(id);
  if (await request.run([show], unchanged(request.buffer))) state.isClear = hints.length === 0;
}

export function forgetDiagnostics({ session }: Request, buffer: number): void {
  const state = session.state(Followed).get(buffer);
  if (state) state.latest = undefined;
}

function clear(buffer: number): Call {
  return call("diagnostic.reset", NAMESPACE, buffer);
}

/** Throws a `Refusal` only if there is nothing to say at all. Half-typed code is no news. */
async function findHints(request: Request): Promise<object[]> {
  const wanted = request.session.options.diagnostics;
  const [source, options] = [request.source(), request.importOptions()];
  const misplaced = wanted.order ? unlessRefused(() => findMisplaced(source, options), []) : [];
  const unused = wanted.unused
    ? await request.session.workspaces.withStd(request, (_, workspace) =>
        unlessRefused(() => findUnused(source, options, workspace), []),
      )
    : [];
  return [
    ...misplaced.map((found) => hint(source, found, "order", "is out of order")),
    ...(unused.length > 0 && (await isValid(source)) ? unused : []).map((found) => ({
      ...hint(source, found, "unused", "is unused"),
      // What Neovim's LSP client sets to dim unnecessary code.
      _tags: { unnecessary: true },
    })),
  ];
}

/** Parses the whole file, in turns, so that a save need not wait for it. */
async function isValid(source: Source): Promise<boolean> {
  try {
    for (const _ of checkSyntax(source)) await yieldToEventLoop();
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** In the shape that `vim.diagnostic` takes. */
function hint({ tokens }: Source, found: Import, code: string, complaint: string): object {
  const first = firstToken(found);
  const [lnum, end_lnum] = [tokens.row(first), tokens.row(found.last)];
  const [col, end_col] = [
    tokens.start(first) - tokens.lineStart(lnum),
    tokens.end(found.last) - tokens.lineStart(end_lnum),
  ];
  const message = `${decode(found.name)} ${complaint}`;
  return { lnum, col, end_lnum, end_col, code, message, severity: HINT, source: "zigtidy" };
}
