import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { Refusal } from "../../analyzer/refusal";
import { applyEdits } from "../../analyzer/syntax/edits";
import { describeError } from "../files/disk";
import { commitFile, replaceFile, stageFile } from "../files/replace-file";
import { decodeFile } from "../files/text-file";
import { yieldToEventLoop } from "../yield";
import { isRespelling, isTaken, type Move, reverse } from "./moves";
import type { FileEdits } from "./plan";

/** One content of a file, and the copy of it in the staging folder. */
interface Version {
  bytes: Buffer;
  staged: string;
}

/**
 * The part of a move that is on disk. All that is slow comes first, and writes only to one staging
 * folder. The rest is renames, with no pause between them. Until `finish`, an exit undoes it all.
 */
export class DiskMove {
  private folder: string | undefined;
  private readonly files: { path: string; old: Version; mended: Version }[] = [];
  private readonly undoings: [path: string, undo: () => void][] = [];

  constructor(private readonly move: Move) {}

  async stage(files: FileEdits[]): Promise<void> {
    // The node provider's host would die of the signal, with no `exit` event.
    process.on("exit", this.undo).on("SIGTERM", this.exit);
    // The moved file goes last, so that a move that was killed halfway can simply be made again.
    const isMoved = ({ path }: FileEdits): number => Number(path === this.move.from);
    for (const file of files.toSorted((a, b) => isMoved(a) - isMoved(b))) {
      await yieldToEventLoop();
      attempt(file.path, () => this.stageOne(file));
    }
  }

  /** Throws a `Refusal` at the first step that fails, which leaves the earlier ones for `undo`. */
  commit(): void {
    const { from, to } = this.move;
    attempt(to, () => this.makeFolder(dirname(to)));
    for (const { path, old, mended } of this.files)
      this.step(
        path,
        () => swap(path, old, mended),
        () => swap(path, mended, old),
      );
    for (const hop of isTaken(from) ? hopsOf(this.move) : [])
      this.step(
        to,
        () => rename(hop),
        () => rename(reverse(hop)),
      );
  }

  /** What is done stays. */
  finish(): void {
    process.off("exit", this.undo).off("SIGTERM", this.exit);
    this.undoings.length = 0;
    if (this.folder) fs.rmSync(this.folder, { recursive: true, force: true });
  }

  /** Gives the files that could not be put back. */
  readonly undo = (): string[] => {
    const stuck: string[] = [];
    for (const [path, undo] of this.undoings.toReversed()) {
      try {
        undo();
      } catch {
        stuck.push(path);
      }
    }
    this.finish();
    return stuck;
  };

  private readonly exit = (): void => process.exit();

  private stageOne({ path, tokens, edits }: FileEdits): void {
    const bytes = fs.readFileSync(path);
    const { text, restore } = decodeFile(bytes);
    if (text !== tokens.text) throw new Error("it changed meanwhile");
    this.folder ??= fs.mkdtempSync(join(dirname(path), ".zigtidy-move-"));
    const name = join(this.folder, `${this.files.length}`);
    const old = { bytes, staged: `${name}.old` };
    const mended = { bytes: restore(applyEdits(text, edits)), staged: `${name}.new` };
    stageFile(path, mended.bytes, mended.staged);
    this.files.push({ path, old, mended });
    try {
      fs.linkSync(path, old.staged);
    } catch {
      // Without hard links, undoing is only slower.
    }
  }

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

function swap(path: string, present: Version, next: Version): void {
  try {
    commitFile(path, present.bytes, next.staged);
  } catch {
    // The copy is missing, or on another file system. Any other fault comes again.
    replaceFile(path, present.bytes, next.bytes);
  }
}

/** Asked to change only the case of a name, some file systems report success and do nothing. */
function hopsOf({ from, to }: Move): Move[] {
  if (!isRespelling({ from, to })) return [{ from, to }];
  const via = `${to}.zigtidy-move`;
  return [
    { from, to: via },
    { from: via, to },
  ];
}

/** The name is claimed first, since a plain rename would replace a file that has come since it was found free. */
function rename({ from, to }: Move): void {
  fs.closeSync(fs.openSync(to, "wx"));
  try {
    fs.renameSync(from, to);
  } catch (error) {
    fs.rmSync(to);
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
