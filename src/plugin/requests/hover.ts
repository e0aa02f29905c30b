import { type Hover, hoverAt } from "../../analyzer/hover/hover";
import { toMarkdown } from "../../analyzer/hover/markdown";
import { annotate, summarize } from "../../analyzer/layout/figures";
import { hasLayout, makeProbe } from "../../analyzer/layout/probe";
import { Unstatable } from "../../analyzer/layout/restate";
import type { PositionRequest, Session } from "../session";

/** Counts the floats that closed, so that a probe is not started for one that is gone. */
let closings = 0;

export async function hover(session: Session, request: PositionRequest) {
  const found = await look(session, request);
  if (!found) return undefined;
  const { path, row } = found.hover.definition;
  return {
    lines: toMarkdown(found.hover, found.place),
    // The buffer's own name, which may lead through a link.
    definition: { path: path === found.source.path ? request.buffer.path : path, row: row + 1 },
    hasLayout: session.options.hover.layout && hasLayout(found.hover),
  };
}

/** The hover's lines again with the compiler's figures, if it has any. */
export async function layout(session: Session, request: PositionRequest): Promise<string[] | undefined> {
  const asked = closings;
  const found = await look(session, request);
  const declaration = found?.hover.declaration;
  if (!found || !declaration || asked !== closings) return undefined;
  try {
    const probe = makeProbe(found.hover.node, declaration);
    const measured = await session.prober.measure(session.options.zig, probe, found.workspace);
    const figures = measured && summarize(measured, probe.field);
    if (!figures) return undefined;
    const code = probe.field === undefined ? annotate(found.hover.code, measured) : found.hover.code;
    return toMarkdown({ ...found.hover, code }, found.place, figures);
  } catch (error) {
    if (!(error instanceof Unstatable)) throw error;
    session.prober.lastReason = `${found.place}: ${error.message}`;
    return undefined;
  }
}

export function cancelLayout(session: Session): void {
  closings++;
  session.prober.cancel();
}

function look(session: Session, request: PositionRequest) {
  return session.withStd(request, (source, workspace) => {
    const hover = hoverAt(source, [request.row, request.column], workspace, session.options.hover);
    const place = ({ declaration, definition: { path, row } }: Hover): string =>
      declaration ? `${path ? workspace.label(path, source.path) : request.buffer.label}:${row + 1}` : "";
    return hover && { hover, source, workspace, place: place(hover) };
  });
}
