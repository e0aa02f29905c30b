/** The `#include`s and `@cInclude`s that a move may break. Include paths decide what they mean, so none is mended. */
import { resolve } from "node:path";
import { decode } from "../../analyzer/syntax/bytes";
import { foldersAbove, readText, statFile } from "../files/disk";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import type { Leftover } from "./leftover";
import type { Moves } from "./moves";
import { isThere, ownBases } from "./references";
import { C_FILE } from "./search";

const IN_C = /^[ \t]*#[ \t]*(?:include|import)[ \t]*(["<])([^">\n\0]+)/;
const IN_ZIG = /^(?:(?!\/\/).)*?@cInclude\(\s*(")([^"\n\0]+)/;

export async function staleIncludes(
  paths: Set<string>,
  moves: Moves,
  workspace: Workspace,
): Promise<Leftover[]> {
  const isMoved = (before: string): boolean => moves.after(before) !== before;
  if (![...paths].some((path) => C_FILE.test(path) && isMoved(moves.before(path)))) return [];
  // Any folder above what moves may be an include path. One that moves along is mended or listed in the build.
  const folders = [...new Set(moves.all.flatMap(({ from }) => foldersAbove(from)))];
  const exists = (before: string): boolean => isThere(before, moves, workspace);

  const found: Leftover[] = [];
  for (const path of paths) {
    await yieldToEventLoop();
    const isC = C_FILE.test(path);
    const stats = moves.isVacated(path) ? undefined : statFile(path);
    const text = stats && (workspace.unsavedText(path, stats) ?? readText(path, stats));
    if (!text || !(isC || text.includes("@cInclude"))) continue;
    const { base, newBase } = ownBases(path, moves);
    for (const [row, line] of text.split("\n").entries()) {
      const [start = "", quote, written] = (isC ? IN_C : IN_ZIG).exec(line) ?? [];
      if (written === undefined) continue;
      const name = decode(written);
      const isStale =
        isC && quote === '"' && exists(resolve(base, name))
          ? moves.after(resolve(base, name)) !== resolve(newBase, name)
          : folders.some((folder) => isMoved(resolve(folder, name)) && exists(resolve(folder, name)));
      const column = start.length - written.length - 1;
      if (isStale)
        found.push({
          path: moves.after(moves.before(path)),
          row,
          column,
          text: `"${name}" may no longer be found`,
        });
    }
  }
  return found;
}
