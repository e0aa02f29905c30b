/** Folds and hints catch up with typing only when Insert mode ends. */
import type { Request } from "./request";
import { ask } from "./wire/calls";

const waiting = new Set<number>();

/** Whether the user is typing. If so, the request's buffer is brought up again when that ends. */
export function waitsForInsert({ buffer, view }: Request, mode = view.mode): boolean {
  const isTyping = /^[iR]/.test(mode);
  if (isTyping) waiting.add(buffer.id);
  return isTyping;
}

export async function leftInsert(request: Request): Promise<void> {
  const calls = [...waiting].map((buffer) => ask("changed", {}, buffer));
  waiting.clear();
  if (calls.length > 0) await request.run(calls);
}
