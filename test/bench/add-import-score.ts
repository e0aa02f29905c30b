import { readdirSync } from "node:fs";
import { join } from "node:path";
import { routeOf } from "../../src/analyzer/imports/add/exports";
import { topLevelImports } from "../../src/analyzer/imports/recognize";
import { Sources } from "../../src/workspace/files/sources";
import { findCandidates } from "../../src/workspace/names/candidates";
import { NameIndex } from "../../src/workspace/names/name-index";
import { Workspace } from "../../src/workspace/workspace";
import { random } from "../support/random";

/**
 * For a seeded sample of std's import and alias lines: deletes the line, asks for its name, and gives
 * the rank among the offers, or -1, of the one that imports the same file with the same members.
 */
export async function scoreAddImport(std, parser, count) {
  const [sources, index] = [new Sources(parser), new NameIndex()];
  const files = readdirSync(std, { recursive: true }).filter((name) => name.endsWith(".zig"));
  const all = files.sort().flatMap((name) => {
    const source = sources.read(join(std, name));
    return [...topLevelImports(source.tokens, source.members()).values()].map((line) => ({
      path: source.path,
      line,
    }));
  });

  const scores = [];
  for (const { path, line } of random(1).shuffle(all).slice(0, count)) {
    const { tokens } = sources.read(path);
    const [start, end] = [
      tokens.lineStart(tokens.row(line.keyword)),
      tokens.lineStart(tokens.row(line.last) + 1),
    ];
    const text = tokens.text.slice(0, start) + tokens.text.slice(end);
    const workspace = new Workspace(sources, { version: "", stdFolder: std }, new Map([[path, text]]));
    const { routes } = await findCandidates(workspace.open(path), line.name, workspace, index);
    const meaning = (route) => [workspace.locate(path, route.path) ?? route.path, ...route.chain].join(" ");
    const rank = routes.map(meaning).indexOf(meaning(routeOf(line)));
    scores.push({ path, line: tokens.text.slice(start, end).trim(), isAlias: !!line.base, rank });
  }
  return scores;
}
