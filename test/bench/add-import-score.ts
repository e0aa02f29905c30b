import { realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { readDemands } from "../../src/analyzer/imports/add/demands";
import { routeOf } from "../../src/analyzer/imports/add/exports";
import { findTarget } from "../../src/analyzer/imports/add/target";
import { isThisDeclaration, topLevelImports } from "../../src/analyzer/imports/recognize";
import { findCandidates } from "../../src/workspace/auto-import/candidates";
import { loadParser } from "../../src/workspace/files/grammar";
import { walk } from "../../src/workspace/files/walk";
import { ProjectModel } from "../../src/workspace/model";
import { Workspace } from "../../src/workspace/workspace";
import { random } from "../support/random";

/** How well deleted declarations of any folder of Zig code come back. */
export async function measureAddImport(setting, folder, count = 600) {
  const [parser, std] = [await loadParser(), join(setting.lib, "std")];
  const lines = await scoreAddImport(folder, parser, count, std);
  const definitions = await scoreDefinitions(folder, parser, count / 3, std);
  const percent = (some, test) => `${((100 * some.filter(test).length) / (some.length || 1)).toFixed(1)}%`;
  const row = (name, some) => [
    name,
    some.length,
    percent(some, ({ rank }) => rank >= 0),
    percent(some, ({ isSame }) => isSame),
    percent(some, ({ rank }) => rank === 0),
    percent(some, ({ isClear }) => isClear),
    percent(some, ({ isClear, isSame }) => isClear && !isSame),
    percent(some, ({ isClear, rank }) => isClear && rank !== 0),
  ];
  const misled = percent(definitions, ({ isClear }) => isClear);
  return {
    heading: [
      `Deleted from ${basename(folder)}`,
      "Lines",
      "Offered",
      "First: same thing",
      "Same route",
      "Unasked",
      "Unasked: other thing",
      "Other route",
    ],
    rows: [
      row(
        "Imports that the file uses",
        lines.filter(({ isUsed }) => isUsed),
      ),
      row("All imports", lines),
      ["Private definitions", definitions.length, "", "", "", misled, misled, ""],
    ],
  };
}

/**
 * For a seeded sample of a folder's import and alias lines: deletes the line and asks for its name. `rank` is
 * the place among the offers, or -1, of the one that imports the same file with the same members. `isSame` also
 * holds if the first offer reaches the same declaration by another route.
 */
export function scoreAddImport(folder, parser, count, std = folder) {
  const choose = ({ tokens }, members) =>
    [...topLevelImports(tokens, members).values()].map((line) => ({
      ...line,
      first: line.keyword,
      route: routeOf(line),
    }));
  return deleteAndAsk(
    folder,
    parser,
    count,
    std,
    choose,
    ({ route }, source, { routes }, workspace, whole) => {
      const spelling = ({ path, chain }) => [workspace.locate(source.path, path) ?? path, ...chain].join(" ");
      const rank = route ? routes.map(spelling).indexOf(spelling(route)) : -1;
      const meaning = (one) => one && findTarget(whole.open(source.path), one, whole).definition;
      return { rank, isSame: rank === 0 || (!!meaning(route) && meaning(route) === meaning(routes[0])) };
    },
  );
}

/** The same for what a file defines for itself, as if it were yet to be written: nothing should be added. */
export async function scoreDefinitions(folder, parser, count, std) {
  const choose = ({ tokens }, members) =>
    members
      .filter((member) => !member.isPub && member.kind !== "field" && member.name !== undefined)
      .filter(
        (member) =>
          isThisDeclaration(tokens, member) ||
          member.kind === "fn" ||
          !/^[^{]*@import|= [\w.]+;$/.test(tokens.slice(member.first, member.last)),
      )
      .map((member) => ({ ...member, name: tokens.name(member.name) }));
  return (await deleteAndAsk(folder, parser, count, std, choose, () => ({}))).filter(({ isUsed }) => isUsed);
}

async function deleteAndAsk(folder, parser, count, std, choose, judge) {
  const model = new ProjectModel(parser);
  const { sources } = model;
  const zig = { version: "", stdFolder: realpathSync(std) };
  const paths = [...walk(realpathSync(folder), { ignores: true })].flatMap(({ entries }) =>
    entries.filter(({ entry }) => !entry.isDirectory()).map(({ path }) => path),
  );
  const all = paths.sort().flatMap((path) => {
    const source = sources.read(path);
    return source ? choose(source, source.members()).map((deleted) => ({ path, deleted })) : [];
  });

  const scores = [];
  for (const { path, deleted } of random(1).shuffle(all).slice(0, count)) {
    const { tokens } = sources.read(path);
    const start = tokens.lineStart(tokens.row(deleted.first));
    const end = tokens.lineStart(tokens.row(deleted.last) + 1);
    const text = tokens.text.slice(0, start) + tokens.text.slice(end);
    const workspace = new Workspace(model, zig, new Map([[path, text]]));
    const source = workspace.open(path);
    const found = await findCandidates(source, deleted.name, workspace);
    scores.push({
      path,
      line: tokens.text.slice(start, end).trim(),
      isAlias: !!deleted.base,
      isUsed: readDemands(source, deleted.name).length > 0,
      ...found,
      ...judge(deleted, source, found, workspace, new Workspace(model, zig)),
    });
  }
  return scores;
}
