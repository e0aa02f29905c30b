import { setFlagsFromString } from "node:v8";
import { findUnused, removeUnused } from "../analyzer/imports/remove/unused";
import { DEFAULTS } from "../options/options";
import { Zig } from "../workspace/compiler/zig";
import { realPath } from "../workspace/files/disk";
import { loadParser } from "../workspace/files/grammar";
import { Sources } from "../workspace/files/sources";
import { Workspace } from "../workspace/workspace";
import type { Job } from "./arguments";
import { remarkOn, type Step } from "./tidy";

/** The steps of a job that need the resolver, in their order. */
export async function resolvingSteps(job: Job): Promise<Step[]> {
  // A run is over before optimizing the parser's wasm pays for itself.
  setFlagsFromString("--liftoff-only");
  const zig = new Zig(DEFAULTS.zig);
  const [parser] = await Promise.all([loadParser(), zig.settled]);
  const sources = new Sources(parser);
  return job.removesUnused ? [removing(sources, zig)] : [];
}

function removing(sources: Sources, zig: Zig): Step {
  return (path, text, options) => {
    const source = sources.ofText(realPath(path), text);
    const workspace = new Workspace(sources, zig.environment, new Map([[source.path, text]]));
    const plan = removeUnused(source, options, workspace);
    const { tokens } = source;
    const findings = () =>
      findUnused(source, options, workspace).map((found) => remarkOn(tokens, found, "is unused"));
    return { change: plan.length > 0 ? { tokens, plan: () => plan, findings } : undefined, left: [] };
  };
}
