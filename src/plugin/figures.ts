/** The compiler's share of a hover, which comes a moment after the resolver's. */
import { toMarkdown } from "../analyzer/hover/markdown";
import { annotate, summarize } from "../analyzer/layout/figures";
import { hasLayout, makeProbe } from "../analyzer/layout/probe";
import { Unstatable } from "../analyzer/layout/restate";
import { Prober } from "../workspace/compiler/prober";
import type { Found } from "./look-up";
import type { Request } from "./request";

const prober = new Prober();

/** The hover's lines again with what the compiler adds, if anything. */
export async function withFigures(
  { session }: Request,
  { hover, place, workspace }: Found,
): Promise<string[] | undefined> {
  if (!session.options.hover.layout || !hover.declaration || !hasLayout(hover)) return undefined;
  try {
    const probe = makeProbe(hover.node, hover.declaration);
    const measured = await prober.measure(session.options.zig, probe, workspace);
    const figures = measured && summarize(measured, probe.field);
    if (!figures) return undefined;
    const code = probe.field === undefined ? annotate(hover.code, measured) : hover.code;
    return toMarkdown({ ...hover, code }, place, figures);
  } catch (error) {
    if (!(error instanceof Unstatable)) throw error;
    prober.lastReason = `${place}: ${error.message}`;
    return undefined;
  }
}

export function cancelFigures(): void {
  prober.cancel();
}

export function lastFigureReason(): string | undefined {
  return prober.lastReason;
}

/** Takes in Neovim's process and its temporary folder. */
export function settleIn({ temporary }: { pid: number; temporary: string }): void {
  prober.temporary = temporary;
}
