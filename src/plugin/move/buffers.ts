import { Refusal } from "../../analyzer/refusal";
import { realPath } from "../../workspace/files/disk";
import { ownPath } from "../../workspace/files/links";
import { isTaken } from "../../workspace/move/moves";
import type { FileEdits } from "../../workspace/move/plan";
import {
  asBytes,
  type Call,
  call,
  describe,
  type Guard,
  inBuffer,
  option,
  resultOf,
  running,
} from "../wire/calls";
import type { Observer } from "../wire/editor";
import type { BufferFacts } from "../wire/facts";
import type { Command, TextRange } from "../wire/signatures";

export interface OpenFile extends BufferFacts {
  own: string;
  real: string;
}

const GROUP = "zigtidy.move";

/** The loaded buffers that stand for files. */
export async function openFiles(editor: Observer): Promise<OpenFile[]> {
  const [ids] = await editor.run([call("api.nvim_list_bufs")]);
  const described = await editor.run(ids.map(describe));
  const files = described.flatMap((buffer) => (buffer?.isOrdinary && buffer.path ? [buffer] : []));
  return files.map((file) => ({ ...file, own: ownPath(file.path), real: realPath(file.path) }));
}

/** That a buffer is as it was found: neither edited, written nor renamed. */
export function asFound({ id, tick, path, isModified }: OpenFile): Guard {
  return [
    [call("api.nvim_buf_get_changedtick", id), tick],
    [call("api.nvim_buf_get_name", id), path],
    [option("modified", { buf: id }), isModified],
  ];
}

/** That a buffer has the strings that some edits replace, in their places. */
export function holdsStrings(id: number, file: FileEdits): Guard {
  return file.edits.map(({ start, end }) => [
    call("api.nvim_buf_get_text", id, ...rangeOf(file, start - 1, end + 1), {}),
    [asBytes(file.tokens.text.slice(start - 1, end + 1))],
  ]);
}

/** Makes the edits in a buffer, as one undo step. */
export function editCalls({ id, isModifiable, path }: OpenFile, file: FileEdits): Call[] {
  if (!isModifiable) throw new Refusal(`${path} has unsaved changes, and is not modifiable`);
  // Setting 'undolevels' closes an undo step.
  const closeUndoStep = inBuffer(id, [
    call("api.nvim_set_option_value", "undolevels", resultOf(option("undolevels", { buf: id })), { buf: id }),
  ]);
  const edits = file.edits.map(({ start, end, text }) =>
    call("api.nvim_buf_set_text", id, ...rangeOf(file, start, end), [asBytes(text)]),
  );
  return [closeUndoStep, ...edits.reverse(), closeUndoStep];
}

/** `:file`, which keeps the text, the marks and the undo history. */
export function renameCall(id: number, path: string): Call {
  const how = { args: [path], magic: { file: false, bar: false }, mods: { keepalt: true, silent: true } };
  return inBuffer(id, [call("api.nvim_cmd", { cmd: "file", ...how }, {})]);
}

/** What `:file` leaves undone, and a reload of the buffers whose files were mended. */
export async function settleCalls(
  editor: Observer,
  { id, path, isModified }: OpenFile,
  to: string,
  mended: OpenFile[] = [],
): Promise<Call[]> {
  const [groups, ignoresCase] = await editor.run([
    call("fn.getcompletion", "", "augroup"),
    option("fileignorecase"),
  ]);
  // Neovim also takes two names for one buffer if the disk has them for one file.
  const isSameName =
    path.toLowerCase() === to.toLowerCase() && (ignoresCase || (isTaken(path) && isTaken(to)));
  const on = (event: string, buffer: number, calls: Call[]): Call =>
    call("api.nvim_create_autocmd", event, { group: GROUP, buffer, callback: running(calls) });
  const quietly = (command: Command): Call =>
    call("api.nvim_cmd", { ...command, mods: { emsg_silent: true, silent: true } }, {});
  const stale = new Set([...mended.map((buffer) => buffer.id), ...(isModified ? [] : [id])]);
  const own = { group: GROUP, pattern: GROUP };
  const write = inBuffer(id, [quietly({ cmd: "write", bang: true })]);
  const now = Date.now() / 1000;
  return [
    call("api.nvim_create_augroup", GROUP, {}),
    // Neovim takes the file for another's until the buffer is written, so a write is made that does nothing.
    on("BufWriteCmd", id, []),
    // From within the same event, so that where that is not fired, as under `:noautocmd`, nothing is really written.
    call("api.nvim_create_autocmd", "BufWriteCmd", { ...own, nested: true, callback: running([write]) }),
    call("api.nvim_exec_autocmds", "BufWriteCmd", { ...own, modeline: false }),
    call("api.nvim_create_augroup", GROUP, {}),
    // Its LSP client tells servers of a new name only after a write.
    ...groups
      .filter((group) => new RegExp(`lsp[._]b_${id}_save$`).test(group))
      .map((group) => call("api.nvim_exec_autocmds", "BufWritePost", { group, buffer: id, modeline: false })),
    // With the name it took the file's time stamp, and would see no reason to read it.
    ...(isModified ? [] : [call("uv.fs_utime", to, now, now)]),
    ...[...stale].flatMap((buffer) => [
      // Or it would ask, where 'autoread' is off.
      on("FileChangedShell", buffer, [call("api.nvim_set_vvar", "fcs_choice", "reload")]),
      quietly({ cmd: "checktime", args: [`${buffer}`] }),
    ]),
    call("api.nvim_del_augroup_by_name", GROUP),
    // It keeps the old name as an empty buffer.
    ...(isSameName ? [] : [call("api.nvim_buf_delete", resultOf(call("fn.bufadd", path)), {})]),
  ];
}

function rangeOf({ tokens }: FileEdits, start: number, end: number): TextRange {
  const row = tokens.rowAt(start);
  return [row, start - tokens.lineStart(row), row, end - tokens.lineStart(row)];
}
