import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { Refusal } from "../../analyzer/refusal";
import { decode } from "../../analyzer/syntax/bytes";
import type { Leftover } from "../../workspace/move/leftover";
import type { Moves } from "../../workspace/move/moves";
import { type FileEdits, planMove } from "../../workspace/move/plan";
import { type Encoding, toPosition } from "../lsp/protocol";
import type { Request } from "../request";
import { call, type Guard } from "../wire/calls";
import { Observer, Outdated } from "../wire/editor";
import { holdsStrings, openFiles } from "./buffers";
import { Renames } from "./renames";

interface WorkspaceEdit {
  files: FileEdits[];
  /** Their edits, as LSP has them. */
  changes: Record<string, object[]>;
  /** That the buffers among them still hold the strings. */
  guard: Guard;
  leftovers: Leftover[];
}

/**
 * The edits for a file manager's moves, less those to a file that is yet to move: a file manager drops
 * such a buffer, or keeps it under its old name. Throws a `Refusal` unless all of them can be made.
 */
export async function planWorkspaceEdit(
  request: Request,
  moves: Moves,
  encoding: Encoding,
): Promise<WorkspaceEdit> {
  const editor = new Observer(request);
  const [current] = await editor.run([call("fn.getcwd")]);
  const workspace = request.session.workspaces.open(request);
  const renames = request.session.state(Renames);
  const plan = await planMove(moves, current, workspace, (path, text) => renames.isMended(moves, path, text));
  const open = await openFiles(editor);

  const edit: WorkspaceEdit = { files: [], changes: {}, guard: [], leftovers: plan.leftovers };
  for (const file of plan.files) {
    const { path, tokens, edits } = file;
    const buffer = open.find(({ real }) => real === path);
    const strings = buffer ? holdsStrings(buffer.id, file) : [];
    if (buffer && !(buffer.isModifiable && (await request.run([], strings)))) {
      if (buffer.isModifiable && buffer.isModified) throw new Outdated();
      throw new Refusal(`the buffer of ${basename(path)} is not modifiable, or differs from its file`);
    }
    if (hasUncertainColumns(file)) throw new Refusal(`${basename(path)} is not UTF-8`);
    const before = moves.before(path);
    // A buffer may keep the old name for a while after its file has moved.
    const isLagging = !buffer && moves.isVacated(before) && open.some(({ own }) => own === before);
    if (moves.after(before) !== path || isLagging) continue;
    edit.files.push(file);
    edit.guard.push(...strings);
    edit.changes[pathToFileURL(buffer?.path ?? path).href] = edits.map(({ start, end, text }) => ({
      range: { start: toPosition(tokens, start, encoding), end: toPosition(tokens, end, encoding) },
      newText: decode(text),
    }));
  }
  return edit;
}

/** Neovim converts a file that is not UTF-8 as it loads it, which shifts what follows any byte but ASCII. */
function hasUncertainColumns({ tokens, edits }: FileEdits): boolean {
  const touched = edits.map(
    ({ start, end, text }) => tokens.text.slice(tokens.lineStart(tokens.rowAt(start)), end) + text,
  );
  return /[^\0-\x7f]/.test(touched.join("")) && !isUtf8(Buffer.from(tokens.text, "latin1"));
}
