/** The compiler's share of a hover, which comes a moment after the resolver's. */
import { setTimeout } from "node:timers/promises";
import { toMarkdown } from "../../analyzer/hover/markdown";
import type { Request } from "../request";
import type { Found } from "./look-up";

const PATIENCE_MS = 3000;

/** The hover's lines again with what the compiler adds, if anything. `onWait` gets lines that say what takes long. */
export async function withFigures(
  request: Request,
  { hover, place, workspace }: Found,
  onWait?: (lines: string[]) => void,
): Promise<string[] | undefined> {
  const { options, workspaces } = request.session;
  if (!options.hover.layout) return undefined;
  const { prober } = workspaces;
  const zig = workspaces.zigFor(request);
  const { cancellations } = prober;
  // The resolver may not have needed `zig env`, but the search for packages does.
  await Promise.race([zig.settled, setTimeout(PATIENCE_MS, undefined, { ref: false })]);
  if (cancellations !== prober.cancellations) return undefined;
  const fullest = workspace.zig ? workspace : workspace.withZig(zig.environment);
  const tell = (description: string) => onWait?.(toMarkdown(hover, place, description));
  const completed = await prober.complete(hover, fullest, zig, options.hover, tell);
  return completed && toMarkdown(completed.hover, place, completed.figures);
}

export function cancelFigures({ session }: Request): void {
  session.workspaces.prober.cancel();
}
