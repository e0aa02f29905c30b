import { setTimeout } from "node:timers/promises";
import { applyEdits } from "../../analyzer/syntax/edits";
import { isMade, type Move, type Moves } from "../../workspace/move/moves";
import type { FileEdits } from "../../workspace/move/plan";
import type { Request } from "../request";

/** How long a file manager that has asked is given to make its moves, and how often that is looked at. */
const MOVE_WAIT_MS = 10_000;
const POLL_MS = 20;
/** How long it is then given to rename its buffers and to report. */
const REPORT_WAIT_MS = 200;

/** The moves that a file manager makes in one go. */
export interface Rename {
  moves: Move[];
  /** The unsaved texts from before the moves, by path. */
  unsaved: Map<string, string>;
  /** Whether the file manager has said that they are made. */
  isReported: boolean;
  /** When to go on without that report. */
  deadline: number;
  /** What to tell the user if they are never made. */
  ifNotMoved: string | undefined;
}

/** The renames that are still to be mended, oldest first, and what was last mended. */
export class Renames {
  onTexts: ((request: Request) => void) | undefined;
  private readonly pending: Rename[] = [];
  private draining: Promise<void> | undefined;
  private last = { key: "", texts: new Map<string, string>() };

  /** A file manager's question and its report are the same rename. */
  announce(moves: Move[]): Rename {
    const latest = this.pending.at(-1);
    if (latest && keyOf(latest.moves) === keyOf(moves)) return latest;
    const rename = {
      moves,
      unsaved: new Map(),
      isReported: false,
      deadline: Infinity,
      ifNotMoved: "imports not mended",
    };
    this.pending.push(rename);
    return rename;
  }

  startWaiting(rename: Rename): void {
    rename.deadline = performance.now() + MOVE_WAIT_MS;
  }

  /** Whether some files have moved whose paths are not mended yet. */
  isBehind(): boolean {
    return this.pending.some(({ moves, isReported }) => isReported || moves.some(isMade));
  }

  /** Whether no rename has come since a batch was taken. */
  isCurrent(batch: Rename[]): boolean {
    return batch.length === this.pending.length;
  }

  /** Gives `mend` all the pending renames once the latest is over, until it has said that it did them all. */
  drain(mend: (batch: Rename[]) => Promise<boolean>): Promise<void> {
    const work = async (): Promise<void> => {
      await this.latestIsOver();
      const batch = [...this.pending];
      let isDone = true;
      try {
        isDone = await mend(batch);
      } finally {
        if (isDone) this.pending.splice(0, batch.length);
        this.draining = undefined;
      }
      if (this.pending.length > 0) await this.drain(mend);
    };
    this.draining ??= work();
    return this.draining;
  }

  /** Notes the texts that edits lead to. Mending such a text again would swap two names back. */
  remember(moves: Moves, files: FileEdits[]): void {
    const key = keyOf(moves.all);
    if (this.last.key !== key) this.last = { key, texts: new Map() };
    for (const { path, tokens, edits } of files)
      this.last.texts.set(path, withoutReturns(applyEdits(tokens.text, edits)));
  }

  isMended(moves: Moves, path: string, text: string): boolean {
    return this.last.texts.get(path) === withoutReturns(text) && this.last.key === keyOf(moves.all);
  }

  private async latestIsOver(): Promise<void> {
    for (;;) {
      const latest = this.pending.at(-1);
      const now = performance.now();
      if (!latest || latest.isReported || now > latest.deadline) return;
      if (latest.deadline < Infinity && latest.moves.every(isMade))
        latest.deadline = Math.min(latest.deadline, now + REPORT_WAIT_MS);
      await setTimeout(POLL_MS, undefined, { ref: false });
    }
  }
}

function keyOf(moves: Move[]): string {
  return JSON.stringify(moves.map(({ from, to }) => [from, to]).sort());
}

/** A buffer's lines lack the carriage returns of its file. */
function withoutReturns(text: string): string {
  return text.replaceAll("\r", "");
}
