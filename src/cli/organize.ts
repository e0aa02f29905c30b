import { realPath } from "../workspace/files/disk";
import { replaceFile } from "../workspace/files/replace-file";
import { findZigFiles } from "../workspace/files/walk";
import type { Job } from "./arguments";
import { failure, makeExaminer, type Outcome } from "./examine";
import { exclusionTest } from "./exclude";
import { stdout } from "./output";
import { expandWildcards } from "./paths";
import { Progress } from "./progress";
import { Report } from "./report";
import { examineAll } from "./schedule";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Does the job, and gives the exit status. */
export function runOrganize(job: Job): Promise<number> {
  return job.stdinName === undefined ? organizeFiles(job) : organizeInput(job, job.stdinName);
}

async function organizeFiles(job: Job): Promise<number> {
  const report = new Report(job);
  const files = findZigFiles(job.paths.flatMap(expandWildcards), {
    ignores: job.ignores,
    isExcluded: exclusionTest(job.excluded),
    onFailure: (path, error) => report.add(path, failure(error)),
  });
  if (job.mode === "write") endBetweenFiles();
  const progress = new Progress(files.length, () => process.stderr);
  let done = 0;
  for await (const [{ path }, examined] of examineAll(job, files)) {
    const outcome = write(path, examined);
    if (outcome.state !== "tidy" || outcome.remarks.length > 0) progress.clear();
    report.add(path, outcome);
    progress.update(++done);
    // Lets a signal through.
    if (job.mode === "write") await new Promise(setImmediate);
  }
  progress.clear();
  report.summarize();
  return report.status;
}

async function organizeInput(job: Job, name: string): Promise<number> {
  const input = Buffer.concat(await process.stdin.toArray());
  const isExcluded = exclusionTest(job.excluded);
  const outcome: Outcome = [name, realPath(name)].some((path) => isExcluded(path, false, name))
    ? { state: "skipped", remarks: [] }
    : await makeExaminer(job).then((examine) => examine({ path: name, isNamed: true }, input), failure);
  const report = new Report(job);
  report.add(name, outcome);
  // A filter that printed nothing would empty the caller's file, so a refusal prints the input.
  if (job.mode === "write") stdout.write(outcome.contents?.after ?? input);
  else report.summarize();
  return report.status;
}

function write(path: string, outcome: Outcome): Outcome {
  try {
    if (outcome.contents) replaceFile(path, outcome.contents.before, outcome.contents.after);
    return outcome;
  } catch (error) {
    return failure(error);
  }
}

/**
 * A signal with a listener waits for the event loop. Only this thread writes, and it writes a file
 * within one turn, so none is left half replaced.
 */
function endBetweenFiles(): void {
  for (const signal of ENDING_SIGNALS) process.once(signal, () => process.kill(process.pid, signal));
}
