/**
 * Renames by a file manager. It may ask before, tell afterwards, or do both, and it may not wait for the
 * answer. So the answer has only the edits that are safe to give early, and all is planned again once the
 * files have moved.
 */
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { Refusal } from "../../analyzer/refusal";
import { ownPath } from "../../workspace/files/links";
import { compose, isMade, isTaken, type Move, Moves } from "../../workspace/move/moves";
import type { Question } from "../lsp/protocol";
import type { Request } from "../request";
import { call, Level, resultOf, say } from "../wire/calls";
import { Observer, Outdated } from "../wire/editor";
import { followMoves } from "./follow";
import { countOf, describeLeftovers, quickfixCalls } from "./leftovers";
import { type Rename, Renames } from "./renames";
import { planWorkspaceEdit } from "./workspace-edit";

/** Any file can be embedded, and any folder can hold Zig. */
const filters = [{ scheme: "file", pattern: { glob: "**/*" } }];

/** The server's `workspace.fileOperations`. */
export const FILE_OPERATIONS = { willRename: { filters }, didRename: { filters } };

/** How the host has the shim send the buffers' present texts. */
const TEXTS = "zigtidy/texts";

export const RENAME_METHODS = [
  ["workspace/willRenameFiles", willRenameFiles],
  ["workspace/didRenameFiles", didRenameFiles],
  [TEXTS, async (request: Request) => request.session.state(Renames).onTexts?.(request)],
] as const;

/** How often the edits are planned anew when typing or another rename outdates them. */
const MAX_TRIES = 10;

/** The edits to the files that stay where they are: all of them, or none. */
async function willRenameFiles(
  request: Request,
  question: Question,
  late: Promise<undefined>,
): Promise<object | undefined> {
  request.outlastWait();
  const renames = request.session.state(Renames);
  const isBehind = renames.isBehind();
  const rename = renames.announce(movesOf(question));
  for (const [path, text] of request.texts)
    if (path !== request.buffer.path || request.buffer.isModified) rename.unsaved.set(ownPath(path), text);
  try {
    // The edits for an earlier rename come first, and this one is then mended along with it.
    if (isBehind) return undefined;
    const moves = new Moves(rename.moves);
    const edit = await Promise.race([planWorkspaceEdit(request, moves, question.encoding), late]);
    if (!edit) return undefined;
    renames.remember(moves, edit.files);
    const isAnswered = edit.files.length > 0;
    rename.ifNotMoved = isAnswered ? "undo the edits to the paths that name it" : undefined;
    return isAnswered ? { changes: edit.changes } : undefined;
  } catch (error) {
    // Once the files have moved, the next plan tells what is still wrong.
    if (error instanceof Refusal && !rename.moves.some(isMade)) await warn(request, error);
    throw error;
  } finally {
    renames.startWaiting(rename);
    mendPending(request, question).catch(console.error);
  }
}

async function didRenameFiles(request: Request, question: Question): Promise<undefined> {
  request.outlastWait();
  request.session.state(Renames).announce(movesOf(question)).isReported = true;
  await mendPending(request, question);
}

/** Ends when no rename is left to mend. */
function mendPending(request: Request, question: Question): Promise<void> {
  const renames = request.session.state(Renames);
  return renames.drain(async (batch) => {
    for (let tries = 1; renames.isCurrent(batch); tries++) {
      try {
        await mend(request, batch, question);
        return true;
      } catch (error) {
        if (error instanceof Outdated && tries < MAX_TRIES) continue;
        if (!(error instanceof Refusal || error instanceof Outdated)) throw error;
        await warn(request, error instanceof Refusal ? error : new Refusal("the buffers keep changing"));
        return true;
      }
    }
    return false;
  });
}

/** Throws `Outdated` if a buffer has changed or another rename has come meanwhile. */
async function mend(request: Request, batch: Rename[], { encoding }: Question): Promise<void> {
  const renames = request.session.state(Renames);
  const made = batch
    .map(({ moves, isReported }) => moves.filter((move) => isReported || isMade(move)))
    .reduce(compose)
    // snacks.nvim also reports a rename that has failed.
    .filter(({ to }) => isTaken(to));
  const moves = new Moves(made, true);
  const failures = batch.flatMap(({ moves: asked, ifNotMoved }) => {
    const failed = asked.find(({ from }) => isTaken(from) && moves.after(from) === from);
    return failed && ifNotMoved ? [`${basename(failed.from)} was not moved: ${ifNotMoved}`] : [];
  });
  const editor = new Observer(request);
  const warnings = [...failures, ...(await followMoves(editor, moves, batch))];

  const edit = await planWorkspaceEdit(await withPresentTexts(request, encoding), moves, encoding);
  if (!renames.isCurrent(batch)) throw new Outdated();
  const { changes, files, guard, leftovers } = edit;
  const summary = `mended imports in ${countOf(files.length, "buffer")}; :wall writes them`;
  const calls = [call("lsp.util.apply_workspace_edit", { changes }, encoding), say(summary, Level.Info)];
  if (leftovers.length > 0) warnings.push(describeLeftovers(leftovers));
  await new Observer(request, guard).run([
    ...(files.length > 0 ? calls : []),
    ...quickfixCalls(leftovers),
    ...warnings.map((warning) => say(warning, Level.Warning)),
  ]);
  renames.remember(moves, files);
}

/** Texts come only with a request, so this has the shim make one. */
async function withPresentTexts(request: Request, encoding: Question["encoding"]): Promise<Request> {
  const sent = new Promise<Request>((resolve) => {
    request.session.state(Renames).onTexts = resolve;
  });
  const question: Question = { method: TEXTS, encoding, params: {} };
  await request.run([call("zigtidy.request.ask", "lsp", question, resultOf(call("fn.bufnr")))]);
  const present = await sent;
  present.outlastWait();
  return present;
}

async function warn(request: Request, { message }: Refusal): Promise<void> {
  await request.run([say(`imports not mended: ${message}`, Level.Warning)]);
}

function movesOf({ params }: Question): Move[] {
  return (params.files ?? []).flatMap(({ oldUri, newUri }) => {
    try {
      return [{ from: ownPath(fileURLToPath(oldUri)), to: ownPath(fileURLToPath(newUri)) }];
    } catch {
      // It is no local file.
      return [];
    }
  });
}
