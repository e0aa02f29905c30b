import { expect, test } from "vitest";
import { readBuildScript } from "../../src/analyzer/build/script";
import { findFolds, foldLevels } from "../../src/analyzer/folding/folds";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { toMarkdown } from "../../src/analyzer/hover/markdown";
import { addImports } from "../../src/analyzer/imports/add/add";
import { summarize } from "../../src/analyzer/imports/add/exports";
import { nameAt } from "../../src/analyzer/imports/add/missing";
import { findMisplaced, organizeImports, organizeLazily } from "../../src/analyzer/imports/organize/organize";
import { applyPlan } from "../../src/analyzer/imports/plan";
import { removeUnused } from "../../src/analyzer/imports/remove/unused";
import { probesFor } from "../../src/analyzer/probe/probe";
import { questionAbout } from "../../src/analyzer/probe/question";
import { recover } from "../../src/analyzer/probe/recover";
import { Refusal } from "../../src/analyzer/refusal";
import { enclosingRanges } from "../../src/analyzer/selection";
import { rescan } from "../../src/analyzer/syntax/rescan";
import { scan } from "../../src/analyzer/syntax/scan";
import { Source } from "../../src/analyzer/syntax/source";
import { readDependencies } from "../../src/analyzer/syntax/zon";
import { DEFAULTS } from "../../src/options/options";
import { Workspace } from "../../src/workspace/workspace";
import { expectNested } from "../support/folds";
import { randomOptions } from "../support/generate";
import { mangled } from "../support/mangle";
import { nonBlank, parser } from "../support/organize";
import { random } from "../support/random";
import { ENVIRONMENT, model } from "../support/workspace";

/** Runs every entry point of the analyzer. Only a refusal may be thrown. */
function exercise(text, seed) {
  const { below } = random(seed);
  const attempt = (work) => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw new Error(`seed ${seed}`, { cause: error });
    }
  };
  const source = attempt(() => new Source(text, parser));
  if (!source) return;
  const { tokens } = source;
  const [options, workspace] = [randomOptions(seed), new Workspace(model, ENVIRONMENT)];

  const organized = attempt(() => applyPlan(tokens, organizeImports(source, options)));
  const skimmed = attempt(() => new Source(text, parser, "", { skim: true }));
  expect(
    attempt(() => applyPlan(skimmed.tokens, organizeImports(skimmed, options))),
    `seed ${seed}`,
  ).toBe(organized);
  if (organized !== undefined) {
    expect(!organizeLazily(skimmed, options), `seed ${seed}`).toBe(organized === text);
    expect(nonBlank(organized), `seed ${seed}`).toEqual(nonBlank(text));
    expect(organizeImports(new Source(organized, parser), options), `seed ${seed}`).toEqual([]);
  }
  attempt(() => findMisplaced(source, options));
  attempt(() => removeUnused(source, options, workspace));
  attempt(() => addImports(source, [{ name: "Fresh", route: { path: "std", chain: ["Fresh"] } }], options));
  attempt(() => [summarize(tokens), readBuildScript(source), readDependencies(tokens)]);
  const folds = attempt(() => findFolds(source));
  expectNested(folds, `seed ${seed}`);
  expect(foldLevels(folds, tokens.lineCount)).toHaveLength(tokens.lineCount);

  for (let round = 0; round < 8; round++) {
    const offset = tokens.start(below(tokens.count));
    const position: [number, number] = [
      tokens.rowAt(offset),
      offset - tokens.lineStart(tokens.rowAt(offset)),
    ];
    attempt(() => [enclosingRanges(source, [offset, offset]), nameAt(source, ...position)]);
    attempt(() => {
      const hover = hoverAt(source, position, workspace, { ...DEFAULTS.hover, members: "public" });
      const question = hover && questionAbout(hover);
      return hover && [toMarkdown(hover, "x"), question && probesFor(question)];
    });
  }
  const place = { path: "", row: below(tokens.lineCount), column: below(20) };
  attempt(() =>
    recover(
      tokens.text,
      ["unused capture", "other"].map((message) => ({ message, place })),
    ),
  );
}

test("mangled code makes no entry point throw or hang", () => {
  for (let seed = 0; seed < Number(process.env.FUZZ_ROUNDS ?? 2000); seed++) exercise(mangled(seed), seed);
});

test.each([
  ["sum", "const a = 1; const b = a", " + a"],
  ["member chain", "const a = a", ".a"],
  ["call chain", "fn f() void {} const a = f", "()"],
  ["optional type", "const T = u8; var a: ", "?", "T.x"],
  ["pointer type", "const T = u8; var a: ", "*const ", "T"],
  ["try", "const a = ", "try ", "b + c"],
  ["else-if chain", "const a = ", "if (a) a else ", "a"],
  ["conditional type", "var a: ", "*if (a) a else ", "a"],
  ["struct", "const S = struct { ", "a: u8, ", "}"],
  ["block", "test { ", "const a = a; ", "}"],
  ["comment run", "", "// a\n", 'const a = @import("a")'],
  ["row of closers", "", ")\n", ""],
  ["row of unfinished declarations", "", "const a: \n", ""],
  ["row of modifiers", "", "pub ", ""],
])("a very long %s is handled", (_, before, repeated, after = "") => {
  exercise(`${before}${repeated.repeat(20_000)}${after};`, 1);
});

test("a rescan equals a fresh scan", () => {
  const plain = ({ count, lineStarts, comments, ...perToken }) =>
    [
      lineStarts,
      comments,
      ...["kinds", "starts", "ends", "rows"].map((key) => perToken[key].subarray(0, count)),
    ].map(String);
  for (let seed = 0; seed < 3000; seed++) {
    const { below, pick } = random(seed);
    const old = pick([mangled(seed), mangled(seed), "", "\n", "a\n\n"]);
    const from = pick([0, old.length, below(old.length), below(old.length)]);
    const text =
      old.slice(0, from) +
      pick(["", "\n", '"', "//", mangled(seed + 1).slice(0, below(200))]) +
      old.slice(from + pick([0, 1, below(300)]));
    expect(plain(rescan(text, old, scan(old))), `seed ${seed}`).toEqual(plain(scan(text)));
  }
});
