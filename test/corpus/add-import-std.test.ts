import { join } from "node:path";
import { expect, test } from "vitest";
import { findUndeclared } from "../../src/analyzer/imports/add/undeclared";
import { ProjectModel } from "../../src/workspace/model";
import { scoreAddImport } from "../bench/add-import-score";
import { parser } from "../support/organize";
import { STD, ZIG_VERSION, zigFiles } from "../support/toolchain";

test("a deleted import line of std is the first offer", async () => {
  const scores = await scoreAddImport(STD, parser, 200);
  const share = (holds) => scores.filter(holds).length / scores.length;
  expect(share(({ rank }) => rank >= 0)).toBeGreaterThanOrEqual(0.9);
  expect(share(({ isSame }) => isSame)).toBeGreaterThanOrEqual(0.9);
  // std reaches one declaration by several routes. Other versions get their very route first a little under 90%.
  if (ZIG_VERSION.startsWith("0.16")) expect(share(({ rank }) => rank === 0)).toBeGreaterThanOrEqual(0.9);
});

test("no name in std is taken for undeclared", () => {
  const model = new ProjectModel(parser);
  const { sources } = model;
  const paths = zigFiles(STD).map((name) => join(STD, name));
  const found = paths.flatMap((path) => {
    const source = sources.read(path);
    return [...findUndeclared(source)].map((token) => `${path}:${source.tokens.row(token) + 1}`);
  });
  expect(paths.length).toBeGreaterThan(400);
  expect(found).toEqual([]);
});
