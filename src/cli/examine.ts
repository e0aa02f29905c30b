import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { applyPlan } from "../analyzer/imports/plan";
import { refuseOversize } from "../analyzer/limits";
import { Refusal } from "../analyzer/refusal";
import { encode } from "../analyzer/syntax/bytes";
import { describeError, withSlashes } from "../workspace/files/disk";
import { isGenerated, MAX_HEADER_BYTES } from "../workspace/files/generated";
import { decodeFile } from "../workspace/files/text-file";
import type { Found } from "../workspace/files/walk";
import type { Job } from "./arguments";
import { rowsAfter } from "./chain";
import { unifiedDiff } from "./diff";
import { makeTidy, type Remark } from "./tidy";

/** What there is to say and do about one file. Plain data, so that it can pass between threads. */
export interface Outcome {
  state: "tidy" | "changed" | "failed" | "skipped";
  /** Why it failed, or what is left to do by hand. */
  remarks: Remark[];
  /** For a changed file, with --format. */
  findings?: Remark[];
  /** With --diff. A byte per character. */
  diff?: string;
  /** With --write. */
  contents?: { before: Uint8Array; after: Uint8Array };
}

/** Reads the file, unless it is given the content. It writes nothing, and never throws. */
export type Examiner = (file: Found, content?: Buffer) => Promise<Outcome>;

export async function makeExaminer(job: Job): Promise<Examiner> {
  const tidy = await makeTidy(job);

  const examine: Examiner = async ({ path, isNamed }, content) => {
    if (path.endsWith(".zon")) return { state: "tidy", remarks: [] };
    const before = content ?? readZigFile(path, job.ignores && !isNamed);
    if (!before) return { state: "skipped", remarks: [] };
    const file = decodeFile(before);
    const { change, left: remarks } = await tidy(resolve(path), file.text);
    if (!change) return { state: "tidy", remarks };

    const outcome: Outcome = { state: "changed", remarks };
    const { tokens } = change;
    if (job.format) outcome.findings = change.findings();
    if (job.mode === "diff")
      outcome.diff = unifiedDiff(encode(withSlashes(path)), file, tokens, change.plan());
    if (job.mode === "write") {
      const plan = change.plan();
      outcome.contents = { before, after: file.restore(applyPlan(tokens, plan)) };
      // What is left is to be found in the new text.
      const rows = remarks.length > 0 ? rowsAfter(plan, tokens.lineCount) : undefined;
      outcome.remarks = remarks.map(({ row = 0, message }) => ({ row: rows?.get(row), message }));
    }
    return outcome;
  };
  return (file, content) => examine(file, content).catch(failure);
}

export function failure(error: unknown): Outcome {
  const remark =
    error instanceof Refusal ? { row: error.row, message: error.message } : { message: describeError(error) };
  return { state: "failed", remarks: [remark] };
}

/** Nothing for a generated file that is to be skipped, however large. */
export function readZigFile(path: string, skipsGenerated: boolean): Buffer | undefined {
  const descriptor = openSync(path, "r");
  try {
    if (skipsGenerated) {
      const start = Buffer.allocUnsafe(MAX_HEADER_BYTES);
      const length = readSync(descriptor, start, 0, start.length, 0);
      if (isGenerated(start.toString("latin1", 0, length))) return undefined;
    }
    refuseOversize(fstatSync(descriptor).size);
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
