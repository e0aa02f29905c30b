/** The compiler's share of a hover, which comes a moment after the resolver's. */
import { toMarkdown } from "../analyzer/hover/markdown";
import { Prober } from "../workspace/compiler/prober";
import { endCompilersWith } from "../workspace/compiler/watchdog";
import type { Found } from "./look-up";
import type { Request } from "./request";

const prober = new Prober();

/** The hover's lines again with what the compiler adds, if anything. */
export async function withFigures(
  request: Request,
  { hover, place, workspace }: Found,
): Promise<string[] | undefined> {
  const { options, workspaces } = request.session;
  if (!options.hover.layout) return undefined;
  const completed = await prober.complete(hover, workspace, workspaces.zigFor(request), options.hover);
  return completed && toMarkdown(completed.hover, place, completed.figures);
}

export function cancelFigures(): void {
  prober.cancel();
}

export function lastFigureReason(): string | undefined {
  return prober.lastReason;
}

/** Takes in Neovim's process and its temporary folder. */
export function settleIn({ pid, temporary }: { pid: number; temporary: string }): void {
  prober.temporary = temporary;
  endCompilersWith(pid);
}
