import { hoverAt } from "../../src/analyzer/hover/hover";
import { DEFAULTS } from "../../src/options/options";
import { Workspace } from "../../src/workspace/workspace";

/** A hover once `zig` has made what it needs, as the float ends up showing it before any sizes. */
export async function settledHover({ model, zig, translator }, path, position, unsaved = new Map()) {
  for (;;) {
    const workspace = new Workspace(model, zig.environment, unsaved, { zig, translator, origin: path });
    const hover = await workspace.query(() =>
      hoverAt(workspace.open(path), position, workspace, DEFAULTS.hover),
    );
    if (!workspace.queries.missed) return { hover, workspace };
    await workspace.queries.missed.done;
  }
}
