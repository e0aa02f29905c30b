/** The `keymaps` option. The shim maps the keys, as that cannot wait for the host; the rest is done here. */
import type { Request } from "./request";
import { type Call, call, inBuffer, isZigNow, resultOf, running } from "./wire/calls";
import type { Observer } from "./wire/editor";
import { type BufferFacts, isZig } from "./wire/facts";

/** How often, and for how long after a client attaches, the user's keys are mapped again. */
const REMAP = { everyMs: 40, times: 75 };

/** All keys that any `setup()` has asked for. */
class KnownKeys extends Set<string> {}

/** Leaves a buffer with the keys that its filetype and the options now give it. */
export async function updateKeys({ session }: Request, seen: Observer, buffer: BufferFacts): Promise<void> {
  const known = session.state(KnownKeys);
  for (const keys of Object.values(session.options.keymaps)) if (keys) known.add(keys);
  const unmap = [...known].flatMap((keys) => ["n", "x"].map((mode) => unmapOurs(mode, keys)));
  await seen.run([inBuffer(buffer.id, unmap), ...(isZig(buffer) ? [mapKeys(buffer.id)] : [])]);
}

/** Handlers of LspAttach map K, some after a delay. */
export function defendKeys({ session }: Request, buffer: number): Call[] {
  if (!Object.values(session.options.keymaps).some(Boolean)) return [];
  const remap = running([mapKeys(buffer)], isZigNow(buffer));
  return [call("schedule", remap), call("fn.timer_start", REMAP.everyMs, remap, { repeat: REMAP.times })];
}

function unmapOurs(mode: string, keys: string): Call {
  const description = call("tbl_get", resultOf(call("fn.maparg", keys, mode, false, true)), "desc");
  const isOurs = call("startswith", resultOf(description), "zigtidy: ");
  return call("fn.call", running([call("keymap.del", mode, keys, { buffer: 0 })], [[isOurs, true]]), []);
}

function mapKeys(buffer: number): Call {
  return call("zigtidy.wiring.map_keys", buffer);
}
