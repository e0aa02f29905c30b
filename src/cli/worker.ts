import { parentPort, workerData } from "node:worker_threads";
import { makeExaminer } from "./examine";
import { type Shared, take } from "./threads";

/** A worker thread's whole life: it examines files until none is left to take. */
async function work(shared: Shared): Promise<void> {
  const examine = await makeExaminer(shared.job);
  for (let taken = take(shared); taken; taken = take(shared)) {
    parentPort?.postMessage([taken.index, await examine(taken.file)]);
  }
}

work(workerData);
