import { statFile } from "../workspace/files/disk";
import type { Found } from "../workspace/files/walk";
import type { Job } from "./arguments";
import { makeExaminer, type Outcome } from "./examine";

const MB = 1024 * 1024;
/** With less text, a run is over before tuning it would pay. */
const LONG_RUN_BYTES = MB / 4;
/** The text that it takes for a thread to repay its start. */
const BYTES_PER_THREAD = { organizing: 4 * MB, removing: MB };
/** Each has a heap of its own, and warms up its own code. */
const MAX_THREADS = 8;

/** Each file's outcome, in the files' order. A short run loads nothing that only a long one needs. */
export async function* examineAll(job: Job, files: Found[]): AsyncGenerator<[Found, Outcome]> {
  const bytes = files.reduce((sum, { path }) => sum + (statFile(path)?.size ?? 0), 0);
  if (bytes >= LONG_RUN_BYTES) {
    tuneCompiler();
    const workers = countThreads(job, files.length, bytes) - 1;
    if (workers > 0) return yield* (await import("./threads")).examineInThreads(job, files, workers);
  }
  const examine = await makeExaminer(job);
  for (const file of files) yield [file, await examine(file)];
}

/** Even a long run is over before V8's costliest optimizations pay for themselves. */
function tuneCompiler(): void {
  const { setFlagsFromString }: typeof import("node:v8") = require("node:v8");
  setFlagsFromString("--no-turbo-inlining");
  // Optimizes only the hottest code. V8 complains of a flag that it lacks, as later ones may this.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=400000");
}

function countThreads(job: Job, files: number, bytes: number): number {
  // The search for names reads a project once, before any of it is written.
  if (job.addsMissing) return 1;
  const { availableParallelism }: typeof import("node:os") = require("node:os");
  const worthwhile = Math.floor(bytes / BYTES_PER_THREAD[job.removesUnused ? "removing" : "organizing"]);
  return Math.min(worthwhile, files, availableParallelism(), MAX_THREADS);
}
