/** Folds and hints catch up with typing only when Insert mode ends. */
import type { Request } from "./request";
import { ask, call, not } from "./wire/calls";

class WaitingBuffers extends Set<number> {}

/** Whether the user is typing. If so, the request's buffer is brought up again when that ends. */
export async function waitsForInsert(request: Request, mode = request.view.mode): Promise<boolean> {
  if (!/^[iR]/.test(mode)) return false;
  request.session.state(WaitingBuffers).add(request.buffer.id);
  // It may have ended since the mode was read, with no buffer waiting yet.
  await request.run([ask("leftInsert", {})], not([[call("fn.mode"), mode]]));
  return true;
}

export async function leftInsert(request: Request): Promise<void> {
  const waiting = request.session.state(WaitingBuffers);
  const calls = [...waiting].map((buffer) => ask("changed", {}, buffer));
  waiting.clear();
  if (calls.length > 0) await request.run(calls);
}
