import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { toMarkdown } from "../../src/analyzer/hover/markdown";
import { Kind } from "../../src/analyzer/syntax/scan";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { Workspace } from "../../src/workspace/workspace";
import { scoreHover, share } from "../bench/hover-score";
import { parser } from "../support/organize";
import { random } from "../support/random";
import { LIB, ROOT, STD, zigFiles } from "../support/toolchain";
import { ENVIRONMENT, sources } from "../support/workspace";

test("hover agrees with the table of definitions", () => {
  const scores = scoreHover(join(ROOT, "test/fixtures/definitions.tsv"), LIB, parser);
  expect(share(scores, "right", "name")).toBeGreaterThanOrEqual(99.5);
  expect(share(scores, "right", "member")).toBeGreaterThanOrEqual(98);
  expect(share(scores, "right", "dot")).toBeGreaterThanOrEqual(95);
  expect(share(scores, "wrong")).toBeLessThanOrEqual(0.2);
});

test("every identifier in a sample of std can be hovered, whole and cut off", () => {
  const { shuffle, below } = random(1);
  let answers = 0;
  for (const name of shuffle(zigFiles(STD)).slice(0, 25)) {
    const whole = readFileSync(join(STD, name), "latin1");
    for (const text of [whole, whole.slice(0, below(whole.length)), whole.slice(0, below(whole.length))]) {
      const source = new Source(text, parser, join(STD, name));
      const [{ tokens }, workspace] = [source, new Workspace(sources, ENVIRONMENT)];
      for (let token = 0; token < tokens.count; token++) {
        if (tokens.kind(token) !== Kind.Word) continue;
        const row = tokens.row(token);
        const hover = hoverAt(
          source,
          [row, tokens.start(token) - tokens.lineStart(row)],
          workspace,
          DEFAULTS.hover,
        );
        if (hover && toMarkdown(hover, name).length > 0) answers++;
      }
    }
  }
  expect(answers).toBeGreaterThan(20_000);
});
