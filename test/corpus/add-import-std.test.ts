import { join } from "node:path";
import { expect, test } from "vitest";
import { findUndeclared } from "../../src/analyzer/imports/add/undeclared";
import { ProjectModel } from "../../src/workspace/model";
import { scoreAddImport } from "../bench/add-import-score";
import { parser } from "../support/organize";
import { STD, zigFiles } from "../support/toolchain";

test("a deleted import line of std is the first offer", async () => {
  const scores = await scoreAddImport(STD, parser, 200);
  expect(scores.filter(({ rank }) => rank === 0).length / scores.length).toBeGreaterThanOrEqual(0.9);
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
