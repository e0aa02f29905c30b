import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { decode } from "../../analyzer/syntax/bytes";
import type { Moves } from "../../workspace/move/moves";
import { type Argument, asBytes, type Call, call, resultOf, windowsOf } from "../wire/calls";
import { type Editor, Observer } from "../wire/editor";
import type { Line } from "../wire/signatures";
import { asFound, type OpenFile, openFiles, renameCall, settleCalls } from "./buffers";
import type { Rename } from "./renames";

const linesOf = (id: number) => call("api.nvim_buf_get_lines", id, 0, -1, true);
const setLines = (id: number, lines: Argument<Line[]>): Call =>
  call("api.nvim_buf_set_lines", id, 0, -1, true, lines);

/**
 * Has the buffers follow the files that a file manager has moved, with their unsaved text. One that kept
 * its old name would write the old file again. Gives warnings of those that cannot follow.
 */
export async function followMoves(editor: Editor, moves: Moves, renames: Rename[]): Promise<string[]> {
  const open = await openFiles(new Observer(editor));
  const warnings: string[] = [];
  for (const old of open.filter(({ own }) => moves.isVacated(own))) {
    const to = moves.after(old.own);
    const successor = open.find(({ own }) => own === to);
    if (!successor) await rename(editor, old, to);
    else if (!(await handOver(editor, old, successor)))
      warnings.push(`${basename(to)} has other unsaved changes in the buffer of its old name`);
  }
  for (const { unsaved } of renames) {
    for (const [path, text] of unsaved) {
      const isDropped = moves.after(path) !== path && !open.some(({ own }) => own === path);
      if (isDropped) await restore(editor, moves.after(path), text);
    }
  }
  return warnings;
}

/** snacks.nvim leaves the buffers of a folder's files as they are. */
async function rename(editor: Editor, old: OpenFile, to: string): Promise<void> {
  const observer = new Observer(editor, asFound(old));
  await observer.run([renameCall(old.id, to), ...(await settleCalls(observer, old, to))]);
}

/** oil.nvim copies unsaved text to a new buffer, and keeps the old one too. False if both have their own. */
async function handOver(editor: Editor, old: OpenFile, successor: OpenFile): Promise<boolean> {
  const observer = new Observer(editor, [...asFound(old), ...asFound(successor)]);
  const [windows, oldLines, newLines] = await observer.run([
    windowsOf(old.id),
    linesOf(old.id),
    linesOf(successor.id),
  ]);
  const hasOwnText = old.isModified && !isDeepStrictEqual(oldLines, newLines);
  if (hasOwnText && (successor.isModified || !successor.isModifiable)) return false;
  await observer.run([
    ...(hasOwnText ? [setLines(successor.id, resultOf(linesOf(old.id)))] : []),
    ...windows.map((window) => call("api.nvim_win_set_buf", window, successor.id)),
    call("api.nvim_buf_delete", old.id, { force: true }),
  ]);
  return true;
}

/** snacks.nvim deletes a moved file's buffer by force. Its text is put back, unless the new one was edited. */
async function restore(editor: Editor, path: string, text: string): Promise<void> {
  const observer = new Observer(editor);
  const [id] = await observer.run([call("fn.bufadd", path)]);
  await observer.run([call("fn.bufload", id), call("fn.setbufvar", id, "&buflisted", 1)]);
  await observer.see([call("api.nvim_buf_get_changedtick", id)]);
  const [{ seq_last }, present] = await observer.run([call("fn.undotree", id), linesOf(id)]);
  const lines = text.split("\n");
  if (seq_last === 0 && !isDeepStrictEqual(present, lines.map(decode)))
    await observer.run([setLines(id, lines.map(asBytes))]);
}
