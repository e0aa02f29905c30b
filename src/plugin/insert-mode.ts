/** Folds and hints catch up with typing only when Insert mode ends. */
import type { Request } from "./request";
import { ask } from "./wire/calls";

class WaitingBuffers extends Set<number> {}

/** Whether the user is typing. If so, the request's buffer is brought up again when that ends. */
export function waitsForInsert({ session, buffer, view }: Request, mode = view.mode): boolean {
  const isTyping = /^[iR]/.test(mode);
  if (isTyping) session.state(WaitingBuffers).add(buffer.id);
  return isTyping;
}

export async function leftInsert(request: Request): Promise<void> {
  const waiting = request.session.state(WaitingBuffers);
  const calls = [...waiting].map((buffer) => ask("changed", {}, buffer));
  waiting.clear();
  if (calls.length > 0) await request.run(calls);
}
