import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { encode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import type { NameIndex } from "./name-index";
import { survey } from "./surroundings";

/** Every name that could be declared and starts with `lead`, as far as is known within `waitMs`. */
export async function completeNames(
  source: Source,
  lead: string,
  workspace: Workspace,
  index: NameIndex,
  waitMs: number,
): Promise<string[]> {
  const std = workspace.zig && index.std(workspace.zig.stdFolder);
  const [around] = await Promise.all([
    survey(source, workspace, index, waitMs),
    Promise.race([std?.done, setTimeout(waitMs, undefined, { ref: false })]),
  ]);
  const own = [...around.project.files]
    .filter(([path]) => path !== source.path && basename(path) !== "build.zig")
    .flatMap(([path, { exports, habits }]) => [
      encode(basename(path, ".zig")),
      ...exports.map(({ name }) => name),
      ...habits.keys(),
    ]);
  const standard = [...(std?.chains ?? [])]
    .filter(([, chains]) => lead !== "" || chains[0]?.length === 1)
    .map(([name]) => name);
  const names = new Set([...around.modules, ...own.sort(), ...standard]);
  return [...names].filter((name) => name.startsWith(lead) && source.membersNamed(name).length === 0);
}
