import { expect, test } from "vitest";
import { scoreAddImport } from "../bench/add-import-score";
import { parser } from "../support/organize";
import { STD } from "../support/toolchain";

test("a deleted import line of std is offered again", async () => {
  const scores = await scoreAddImport(STD, parser, 200);
  expect(scores.filter(({ rank }) => rank >= 0).length / scores.length).toBeGreaterThanOrEqual(0.9);
});
