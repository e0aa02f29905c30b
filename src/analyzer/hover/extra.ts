import type { Frame } from "../resolve/model";
import { aside } from "../resolve/run";

/** Looks for something to add to a hover. The float names the target for it only if something is found. */
export function extra<T>(frame: Frame, search: () => T | undefined): T | undefined {
  const [found, restsOnTarget] = aside(frame, search);
  if (found !== undefined) frame.run.restsOnTarget ||= restsOnTarget;
  return found;
}
