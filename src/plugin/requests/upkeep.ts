import { createHash } from "node:crypto";
import { GRAMMAR_PACKAGE } from "../../workspace/files/grammar";
import type { BufferRequest, Session } from "../session";

/** Gives what is wrong with the options. */
export function configure(
  session: Session,
  { options, temporary }: { options: unknown; temporary: string },
): string[] {
  session.configure(options);
  session.prober.temporary = temporary;
  return session.problems.map(({ message }) => message);
}

export function forget(session: Session, { id }: { id: number }): void {
  session.mirrors.forget(id);
}

/** For holding the host's copy of a buffer against the buffer. */
export function digest({ mirrors }: Session, { buffer }: BufferRequest) {
  const sha256 = createHash("sha256").update(mirrors.text(buffer.id), "latin1").digest("hex");
  return { sha256, copies: mirrors.size, drifts: mirrors.driftCount };
}

export async function health(session: Session) {
  const { zig } = session;
  await zig.soon;
  return {
    pid: process.pid,
    megabytes: Math.round(process.memoryUsage.rss() / 2 ** 20),
    grammar: `${GRAMMAR_PACKAGE}, ABI ${session.parser.language?.abiVersion}`,
    problems: session.problems.map(({ message }) => message),
    zig: zig.environment ?? false,
    zigFault: zig.fault ?? `\`${zig.program} env\` has not answered yet`,
    layoutReason: session.prober.lastReason ?? false,
  };
}
