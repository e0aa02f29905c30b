import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { Kind } from "../../src/analyzer/syntax/scan";
import { Zig } from "../../src/workspace/compiler/zig";
import { loadParser } from "../../src/workspace/files/grammar";
import { ProjectModel } from "../../src/workspace/model";
import { Translator } from "../../src/workspace/translate-c/translator";
import { Workspace } from "../../src/workspace/workspace";
import { settledHover } from "../support/hovering";
import { random } from "../support/random";
import { samplePlaces } from "./hover-sample";
import { askZls } from "./hover-zls";

/**
 * Hover's answer once any C is translated, before any compile, beside ZLS's on the same samples of a folder. `misses` has a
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

  const cNames = random(seed)
    .shuffle(files.flatMap(cNamesIn))
    .slice(0, size / 3);
  const places = [...names, ...cNames, ...locals];
  const theirs = setting.zls ? await askZls(setting, folder, paths, places) : [];
  const translator = new Translator();
  const answers = [];
  for (const [index, place] of places.entries()) {
    const { hover } = await settledHover({ model, zig, translator }, place.path, place.position);
    answers.push({ ...place, ours: hover, theirs: theirs[index] ?? "" });
  }
  translator.close();
  const judgedNames = (first, count) =>
    answers.slice(first, first + count).map((one) => judged(one, !!one.ours, !!one.theirs));
  const named = judgedNames(0, names.length);
  const ofC = judgedNames(names.length, cNames.length);
  const typed = answers
    .slice(names.length + cNames.length)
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
    rows: [
      row("Names and builtins with an answer", named),
      row("Computed locals with a type", typed),
      ...(ofC.length > 0 ? [row("Names after `c.` with an answer", ofC)] : []),
    ],
    misses: [...missesIn(named, "name"), ...missesIn(typed, "local"), ...missesIn(ofC, "C name")],
  };
}

/** The places of `name` in `c.name`. */
function cNamesIn({ path, tokens }) {
  return Array.from({ length: tokens.count }, (_, token) => token)
    .filter(
      (token) => tokens.is(token - 2, "c") && tokens.is(token - 1, ".") && tokens.kind(token) === Kind.Word,
    )
    .map((token) => {
      const row = tokens.row(token);
      const position = [row, tokens.start(token) - tokens.lineStart(row)];
      return { path, position, word: tokens.slice(token), line: tokens.line(row).trim() };
    });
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
