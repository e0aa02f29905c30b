import { setTimeout } from "node:timers/promises";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import { importScopeOf } from "./import-scope";
import { NameTable } from "./name-table";

/** For the command line of :ZigAddImport: the names that start with `prefix`, as far as is known within `waitMs`. */
export async function completeNames(
  source: Source,
  prefix: string,
  workspace: Workspace,
  waitMs: number,
): Promise<string[]> {
  const std = workspace.zig && workspace.model.stdNames(workspace.zig.stdFolder);
  const [scope] = await Promise.all([
    importScopeOf(source, workspace, waitMs),
    Promise.race([std?.done, setTimeout(waitMs, undefined, { ref: false })]),
  ]);
  const own = (await NameTable.of(scope)).names.startingWith(prefix);
  const standard = [...(std?.chains ?? [])]
    .filter(([, chains]) => prefix !== "" || chains[0]?.length === 1)
    .map(([name]) => name);
  const names = new Set([...own.toSorted(), ...standard]);
  return [...names].filter((name) => name.startsWith(prefix) && source.membersNamed(name).length === 0);
}
