import { setFlagsFromString } from "node:v8";
import type { Parser } from "web-tree-sitter";
import { findUnused, removeUnused } from "../analyzer/imports/remove/unused";
import { Tokens } from "../analyzer/syntax/tokens";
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
  const loading = loadParser();
  const makers = [...(job.addsMissing ? [adding] : []), ...(job.removesUnused ? [removing] : [])];
  return Promise.all(makers.map((make) => make(loading)));
}

async function adding(loading: Promise<Parser>): Promise<Step> {
  const { makeAdder } = await import("./add-missing");
  const add = await makeAdder(loading);
  return async (path, text, options) => {
    const { plan, added, left } = await add(path, text, options);
    if (plan.length === 0) return { left };
    return {
      change: { tokens: new Tokens(text, { skim: true }), plan: () => plan, findings: () => added },
      left,
    };
  };
}

async function removing(loading: Promise<Parser>): Promise<Step> {
  const sources = new Sources(await loading);
  let zig: Zig | undefined;

  const step: Step = async (path, text, options) => {
    const source = sources.ofText(realPath(path), text);
    const workspace = new Workspace(sources, zig?.environment, new Map([[source.path, text]]));
    const plan = removeUnused(source, options, workspace);
    // Few files need std, so `zig` is not started until one does.
    if (workspace.missedStd && !zig) {
      zig = new Zig(DEFAULTS.zig);
      await zig.settled;
      return step(path, text, options);
    }
    const { tokens } = source;
    const findings = () =>
      findUnused(source, options, workspace).map((found) => remarkOn(tokens, found, "is unused"));
    return { change: plan.length > 0 ? { tokens, plan: () => plan, findings } : undefined, left: [] };
  };
  return step;
}
