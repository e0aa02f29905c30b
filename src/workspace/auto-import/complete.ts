import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { encode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import { importScopeOf } from "./import-scope";

/** Every name that could be declared and starts with `prefix`, as far as is known within `waitMs`. */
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
  const own = [...scope.project.files]
    .filter(([path]) => path !== source.path && basename(path) !== "build.zig")
    .flatMap(([path, { exports, declaredImports }]) => [
      encode(basename(path, ".zig")),
      ...exports.map(({ name }) => name),
      ...declaredImports.keys(),
    ]);
  const standard = [...(std?.chains ?? [])]
    .filter(([, chains]) => prefix !== "" || chains[0]?.length === 1)
    .map(([name]) => name);
  const names = new Set([...scope.modules, ...own.sort(), ...standard]);
  return [...names].filter((name) => name.startsWith(prefix) && source.membersNamed(name).length === 0);
}
