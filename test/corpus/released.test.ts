import { expect, test } from "vitest";
import { organizeImports } from "../../src/analyzer/imports/organize/organize";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { parser } from "../support/organize";
import { generatedInputs, replay, stdInputs } from "../support/released";
import { STD, ZIG_VERSION, zigFiles } from "../support/toolchain";

function expectTidy(fixture, inputs) {
  const released = replay(fixture, inputs);
  expect(released.length, "the inputs are no longer those that were recorded").toBe(inputs.length);
  for (const { name, text, options } of released) {
    const source = new Source(text, parser, name, { skim: true });
    for (const keep_pub of [false, true]) {
      const plan = organizeImports(source, { ...DEFAULTS.imports, ...options, keep_pub });
      expect(plan, `${name} ${JSON.stringify(options)}`).toEqual([]);
    }
  }
}

test("generated files that release 0.1.0 left tidy are tidy", () => {
  expectTidy("released-generated.txt", generatedInputs());
});

test.runIf(ZIG_VERSION === "0.16")("std as release 0.1.0 left it is tidy", () => {
  expectTidy("released-std.txt", stdInputs(STD, zigFiles(STD)));
});
