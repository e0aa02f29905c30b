import { setImmediate } from "node:timers/promises";

const SLICE_MS = 8;
let sliceEnds = 0;

/** Long work awaits this between steps, so that a save or a hover never queues behind it. */
export async function yieldToEventLoop(): Promise<void> {
  if (performance.now() < sliceEnds) return;
  await setImmediate();
  sliceEnds = performance.now() + SLICE_MS;
}
