import type { Parser } from "web-tree-sitter";
import { type Addition, addImports } from "../analyzer/imports/add/add";
import { readDirectives } from "../analyzer/imports/directives";
import type { Plan } from "../analyzer/imports/plan";
import { decode } from "../analyzer/syntax/bytes";
import { DEFAULTS, type ImportOptions } from "../options/options";
import { findMissingImports, type Obstacle } from "../workspace/auto-import/missing-imports";
import { NameIndex } from "../workspace/auto-import/name-index";
import { Zig } from "../workspace/compiler/zig";
import { realPath } from "../workspace/files/disk";
import { Sources } from "../workspace/files/sources";
import { Workspace } from "../workspace/workspace";

/** About a row, from 0, of the text that was given. */
interface Remark {
  row: number;
  message: string;
}

/** Plans a file's imports that are certain, and says what it adds and leaves. Throws a `Refusal` when in doubt. */
type Adder = (
  path: string,
  text: string,
  options: ImportOptions,
) => Promise<{ plan: Plan; added: Remark[]; left: Remark[] }>;

const OBSTACLES: Record<Obstacle, string> = {
  unsure: "has no certain match",
  unfound: "has no match",
  taken: "its name is taken elsewhere in the file",
};

/** Takes the parser as it loads, so that `zig env` runs meanwhile. */
export async function makeAdder(loading: Promise<Parser>): Promise<Adder> {
  const zig = new Zig(DEFAULTS.zig);
  const [parser] = await Promise.all([loading, zig.settled]);
  const sources = new Sources(parser);
  // What this run writes must not count as the project's habit.
  const index = new NameIndex({ readsOnce: true });

  return async (path, text, options) => {
    const source = sources.ofText(realPath(path), text);
    const [added, left, additions]: [Remark[], Remark[], Addition[]] = [[], [], []];
    if (readDirectives(source.tokens).skipsFile) return { plan: [], added, left };
    const workspace = new Workspace(sources, zig.environment, new Map([[source.path, text]]));
    for await (const missing of findMissingImports(source, workspace, index, Infinity)) {
      const [row, name] = [missing.row, decode(missing.name)];
      if ("route" in missing) {
        additions.push(missing);
        added.push({ row, message: `${name} is not imported` });
      } else {
        left.push({ row, message: `${name} is undeclared, and ${OBSTACLES[missing.obstacle]}` });
      }
    }
    return { plan: addImports(source, additions, options), added, left };
  };
}
