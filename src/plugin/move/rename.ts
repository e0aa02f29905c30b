import { isUtf8 } from "node:buffer";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Refusal } from "../../analyzer/refusal";
import { decode } from "../../analyzer/syntax/bytes";
import { ownPath } from "../../workspace/files/links";
import { isMade, type Move } from "../../workspace/move/moves";
import { type FileEdits, planMove } from "../../workspace/move/plan";
import { type Question, toPosition } from "../lsp/protocol";
import type { Request } from "../request";
import { ask, call, type Guard, Level, say } from "../wire/calls";
import { Observer } from "../wire/editor";
import { holdsStrings, openFiles } from "./buffers";

/** Any file can be embedded, and any folder can hold Zig. */
const filters = [{ scheme: "file", pattern: { glob: "**/*" } }];

/** The server's `workspace.fileOperations`. */
export const FILE_OPERATIONS = { willRename: { filters } };

export const RENAME_METHODS = [["workspace/willRenameFiles", willRenameFiles]] as const;

/** Until the server takes `FILE_OPERATIONS`. */
export const RENAME_FILTERS = filters;

/** How long a file manager that got no edits is given to make its moves, and how often that is looked at. */
const MOVE_WAIT_MS = 10_000;
const POLL_MS = 50;

interface Renaming extends Question {
  /** The file manager could not wait and has made the moves, so the edits are ours to make. */
  isOverdue?: true;
}

interface Mending {
  changes: Record<string, object[]>;
  /** That the buffers among them still hold the strings. */
  guard: Guard;
}

/** The edits that mend the paths to and in what a file manager is about to move: all of them, or none. */
export async function willRenameFiles(
  request: Request,
  question: Renaming,
  late: Promise<undefined>,
): Promise<object | undefined> {
  request.outlastWait();
  try {
    const planned = plan(request, question);
    if (question.isOverdue) return void (await mend(request, await planned, question));
    const mending = await Promise.race([planned, late]);
    if (!mending) return void askOnceMoved(request, question).catch(console.error);
    return Object.keys(mending.changes).length > 0 ? { changes: mending.changes } : undefined;
  } catch (error) {
    if (error instanceof Refusal) await warn(request, error.message);
    throw error;
  }
}

/** The file manager goes ahead with no edits. It renames buffers too, so the rest takes a new request. */
async function askOnceMoved(request: Request, question: Question): Promise<void> {
  const moves = movesOf(question);
  const deadline = performance.now() + MOVE_WAIT_MS;
  while (!moves.every(isMade)) {
    if (performance.now() > deadline) return warn(request, "it takes longer than timeout_ms allows");
    await setTimeout(POLL_MS, undefined, { ref: false });
  }
  const again: Renaming = { ...question, isOverdue: true };
  const [buffer] = await new Observer(request).run([call<number>("fn.bufnr")]);
  await request.run([ask("lsp", again, buffer)]);
}

async function mend(request: Request, { changes, guard }: Mending, { encoding }: Question): Promise<void> {
  const count = Object.keys(changes).length;
  if (count === 0) return;
  const summary = `mended imports in ${count} buffer${count > 1 ? "s" : ""}; :wall writes them`;
  const calls = [call("lsp.util.apply_workspace_edit", { changes }, encoding), say(summary, Level.Info)];
  if (!(await request.run(calls, guard))) throw new Refusal("a buffer changed meanwhile");
}

async function warn(request: Request, reason: string): Promise<void> {
  await request.run([say(`imports not mended: ${reason}`, Level.Warning)]);
}

function movesOf({ params }: Question): Move[] {
  return (params.files ?? [])
    .filter(({ oldUri, newUri }) => oldUri.startsWith("file:") && newUri.startsWith("file:"))
    .map(({ oldUri, newUri }) => ({ from: pathOf(oldUri), to: pathOf(newUri) }));
}

async function plan(request: Request, question: Question): Promise<Mending> {
  const { encoding } = question;
  const editor = new Observer(request);
  const [current] = await editor.run([call<string>("fn.getcwd")]);
  const open = await openFiles(editor);
  const workspace = request.session.workspaces.open(request);
  const { files } = await planMove(movesOf(question), current, workspace);

  const { changes, guard }: Mending = { changes: {}, guard: [] };
  for (const file of files) {
    const { path, tokens, edits } = file;
    const buffer = open.find(({ real }) => real === path);
    const strings = buffer ? holdsStrings(buffer.id, file) : [];
    guard.push(...strings);
    if (buffer && !(buffer.isModifiable && (await request.run([], strings))))
      throw new Refusal(`the buffer of ${basename(path)} is not modifiable, or differs from its file`);
    if (hasUncertainColumns(file)) throw new Refusal(`${basename(path)} is not UTF-8`);
    changes[pathToFileURL(buffer?.path ?? path).href] = edits.map(({ start, end, text }) => ({
      range: { start: toPosition(tokens, start, encoding), end: toPosition(tokens, end, encoding) },
      newText: decode(text),
    }));
  }
  return { changes, guard };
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
