import { availableParallelism } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { statFile } from "../workspace/files/disk";
import type { Found } from "../workspace/files/walk";
import type { Job } from "./arguments";
import { makeExaminer, type Outcome } from "./examine";

/** The text that it takes for a thread to repay its start. */
const BYTES_PER_THREAD = { organizing: 4 * 1024 * 1024, removing: 1024 * 1024 };
/** Each has a heap of its own, and with more the walk and the printing set the pace. */
const MAX_THREADS = 8;

export interface Shared {
  job: Job;
  files: Found[];
  /** The index of the first file that no thread has taken. */
  next: Int32Array;
}

/** Each file's outcome, in the files' order. Where there is enough to do, workers help this thread. */
export async function* examineAll(job: Job, files: Found[]): AsyncGenerator<[Found, Outcome]> {
  const shared: Shared = { job, files, next: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes = new Map<number, Outcome>();
  let wake = (): void => {};
  let workers = countWorkers(job, files);
  for (let started = 0; started < workers; started++) {
    new Worker(__filename, { workerData: shared })
      .on("message", ([index, outcome]: [number, Outcome]) => {
        outcomes.set(index, outcome);
        wake();
      })
      // What a failed worker had taken is done below.
      .on("error", () => {})
      .on("exit", () => {
        workers--;
        wake();
      });
  }

  const examine = await makeExaminer(job);
  for (const [index, file] of files.entries()) {
    while (!outcomes.has(index)) {
      const taken = take(shared);
      if (taken) outcomes.set(taken.index, await examine(taken.file));
      else if (workers === 0) outcomes.set(index, await examine(file));
      else await new Promise<void>((resolve) => (wake = resolve));
      if (workers > 0) await new Promise(setImmediate);
    }
    const outcome = outcomes.get(index);
    outcomes.delete(index);
    if (outcome) yield [file, outcome];
  }
}

export async function serveAsWorker(): Promise<void> {
  const shared: Shared = workerData;
  const examine = await makeExaminer(shared.job);
  for (let taken = take(shared); taken; taken = take(shared)) {
    parentPort?.postMessage([taken.index, await examine(taken.file)]);
  }
}

export function take({ files, next }: Shared): { index: number; file: Found } | undefined {
  const index = Atomics.add(next, 0, 1);
  const file = files[index];
  return file && { index, file };
}

function countWorkers(job: Job, files: Found[]): number {
  // The search for names reads a project once, before any of it is written.
  if (job.addsMissing || files.length < 2) return 0;
  const bytes = files.reduce((sum, { path }) => sum + (statFile(path)?.size ?? 0), 0);
  const worthwhile = Math.floor(bytes / BYTES_PER_THREAD[job.removesUnused ? "removing" : "organizing"]);
  return worthwhile < 2 ? 0 : Math.min(worthwhile, files.length, availableParallelism(), MAX_THREADS) - 1;
}
