import { expect, test } from "vitest";
import { findUndeclared } from "../../src/analyzer/imports/add/undeclared";
import { listProject } from "../../src/workspace/auto-import/listing";
import { Sources } from "../../src/workspace/files/sources";
import { scoreAddImport } from "../bench/add-import-score";
import { parser } from "../support/organize";
import { STD } from "../support/toolchain";

test("a deleted import line of std is the first offer", async () => {
  const scores = await scoreAddImport(STD, parser, 200);
  expect(scores.filter(({ rank }) => rank === 0).length / scores.length).toBeGreaterThanOrEqual(0.9);
});

test("no name in std is taken for undeclared", async () => {
  const sources = new Sources(parser);
  const { paths } = await listProject(STD, Infinity);
  const found = paths.flatMap((path) => {
    const source = sources.read(path);
    return [...findUndeclared(source)].map((token) => `${path}:${source.tokens.row(token) + 1}`);
  });
  expect(paths.length).toBeGreaterThan(400);
  expect(found).toEqual([]);
});
