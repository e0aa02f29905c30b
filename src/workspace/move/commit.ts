import * as fs from "node:fs";
import { basename, dirname } from "node:path";
import { Refusal } from "../../analyzer/refusal";
import { applyEdits } from "../../analyzer/syntax/edits";
import { describeError } from "../files/disk";
import { replaceFile, type StagedFile, stageFile } from "../files/replace-file";
import { decodeFile } from "../files/text-file";
import { yieldToEventLoop } from "../yield";
import { isTaken, type Move } from "./moves";
import type { FileEdits } from "./plan";

interface Staged extends StagedFile {
  path: string;
  old: Buffer;
  mended: Buffer;
}

/** The part of a move that is on disk. All that is slow comes first, and changes none of the user's files. */
export class DiskMove {
  private readonly staged: Staged[] = [];
  private readonly undoings: [path: string, undo: () => void][] = [];

  async stage(files: FileEdits[]): Promise<void> {
    process.once("exit", this.discard);
    for (const { path, tokens, edits } of files) {
      await yieldToEventLoop();
      attempt(path, () => {
        const old = fs.readFileSync(path);
        const { text, restore } = decodeFile(old);
        if (text !== tokens.text) throw new Error("it changed meanwhile");
        const mended = restore(applyEdits(text, edits));
        this.staged.push({ ...stageFile(path, old, mended), path, old, mended });
      });
    }
  }

  /** Throws a `Refusal` at the first step that fails, which leaves the earlier ones for `undo`. */
  commit({ from, to }: Move): void {
    attempt(to, () => this.makeFolder(dirname(to)));
    for (const { path, old, mended, commit } of this.staged)
      this.step(path, commit, () => replaceFile(path, mended, old));
    this.discard();
    if (isTaken(from))
      this.step(
        to,
        () => rename({ from, to }),
        () => rename({ from: to, to: from }),
      );
  }

  /** Gives the files that could not be put back. */
  undo(): string[] {
    this.discard();
    return this.undoings
      .splice(0)
      .reverse()
      .flatMap(([path, undo]) => {
        try {
          undo();
          return [];
        } catch {
          return [path];
        }
      });
  }

  private readonly discard = (): void => {
    process.off("exit", this.discard);
    for (const { discard } of this.staged) discard();
  };

  private makeFolder(folder: string): void {
    if (isTaken(folder)) return;
    this.makeFolder(dirname(folder));
    this.step(
      folder,
      () => fs.mkdirSync(folder),
      () => fs.rmdirSync(folder),
    );
  }

  private step(path: string, act: () => void, undo: () => void): void {
    attempt(path, act);
    this.undoings.push([path, undo]);
  }
}

/** Whether two names differ only in case, on a file system that takes them for one. */
export function isRespelling({ from, to }: Move): boolean {
  if (from.toLowerCase() !== to.toLowerCase() || !isTaken(from) || !isTaken(to)) return false;
  return dirname(from) === dirname(to) && !fs.readdirSync(dirname(to)).includes(basename(to));
}

/** The name is claimed first, since a plain rename would replace a file that has come since it was found free. */
function rename({ from, to }: Move): void {
  const isClaimed = !isRespelling({ from, to });
  if (isClaimed) fs.closeSync(fs.openSync(to, "wx"));
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (isClaimed) fs.rmSync(to);
    throw error;
  }
}

function attempt(path: string, act: () => void): void {
  try {
    act();
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`${basename(path)}: ${describeError(error)}`);
  }
}
