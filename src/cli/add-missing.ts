import { type Addition, addImports } from "../analyzer/imports/add/add";
import { readDirectives } from "../analyzer/imports/directives";
import { decode } from "../analyzer/syntax/bytes";
import { findMissingImports, type Obstacle } from "../workspace/auto-import/missing-imports";
import type { Remark, Step } from "./tidy";
import type { Workspaces } from "./workspaces";

const OBSTACLES: Record<Obstacle, string> = {
  unsure: "has no certain match",
  unfound: "has no match",
  taken: "its name is taken elsewhere in the file",
};

/** Adds a file's imports that are certain, and says what it leaves. */
export function adding(workspaces: Workspaces): Step {
  return async (path, text, options) => {
    const [source, workspace] = await workspaces.open(path, text, true);
    const [added, left, additions]: [Remark[], Remark[], Addition[]] = [[], [], []];
    if (readDirectives(source.tokens).skipsFile) return { left };
    for await (const missing of findMissingImports(source, workspace, Infinity)) {
      const [row, name] = [missing.row, decode(missing.name)];
      if ("route" in missing) {
        additions.push(missing);
        added.push({ row, message: `${name} is not imported` });
      } else {
        left.push({ row, message: `${name} is undeclared, and ${OBSTACLES[missing.obstacle]}` });
      }
    }
    const plan = addImports(source, additions, options);
    const change = { tokens: source.tokens, plan: () => plan, findings: () => added };
    return { change: plan.length > 0 ? change : undefined, left };
  };
}
