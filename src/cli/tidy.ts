import { dirname } from "node:path";
import { findMisplaced, organizeLazily } from "../analyzer/imports/organize/organize";
import { applyPlan, type Plan } from "../analyzer/imports/plan";
import type { Import } from "../analyzer/imports/recognize";
import { Refusal } from "../analyzer/refusal";
import { decode } from "../analyzer/syntax/bytes";
import { Source } from "../analyzer/syntax/source";
import type { Tokens } from "../analyzer/syntax/tokens";
import { DEFAULTS, type ImportOptions } from "../options/options";
import { projectImportOptions } from "../workspace/project/options";
import type { Job } from "./arguments";
import { chainPlans, rowsBefore } from "./chain";

export interface Remark {
  /** From 0. */
  row?: number;
  message: string;
}

/** An edit of a text. Its parts are worked out only when asked for, since --check needs neither. */
export interface Change {
  tokens: Tokens;
  plan(): Plan;
  /** What is wrong with the text, by its rows. */
  findings(): Remark[];
}

export interface Result {
  /** Nothing if there is no work. */
  change?: Change;
  /** What needs doing by hand. */
  left: Remark[];
}

/** One kind of work on a file's text. Throws a `Refusal` when in doubt. */
export type Step = (path: string, text: string, options: ImportOptions) => Result | Promise<Result>;

/** All of a job's steps as one. */
export async function makeTidy(job: Job): Promise<(path: string, text: string) => Promise<Result>> {
  // Only these flags pay for loading the parser and the resolver, and for starting `zig`.
  const first =
    job.addsMissing || job.removesUnused ? await (await import("./resolving")).resolvingSteps(job) : [];
  const steps = [...first, organize];
  const optionsByFolder = new Map<string, ImportOptions>();

  return async (path, text) => {
    const options = optionsByFolder.get(dirname(path)) ?? projectImportOptions(path) ?? DEFAULTS.imports;
    optionsByFolder.set(dirname(path), options);
    let change: Change | undefined;
    const left: Remark[] = [];
    for (const step of steps) {
      const result = await (change
        ? after(change, (edited) => step(path, edited, options))
        : step(path, text, options));
      change = result.change;
      left.push(...result.left);
    }
    return { change, left };
  };
}

export function remarkOn(tokens: Tokens, found: Import, complaint: string): Remark {
  return { row: tokens.row(found.keyword), message: `${decode(found.name)} ${complaint}` };
}

function organize(path: string, text: string, options: ImportOptions): Result {
  const source = new Source(text, undefined, path, { skim: true });
  const plan = organizeLazily(source, options);
  if (!plan) return { left: [] };
  const { tokens } = source;
  const findings = (): Remark[] => {
    const misplaced = findMisplaced(source, options).map((found) =>
      remarkOn(tokens, found, "is out of order"),
    );
    const row = (): number => Math.min(plan()[0]?.start ?? 0, tokens.lineCount - 1);
    return misplaced.length > 0
      ? misplaced
      : [{ row: row(), message: "the imports are not grouped as they should be" }];
  };
  return { change: { tokens, plan, findings }, left: [] };
}

/** Takes a step on what a change leaves, and gives both as one. Rows stay those of the first text. */
async function after(first: Change, step: (text: string) => ReturnType<Step>): Promise<Result> {
  try {
    const { change, left } = await step(applyPlan(first.tokens, first.plan()));
    return { change: change ? follow(first, change) : first, left };
  } catch (error) {
    if (!(error instanceof Refusal) || error.row === undefined) throw error;
    throw new Refusal(error.message, rowsBefore(first.plan(), first.tokens.lineCount)[error.row]);
  }
}

/** `second` edits what `first` leaves. */
function follow(first: Change, second: Change): Change {
  const { tokens } = first;
  const findings = (): Remark[] => {
    const rows = rowsBefore(first.plan(), tokens.lineCount);
    const later = second.findings().map(({ row = 0, message }) => ({ row: rows[row], message }));
    return [...first.findings(), ...later].sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
  };
  return { tokens, plan: () => chainPlans(first.plan(), second.plan(), tokens.lineCount), findings };
}
