import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findFolds } from "../../src/analyzer/folding/folds";
import { Source } from "../../src/analyzer/syntax/source";
import { expectNested } from "../support/folds";
import { parser } from "../support/organize";
import { STD, zigFiles } from "../support/toolchain";

test("over all of std, folds nest and every function of several lines has one", () => {
  let functions = 0;
  for (const name of zigFiles(STD)) {
    const text = readFileSync(join(STD, name), "latin1");
    const folds = findFolds(new Source(text, parser));
    expectNested(folds, name);

    // std is formatted, so its functions can be found without the analyzer: by their first line and its indentation.
    const lines = text.split("\n");
    const ends = new Map(
      folds.filter(({ kind }) => kind === "function").map(({ start, end }) => [start, end]),
    );
    for (const [row, line] of lines.entries()) {
      const indent = /^( *)(?:pub )?(?:export |inline |noinline )?fn [\w@][^/]*[{(]$/.exec(line)?.[1];
      if (indent === undefined) continue;
      const end = lines.findIndex(
        (later, at) => at > row && new RegExp(`^${indent}(\\}|\\).*[;}])( *//.*)?$`).test(later),
      );
      expect(ends.get(row), `${name}:${row + 1}`).toBe(end);
      functions++;
    }
  }
  expect(functions).toBeGreaterThan(10_000);
});

test("leaving out the rows of long tables changes no fold", () => {
  let leftOut = 0;
  for (const name of zigFiles(STD)) {
    const text = readFileSync(join(STD, name), "latin1");
    const [whole, thin] = [new Source(text, parser), new Source(text, parser, "", { thin: true })];
    if (thin.tokens.count === whole.tokens.count) continue;
    expect(findFolds(thin), name).toEqual(findFolds(whole));
    leftOut += whole.tokens.count - thin.tokens.count;
  }
  expect(leftOut).toBeGreaterThan(10_000);
});
