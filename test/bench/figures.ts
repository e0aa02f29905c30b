import { basename } from "node:path";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { Kind } from "../../src/analyzer/syntax/scan";
import { DEFAULTS } from "../../src/options/options";
import { Prober } from "../../src/workspace/compiler/prober";
import { Zig } from "../../src/workspace/compiler/zig";
import { realPath } from "../../src/workspace/files/disk";
import { loadParser } from "../../src/workspace/files/grammar";
import { findZigFiles } from "../../src/workspace/files/walk";
import { ProjectModel } from "../../src/workspace/model";
import { Workspace } from "../../src/workspace/workspace";
import { random } from "../support/random";

const COLD_RUNS = 7;

/**
 * Hovers a seeded sample of a project's types, one after another as in a session. Then, for the first few
 * with figures, times a first hover against one after an edit.
 */
export async function measureFigures(setting, folder, count = 100) {
  const ask = await asker(setting, folder);
  const session = new Prober();
  const results = [];
  for (const place of ask.sample(isTypeName, count))
    results.push({ place, ...(await ask.at(place, session)) });
  session.close();

  const answered = results.filter(({ line }) => line?.startsWith("size"));
  const pairs = [];
  for (const { place } of answered.slice(0, COLD_RUNS)) {
    const fresh = new Prober();
    pairs.push([(await ask.at(place, fresh)).ms, (await ask.at(place, fresh, "\n// edited")).ms]);
    fresh.close();
  }

  const share = (pattern) =>
    `${((100 * results.filter(({ line = "" }) => pattern.test(line)).length) / results.length).toFixed(0)}%`;
  const ms = (times) => `${median(times).toFixed(0)} ms`;
  return {
    heading: [
      "Project",
      "Types",
      "Figures",
      "Need a missing package",
      "Generic or comptime",
      "Median wait",
      "First",
      "After an edit",
      "Ratio",
    ],
    rows: [
      [
        basename(folder),
        results.length,
        share(/^size/),
        share(/was not found/),
        share(/generic parameter|comptime/),
        ms(answered.map((result) => result.ms)),
        ms(pairs.map(([cold]) => cold)),
        ms(pairs.map(([, warm]) => warm)),
        median(pairs.map(([cold, warm]) => warm / cold)).toFixed(2),
      ],
    ],
  };
}

async function asker(setting, folder) {
  const model = new ProjectModel(await loadParser());
  const { sources } = model;
  const zig = new Zig(setting.zig, realPath(folder));
  await zig.settled;
  return {
    /** Of the names that pass a test. */
    sample(test, count) {
      const walk = { ignores: true, isExcluded: () => false, onFailure: console.error };
      const places = findZigFiles([zig.folder], walk).flatMap(({ path }) => {
        const tokens = sources.read(path)?.tokens;
        const all = Array.from({ length: tokens?.count ?? 0 }, (_, token) => token);
        return all
          .filter((token) => tokens.kind(token) === Kind.Word && test(tokens, token))
          .map((token) => ({
            path,
            row: tokens.row(token),
            column: tokens.start(token) - tokens.lineStart(tokens.row(token)),
          }));
      });
      return random(1).shuffle(places).slice(0, count);
    },

    /** The wait is from the resolver's answer to the compiler's. */
    async at({ path, row, column }, prober, edit = "") {
      const unsaved = new Map([[path, sources.read(path).tokens.text + edit]]);
      const workspace = new Workspace(model, zig.environment, unsaved);
      const hover = hoverAt(workspace.open(path), [row, column], workspace, DEFAULTS.hover);
      const start = performance.now();
      const completed = hover && (await prober.complete(hover, workspace, zig));
      return { hover, completed, line: completed?.figures, ms: performance.now() - start };
    },
  };
}

/** `const Name = struct`, `union` or `enum`, at any depth. */
function isTypeName(tokens, token) {
  const keyword = token + (/^(extern|packed)$/.test(tokens.slice(token + 2)) ? 3 : 2);
  return (
    tokens.is(token - 1, "const") &&
    tokens.is(token + 1, "=") &&
    /^(struct|union|enum)$/.test(tokens.slice(keyword))
  );
}

function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? Number.NaN;
}
