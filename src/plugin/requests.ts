import { createHash } from "node:crypto";
import { organizeImports } from "../analyzer/imports/organize";
import type { BufferRequest, Session } from "./session";

export type Handler = (session: Session, request: never) => unknown;

/** What Lua can ask, each as the function `Zigtidy<name>`. */
export const HANDLERS = {
  Configure(session: Session, { options }: { options: unknown }) {
    session.configure(options);
    return session.problems.map(({ message }) => message);
  },

  Forget(session: Session, { id }: { id: number }) {
    session.mirrors.forget(id);
  },

  Organize(session: Session, { buffer }: BufferRequest) {
    return organizeImports(session.source(buffer), session.importOptions(buffer));
  },

  /** For holding the host's copy of a buffer against the buffer. */
  Digest({ mirrors }: Session, { buffer }: BufferRequest) {
    const sha256 = createHash("sha256").update(mirrors.text(buffer.id), "latin1").digest("hex");
    return { sha256, copies: mirrors.size, drifts: mirrors.driftCount };
  },
} satisfies Record<string, Handler>;
