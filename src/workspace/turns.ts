import { setImmediate } from "node:timers/promises";

const TURN_MS = 8;
let turnEnds = 0;

/** Long work awaits this between steps, so that a save or a hover never queues behind it. */
export async function giveWay(): Promise<void> {
  if (performance.now() < turnEnds) return;
  await setImmediate();
  turnEnds = performance.now() + TURN_MS;
}
