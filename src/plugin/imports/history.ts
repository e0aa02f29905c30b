/** What a save must know of a buffer's past: its text when last read or written, and what has been undone. */
import { readFileSync } from "node:fs";
import { refuseOversize } from "../../analyzer/limits";
import { statFile } from "../../workspace/files/disk";
import { decodeFile } from "../../workspace/files/text-file";
import type { Request } from "../request";
import { call } from "../wire/calls";
import { Observer } from "../wire/editor";

/** By buffer. */
class Histories {
  readonly savedTexts = new Map<number, string>();
  /** The undo numbers of our own edits. */
  readonly ownEdits = new Map<number, Set<number>>();
}

/** The buffer's text when it was last read or written. A host that was not there then goes by the disk. */
export function savedText({ session, buffer }: Request): string {
  const known = session.state(Histories).savedTexts.get(buffer.id);
  if (known !== undefined) return known;
  const stats = statFile(buffer.path);
  if (!stats) return "";
  refuseOversize(stats.size);
  return decodeFile(readFileSync(buffer.path)).text.replace(/\r$/gm, "");
}

/**
 * Whether the user has undone past a write, or past an edit of ours. Organizing would then bury what there is
 * to redo and, with autosave, take back each undo. After one `u` for a slip, neither is so.
 */
export async function wouldFightUndo(request: Request): Promise<boolean> {
  const { id } = request.buffer;
  const [tree] = await new Observer(request).run([call("fn.undotree", id)]);
  const ownEdits = request.session.state(Histories).ownEdits.get(id);
  // `branches` grows as it is walked.
  const branches = [tree.entries];
  for (const branch of branches) {
    for (const { seq, save, alt } of branch) {
      if (seq > tree.seq_cur && (save || ownEdits?.has(seq))) return true;
      if (alt) branches.push(alt);
    }
  }
  return false;
}

/** A buffer was read, written, or given its filetype. Only with `isRead` can 'modified' be out of date. */
export function noteSaved({ session, buffer, texts }: Request, { isRead }: { isRead?: boolean }): void {
  const text = buffer.path ? texts.get(buffer.path) : "";
  if (text !== undefined && (isRead || !buffer.isModified))
    session.state(Histories).savedTexts.set(buffer.id, text);
}

export function noteOwnEdit({ session, buffer }: Request, undoNumber: number): void {
  const { ownEdits } = session.state(Histories);
  ownEdits.set(buffer.id, (ownEdits.get(buffer.id) ?? new Set<number>()).add(undoNumber));
}

export function forgetHistory({ session }: Request, buffer: number): void {
  const { savedTexts, ownEdits } = session.state(Histories);
  savedTexts.delete(buffer);
  ownEdits.delete(buffer);
}
