/** The compiler's share of a hover, which comes a moment after the resolver's. */
import { setTimeout } from "node:timers/promises";
import { toMarkdown } from "../../analyzer/hover/markdown";
import { Prober } from "../../workspace/compiler/prober";
import { endCompilersWith } from "../../workspace/compiler/watchdog";
import type { Request } from "../request";
import type { Found } from "./look-up";

const PATIENCE_MS = 3000;

const prober = new Prober();
let cancellations = 0;

/** The hover's lines again with what the compiler adds, if anything. */
export async function withFigures(
  request: Request,
  { hover, place, workspace }: Found,
): Promise<string[] | undefined> {
  const { options, workspaces } = request.session;
  if (!options.hover.layout) return undefined;
  const zig = workspaces.zigFor(request);
  const asked = cancellations;
  // The resolver may not have needed `zig env`, but the search for packages does.
  await Promise.race([zig.settled, setTimeout(PATIENCE_MS, undefined, { ref: false })]);
  if (asked !== cancellations) return undefined;
  const fullest = workspace.zig ? workspace : workspace.withZig(zig.environment);
  const completed = await prober.complete(hover, fullest, zig, options.hover);
  return completed && toMarkdown(completed.hover, place, completed.figures);
}

export function cancelFigures(): void {
  cancellations++;
  prober.cancel();
}

export function lastFigureReason(_?: Request): string | undefined {
  return prober.lastReason;
}

/** Takes in Neovim's process and its temporary folder. */
export function settleIn({ pid, temporary }: { pid: number; temporary: string }): void {
  prober.temporary = temporary;
  endCompilersWith(pid);
}
