import type { Parser } from "web-tree-sitter";
import { applyPlan } from "../analyzer/imports/plan";
import { removeUnused } from "../analyzer/imports/remove/unused";
import { DEFAULTS, type ImportOptions } from "../options/options";
import { Zig } from "../workspace/compiler/zig";
import { realPath } from "../workspace/files/disk";
import { Sources } from "../workspace/files/sources";
import { Workspace } from "../workspace/workspace";

/** Gives a file's text without its unused imports. Throws a `Refusal` when in doubt. */
type Remover = (path: string, text: string, options: ImportOptions) => string;

/** Takes the parser as it loads, so that `zig env` runs meanwhile. */
export async function makeRemover(loading: Promise<Parser>): Promise<Remover> {
  const zig = new Zig(DEFAULTS.zig);
  const [parser] = await Promise.all([loading, zig.settled]);
  const sources = new Sources(parser);

  return (path, text, options) => {
    const whole = sources.ofText(realPath(path), text);
    const workspace = new Workspace(sources, zig.environment, new Map([[whole.path, text]]));
    return applyPlan(whole.tokens, removeUnused(whole, options, workspace));
  };
}
