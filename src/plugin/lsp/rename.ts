import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Refusal } from "../../analyzer/refusal";
import { decode } from "../../analyzer/syntax/bytes";
import { type FileEdits, planMove } from "../../workspace/move/plan";
import { ownPath } from "../../workspace/project/links";
import { holdsStrings, openFiles } from "../move/buffers";
import type { Request } from "../request";
import { call, Level, say } from "../wire/calls";
import { Observer } from "../wire/editor";
import { type Question, toPosition } from "./protocol";

/** Any file can be embedded, and any folder can hold Zig. */
export const RENAME_FILTERS = [{ scheme: "file", pattern: { glob: "**/*" } }];

/** The edits that mend the paths to and in what a file manager is about to move: all of them, or none. */
export async function willRenameFiles(
  request: Request,
  question: Question,
  late: Promise<undefined>,
): Promise<object | undefined> {
  try {
    const edit = await Promise.race([workspaceEdit(request, question), late]);
    if (!edit) throw new Refusal("it takes longer than timeout_ms allows");
    return Object.keys(edit.changes).length > 0 ? edit : undefined;
  } catch (error) {
    // The file manager goes ahead all the same.
    if (error instanceof Refusal)
      await request.run([say(`imports not mended: ${error.message}`, Level.Warning)]);
    throw error;
  }
}

async function workspaceEdit(request: Request, { params, encoding }: Question): Promise<{ changes: object }> {
  const moves = (params.files ?? [])
    .filter(({ oldUri, newUri }) => oldUri.startsWith("file:") && newUri.startsWith("file:"))
    .map(({ oldUri, newUri }) => ({ from: pathOf(oldUri), to: pathOf(newUri) }));
  const editor = new Observer(request);
  const [current] = await editor.run([call<string>("fn.getcwd")]);
  const open = await openFiles(editor);
  const workspace = request.session.workspaces.open(request);
  const { files } = await planMove(moves, current, workspace);

  const changes: Record<string, object[]> = {};
  for (const file of files) {
    const { path, tokens, edits } = file;
    const buffer = open.find(({ real }) => real === path);
    if (buffer && !(buffer.isModifiable && (await request.run([], holdsStrings(buffer.id, file)))))
      throw new Refusal(`the buffer of ${basename(path)} is not modifiable, or differs from its file`);
    if (hasUncertainColumns(file)) throw new Refusal(`${basename(path)} is not UTF-8`);
    changes[pathToFileURL(buffer?.path ?? path).href] = edits.map(({ start, end, text }) => ({
      range: { start: toPosition(tokens, start, encoding), end: toPosition(tokens, end, encoding) },
      newText: decode(text),
    }));
  }
  return { changes };
}

function pathOf(uri: string): string {
  return ownPath(fileURLToPath(uri));
}

/** Neovim converts a file that is not UTF-8 as it loads it, which shifts what follows any byte but ASCII. */
function hasUncertainColumns({ tokens, edits }: FileEdits): boolean {
  const touched = edits.map(
    ({ start, end, text }) => tokens.text.slice(tokens.lineStart(tokens.rowAt(start)), end) + text,
  );
  return /[^\0-\x7f]/.test(touched.join("")) && !isUtf8(Buffer.from(tokens.text, "latin1"));
}
