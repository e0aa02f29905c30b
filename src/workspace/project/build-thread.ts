import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { Queue } from "../queue";
import type { BuildReader } from "./builds";

/** After this the thread ends, and gives its memory back. */
const IDLE_MS = 10_000;

/** Reads builds one at a time, on a thread that runs `entry`: the bundle of build-worker.ts. */
export function buildThread(entry: string): BuildReader {
  let worker: Worker | undefined;
  let idle: NodeJS.Timeout | undefined;
  const queue = new Queue();
  const stop = (): void => {
    worker?.terminate();
    worker = undefined;
  };
  const read: BuildReader = async (job) => {
    clearTimeout(idle);
    // The reader recurses, and a thread's stack is smaller than it may need.
    worker ??= new Worker(entry, { resourceLimits: { stackSizeMb: 8 } });
    worker.postMessage(job);
    const [build] = await once(worker, "message");
    worker.unref();
    idle = setTimeout(stop, IDLE_MS).unref();
    return build;
  };
  return (job) =>
    queue.add(() =>
      read(job).catch((error) => {
        stop();
        throw error;
      }),
    );
}
