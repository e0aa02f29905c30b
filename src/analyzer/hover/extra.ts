import type { Frame } from "../resolve/model";
import { aside } from "../resolve/run";

/** Looks for something to add to a hover. A search that finds nothing does not tie the hover to the target. */
export function extra<T>(frame: Frame, search: () => T | undefined): T | undefined {
  const [found, restsOnTarget] = aside(frame, search);
  if (found !== undefined) frame.run.restsOnTarget ||= restsOnTarget;
  return found;
}
