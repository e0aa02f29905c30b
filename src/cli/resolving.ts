import { setFlagsFromString } from "node:v8";
import { findUnused, removeUnused } from "../analyzer/imports/remove/unused";
import { loadParser } from "../workspace/files/grammar";
import type { Job } from "./arguments";
import { remarkOn, type Step } from "./tidy";
import { Workspaces } from "./workspaces";

/** The steps of a job that need the resolver, in their order. */
export async function resolvingSteps(job: Job): Promise<Step[]> {
  // A run is over before optimizing the parser's wasm pays for itself.
  setFlagsFromString("--liftoff-only");
  const workspaces = new Workspaces(await loadParser());
  const steps = job.addsMissing ? [(await import("./add-missing")).adding(workspaces)] : [];
  return job.removesUnused ? [...steps, removing(workspaces)] : steps;
}

function removing(workspaces: Workspaces): Step {
  return async (path, text, options) => {
    let [source, workspace] = await workspaces.open(path, text, false);
    let plan = removeUnused(source, options, workspace);
    // Few files need std, so `zig` is not started until one does.
    if (workspace.missedStd) {
      [source, workspace] = await workspaces.open(path, text, true);
      plan = removeUnused(source, options, workspace);
    }
    const { tokens } = source;
    const findings = () =>
      findUnused(source, options, workspace).map((found) => remarkOn(tokens, found, "is unused"));
    return { change: plan.length > 0 ? { tokens, plan: () => plan, findings } : undefined, left: [] };
  };
}
