import type { Fault } from "../../analyzer/probe/answer";
import { recover } from "../../analyzer/probe/recover";
import { unlessRefused } from "../../analyzer/refusal";
import { Lru } from "../files/lru";
import { textOf } from "./copies";
import type { File } from "./modules";

const MAX_ROUNDS = 12;
const KEPT = 100;
const KEPT_BYTES = 32 * 1024 * 1024;

/** Remembers for each version of a file what it takes to get it past `zig ast-check`. */
export class ErrorRecovery {
  private readonly known = new Lru<{ text?: string; isBeyondRepair?: boolean }>(KEPT, KEPT_BYTES);

  /** The text to use in its place, if it has errors. */
  recovered(path: string, file: File): string | undefined {
    return this.recall(path, file)?.text;
  }

  isBeyondRepair(path: string, file: File): boolean {
    return this.recall(path, file)?.isBeyondRepair ?? false;
  }

  /** Tells whether it found errors that it had not seen before. */
  async examine(path: string, file: File, check: (text: string) => Promise<Fault[]>): Promise<boolean> {
    if (file.isOpaque || this.recall(path, file)) return false;
    let text = textOf(path, file);
    let faults = await check(text);
    const hasErrors = faults.length > 0;
    for (let round = 0; faults.length > 0 && round < MAX_ROUNDS && !path.endsWith(".zon"); round++) {
      const next = unlessRefused(() => recover(text, faults), text);
      if (next === text) break;
      text = next;
      faults = await check(text);
    }
    const verdict = faults.length > 0 ? { isBeyondRepair: true } : hasErrors ? { text } : {};
    this.known.set(`${path}\0${file.stamp}`, verdict, verdict.text?.length);
    return hasErrors;
  }

  private recall(path: string, { stamp }: File) {
    return this.known.get(`${path}\0${stamp}`);
  }
}
