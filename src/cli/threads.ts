import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Found } from "../workspace/files/walk";
import type { Job } from "./arguments";
import { makeExaminer, type Outcome } from "./examine";

export interface Shared {
  job: Job;
  files: Found[];
  /** The index of the first file that no thread has taken. */
  next: Int32Array;
}

/** Each file's outcome, in the files' order. This thread takes its share beside `count` workers. */
export async function* examineInThreads(
  job: Job,
  files: Found[],
  count: number,
): AsyncGenerator<[Found, Outcome]> {
  const shared: Shared = { job, files, next: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes = new Map<number, Outcome>();
  let wake = (): void => {};
  let workers = count;
  for (let started = 0; started < count; started++) {
    new Worker(join(__dirname, "cli-worker.js"), { workerData: shared })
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

export function take({ files, next }: Shared): { index: number; file: Found } | undefined {
  const index = Atomics.add(next, 0, 1);
  const file = files[index];
  return file && { index, file };
}
