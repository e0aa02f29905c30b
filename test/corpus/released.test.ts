import { describe, expect, test } from "vitest";
import { organizeImports } from "../../src/analyzer/imports/organize/organize";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { parser } from "../support/organize";
import { generatedInputs, RELEASES, replay, stdInputs } from "../support/released";
import { STD, ZIG_VERSION, zigFiles } from "../support/toolchain";

function expectTidy(fixture, inputs) {
  const released = replay(fixture, inputs);
  expect(released.length, "the inputs are no longer those that were recorded").toBe(inputs.length);
  for (const { name, text, options } of released) {
    const source = new Source(text, parser, name, { skim: true });
    // Turning `keep_pub` on only moves less.
    for (const keep_pub of new Set([options.keep_pub ?? false, true])) {
      const given = { ...DEFAULTS.imports, ...options, keep_pub };
      expect(organizeImports(source, given), `${name} ${JSON.stringify(given)}`).toEqual([]);
    }
  }
}

describe.each(RELEASES)("what release $name left tidy is tidy", (release) => {
  test("generated files", () => {
    expectTidy(`${release.name}-generated.txt`, generatedInputs(release));
  });

  test.runIf(ZIG_VERSION === "0.16")("std", () => {
    expectTidy(`${release.name}-std.txt`, stdInputs(release, STD, zigFiles(STD)));
  });
});
