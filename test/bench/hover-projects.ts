import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { DEFAULTS } from "../../src/options/options";
import { Zig } from "../../src/workspace/compiler/zig";
import { loadParser } from "../../src/workspace/files/grammar";
import { ProjectModel } from "../../src/workspace/model";
import { Workspace } from "../../src/workspace/workspace";
import { samplePlaces } from "./hover-sample";
import { askZls } from "./hover-zls";

/**
 * Hover's first answer, before any compile, beside ZLS's on the same samples of a folder. `misses` has a
 * line for each place where hover has no answer.
 */
export async function compareHover(setting, given, { size = 3000, seed = 1 } = {}) {
  const folder = realpathSync(given);
  const zig = new Zig(setting.zig, folder);
  const model = new ProjectModel(await loadParser());
  await zig.settled;
  const workspace = new Workspace(model, zig.environment);
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".zig") && !/(^|\/)(\.|zig-(cache|out|pkg)\/)/.test(path))
    .sort()
    .map((path) => join(folder, path))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  if (paths.length === 0) throw new Error(`${folder} holds no Zig files`);
  const files = paths.flatMap((path) => workspace.open(path) ?? []);
  const { names, locals } = samplePlaces(files, size, seed);

  const places = [...names, ...locals];
  const theirs = setting.zls ? await askZls(setting, folder, paths, places) : [];
  const answers = places.map((place, index) => ({
    ...place,
    ours: hoverAt(workspace.open(place.path), place.position, workspace, DEFAULTS.hover),
    theirs: theirs[index] ?? "",
  }));
  const named = answers.slice(0, names.length).map((one) => judged(one, !!one.ours, !!one.theirs));
  const typed = answers
    .slice(names.length)
    // An alias shows its target, and computes nothing.
    .filter(({ ours, path, position }) => !ours || isAt(ours.definition, path, position))
    .map((one) => judged(one, showsType(one), zlsShowsType(one.theirs)));

  const row = (label, some) => {
    const percent = (test) => `${((100 * some.filter(test).length) / some.length).toFixed(2)}%`;
    const peer = [({ zls }) => zls, ({ we, zls }) => zls && !we].map((test) =>
      setting.zls ? percent(test) : "",
    );
    return [label, some.length, percent(({ we }) => we), ...peer];
  };
  return {
    heading: [`Hover in ${basename(folder)}`, "Sample", "zigtidy", "ZLS", "Only ZLS"],
    rows: [row("Names and builtins with an answer", named), row("Computed locals with a type", typed)],
    misses: [...missesIn(named, "name"), ...missesIn(typed, "local")],
  };
}

const judged = (place, we, zls) => ({ ...place, we, zls });
const isAt = (definition, path, [row]) => definition.path === path && definition.row === row;

/** `@TypeOf(x)` says no more than ZLS's `anytype`, and neither counts. */
function showsType({ ours, word }) {
  const type = ours?.code[0]?.text.split(" =")[0].split(` ${word}: `)[1];
  return !!type && !type.includes("@TypeOf");
}

/** ZLS puts the type in brackets, in a block under the declaration. */
function zlsShowsType(markdown) {
  const type = /^```zig\n\((.*)\)\n```/m.exec(markdown)?.[1];
  return !!type && !/\bunknown\b|\banytype\b|either type/.test(type);
}

function missesIn(places, kind) {
  return places
    .filter(({ we }) => !we)
    .map(({ path, position: [row, column], word, line, zls, theirs }) => {
      const said = zls ? ` | ZLS: ${theirs.replace(/```(zig)?|\s+/g, " ").slice(0, 120)}` : "";
      return `${path}:${row + 1}:${column + 1}: ${kind}, ${zls ? "only ZLS" : "neither"}: ${word} | ${line}${said}`;
    });
}
