import { existsSync, lstatSync, statSync } from "node:fs";
import { basename, extname, join, relative, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Refusal } from "../../analyzer/refusal";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { describeError, isWithin, realPath } from "../../workspace/files/disk";
import { ownPath } from "../../workspace/files/links";
import { DiskMove } from "../../workspace/move/commit";
import type { Leftover } from "../../workspace/move/leftover";
import { isRespelling, isTaken, type Move, Moves } from "../../workspace/move/moves";
import { type FileEdits, planMove } from "../../workspace/move/plan";
import { Notice, type Request } from "../request";
import { type Call, call, type Guard, Level, say } from "../wire/calls";
import { Observer, Outdated } from "../wire/editor";
import {
  asFound,
  editCalls,
  holdsStrings,
  type OpenFile,
  openFiles,
  renameCall,
  settleCalls,
} from "./buffers";
import { countLeftovers, countOf, quickfixCalls, refuseEscapes } from "./leftovers";

/** The share of `timeout_ms` for which the editor waits. A move that takes longer goes on without it. */
const TIME_SHARE = 0.5;

interface Prepared {
  move: Move;
  moved: OpenFile;
  files: FileEdits[];
  leftovers: Leftover[];
  /** Those with no unsaved changes. */
  onDisk: FileEdits[];
  /** The buffers of all of them. */
  buffers: OpenFile[];
  /** The edits to the buffers that have unsaved changes. */
  edits: Call[];
  /** That those edits are still to be made. */
  strings: Guard;
  guard: Guard;
}

export async function moveFileCommand(
  request: Request,
  { argument = "", bang = false }: { argument?: string; bang?: boolean },
): Promise<void> {
  const late = setTimeout(request.session.options.timeout_ms * TIME_SHARE, true, { ref: false });
  /** Lets the editor go on if some work is slow. Throws once it is done if the editor had given up. */
  const awaited = async <T>(work: Promise<T>): Promise<T> => {
    const isLate = await Promise.race([work.then(() => false), late]);
    const [answer] = await Promise.allSettled([isLate && request.answer(), work]);
    if (answer.status === "rejected") throw answer.reason;
    return work;
  };
  const editor = new Observer(request);
  const [current] = await editor.run([call("fn.getcwd", request.view.window)]);
  // Renaming makes Neovim forget that the file has changed under unsaved text, so it is to warn of that now.
  if (request.buffer.isModified)
    await editor.run([call("api.nvim_cmd", { cmd: "checktime", args: [`${request.buffer.id}`] }, {})]);
  const open = await openFiles(editor);
  let disk: DiskMove | undefined;
  try {
    const prepared = await awaited(prepare(request, moveOf(request, argument, current, open), current, open));
    if (!bang) refuseEscapes(prepared.leftovers);
    // From here on the shim gives the host time to undo its work, should it have to stop it.
    await editor.run([call("zigtidy.host.count_writing", 1)]);
    disk = new DiskMove(prepared.move);
    await awaited(disk.stage(prepared.onDisk));
    await commit(request, prepared, disk, current);
    disk.finish();
  } catch (error) {
    throw explained(error, disk?.undo() ?? []);
  } finally {
    request.outlastWait();
    if (disk) await request.run([call("zigtidy.host.count_writing", -1)]);
  }
}

/** Throws unless the argument is a free name for the buffer's file, or a folder that has one. */
function moveOf({ buffer }: Request, argument: string, current: string, open: OpenFile[]): Move {
  if (!buffer.isOrdinary || !buffer.path) throw new Notice("this buffer has no file");
  const from = ownPath(buffer.path);
  const given = resolve(current, argument);
  const isFolder = /[/\\]$/.test(argument) || (existsSync(given) && statSync(given).isDirectory());
  const to = ownPath(isFolder ? join(given, basename(from)) : given);
  if (to === from) throw new Notice("the file is there already");
  if (isTaken(from) && !lstatSync(from).isFile()) throw new Refusal("it is a link, or no regular file");
  if (isTaken(to) && !isRespelling({ from, to })) throw new Refusal(`${basename(to)} exists`);
  if (open.some(({ own }) => own === to)) throw new Refusal(`a buffer has the name ${basename(to)}`);
  if (isFilePath(from) && extname(from) !== extname(to))
    throw new Refusal(`the name must end in ${extname(from)}`);
  return { from, to };
}

async function prepare(request: Request, move: Move, current: string, open: OpenFile[]): Promise<Prepared> {
  const moved = open.find(({ id }) => id === request.buffer.id);
  if (moved?.tick !== request.buffer.tick) throw new Outdated();
  if (!moved.isModified) request.texts.delete(moved.path);
  const workspace = request.session.workspaces.open(request);
  const { files, links, leftovers } = await planMove(new Moves([move]), current, workspace);
  const link = links.find((path) => realPath(path) === move.from);
  if (link) throw new Refusal(`${relative(current, link)} is a link to it`);

  const prepared: Prepared = {
    move,
    moved,
    files,
    leftovers,
    onDisk: files.filter(({ path }) => !workspace.unsaved.has(path)),
    buffers: [],
    edits: [],
    strings: [],
    guard: asFound(moved),
  };
  // Under 'fileignorecase', a name that differs only in case finds the moved buffer itself.
  if (move.to.toLowerCase() !== move.from.toLowerCase())
    prepared.guard.push([call("fn.bufloaded", move.to), 0]);
  for (const file of files) {
    for (const buffer of open.filter(({ real }) => real === file.path)) {
      if (buffer.isModified !== workspace.unsaved.has(file.path)) throw new Outdated();
      prepared.buffers.push(buffer);
      prepared.guard.push(...asFound(buffer));
      if (!buffer.isModified) continue;
      prepared.edits.push(...editCalls(buffer, file));
      prepared.strings.push(...holdsStrings(buffer.id, file));
    }
  }
  return prepared;
}

/** The disk goes first, since it can be put back. */
async function commit(request: Request, prepared: Prepared, disk: DiskMove, current: string): Promise<void> {
  const { move, moved, buffers, edits, strings, guard, leftovers } = prepared;
  const editor = new Observer(request, [...guard, ...strings]);
  const saved = buffers.filter(({ isModified }) => !isModified);
  const rest = [
    ...(await settleCalls(editor, moved, move.to, saved)),
    ...quickfixCalls(leftovers),
    say(summary(prepared, current), leftovers.length > 0 ? Level.Warning : Level.Info),
  ];
  disk.commit();
  try {
    await editor.run([renameCall(moved.id, move.to), ...edits, ...rest]);
  } catch (error) {
    if (error instanceof Outdated) throw error;
    // One of the user's autocommands has failed. If the buffer has its new name, the move stands.
    const [name = moved.path] = (await request.run([call("api.nvim_buf_get_name", moved.id)])) ?? [];
    const reason = describeError(error).split("\n")[0] ?? "";
    if (name === moved.path) throw new Refusal(reason);
    await request.run(edits, strings).catch(console.error);
    await request.run([...rest, say(reason, Level.Warning)]).catch(console.error);
  }
}

function summary({ move, files, buffers, leftovers }: Prepared, current: string): string {
  const unsaved = buffers.filter(({ isModified }) => isModified).length;
  const name = isWithin(move.to, current) ? relative(current, move.to) : move.to;
  const mended = files.length > 0 ? `; mended ${countOf(files.length, "file")}` : "";
  const left = leftovers.length > 0 ? `; ${countLeftovers(leftovers)}` : "";
  return `moved to ${name}${mended}${unsaved > 0 ? `, ${unsaved} still unsaved` : ""}${left}`;
}

function explained(error: unknown, stuck: string[]): unknown {
  if (!(error instanceof Refusal || error instanceof Outdated)) return error;
  const reason =
    error instanceof Outdated ? "a buffer changed meanwhile, or the editor stopped waiting" : error.message;
  return new Refusal(
    `not moved: ${reason}${stuck.length > 0 ? `; could not put back ${stuck.join(", ")}` : ""}`,
  );
}
