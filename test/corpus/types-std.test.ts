import { expect, test } from "vitest";
import { judgeLocals } from "../bench/types-score";
import { LIB, ZIG } from "../support/toolchain";

test("the types shown for a sample of std's locals are the compiler's", async () => {
  const locals = await judgeLocals({ zig: ZIG, lib: LIB }, { seed: 1, files: 70 });
  const [same, differs, none] = ["same", "differs", "none"].map((wanted) =>
    locals.filter(({ verdict }) => verdict === wanted),
  );
  expect(same.length).toBeGreaterThan(600);
  expect(
    differs.length / (same.length + differs.length),
    JSON.stringify(differs, null, 1),
  ).toBeLessThanOrEqual(0.005);
  expect(none.length / same.length).toBeLessThan(0.15);
});
