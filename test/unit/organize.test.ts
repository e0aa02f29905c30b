import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findMisplaced } from "../../src/analyzer/imports/organize/organize";
import { Refusal } from "../../src/analyzer/refusal";
import { DEFAULTS } from "../../src/options/options";
import { organize, planFor, sourceOf } from "../support/organize";
import { file, pkg } from "../support/text";

const [a, b, c, d] = ["a", "b", "c", "d"].map(file);
const REFUSED = new Map([["a half-typed import blocks", 1]]);

function refusal(...lines) {
  try {
    planFor(lines.join("\n"));
  } catch (error) {
    if (error instanceof Refusal) return error.at("x.zig");
    throw error;
  }
}

describe.each([
  "organize-cases.txt",
  "organize-stay-cases.txt",
  "organize-edge-cases.txt",
  "organize-heading-cases.txt",
])("%s", (name) => {
  const cases = readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8")
    .split(/^### /m)
    .slice(1);
  for (const text of cases) {
    const [heading, ...lines] = text.trimEnd().split("\n");
    const [title, options = "{}"] = heading.split(" | ");
    const [input, expected = input] = lines.join("\n").split("\n---\n");
    test(title, () => {
      if (REFUSED.has(title)) expect(refusal(input)).toMatch(`x.zig:${REFUSED.get(title) + 1}: syntax error`);
      else expect(organize(input, JSON.parse(options))).toBe(expected);
    });
  }
});

describe("refuses, naming the line", () => {
  test.each([
    [
      "an unclosed brace",
      [b, a, "", "fn f() void {", "    if (x) {", "}", "fn g() void {}"],
      "5: unbalanced '{'",
    ],
    ["a stray bracket", [b, a, "fn f() void {", "    g());", "}"], "4: unbalanced ')'"],
    ["an unclosed string", [b, 'const x = @import("x.zig);', a], "2: unbalanced '('"],
    ["an empty value beside an import", [b, "const x = ;", a], "2: syntax error"],
    ["an unfinished alias", [b, "const x = b.", a], "2: syntax error"],
    ["an unfinished index", [b, "const x = y[0]", a], "2: syntax error"],
    ["a stray word", [b, "oops", a], "2: syntax error"],
    ["an error in an import's type", ['const b: [] = @import("b.zon");', a], "1: syntax error"],
    [
      "a broken import far from the others",
      [b, a, "fn f() void {}", 'const c = @import("c" "d");'],
      "4: syntax error",
    ],
    ["bare carriage returns", [["// c", b, a].join("\r")], "1: lines end in a bare carriage return"],
    ["conflict markers", ["<<<<<<< ours", b, "=======", a, ">>>>>>> theirs"], "1: syntax error"],
  ])("%s", (_, lines, expected) => expect(refusal(...lines)).toMatch(`x.zig:${expected}`));

  test("an error that imports would come to stand beside", () => {
    const text = [a, "fn f() void {}", "const x = ;"].join("\n");
    expect(() => planFor(text, { placement: "bottom" })).toThrow("syntax error");
  });

  test("but not for an error that is far from imports", () => {
    expect(refusal(b, a, "fn f() void {}", "const x = ;")).toBeUndefined();
  });
});

describe("the plan touches the fewest lines", () => {
  test("one import moves, not those that it passes", () => {
    expect(planFor([d, a, b, c].join("\n"))).toEqual([
      { start: 0, end: 1, lines: [] },
      { start: 4, end: 4, lines: [0] },
    ]);
  });

  test("code stays, however short", () => {
    const plan = planFor([a, b, c, "", "var x = 1;"].join("\n"), { placement: "bottom" });
    expect(plan.flatMap(({ lines }) => lines)).toEqual(["", 0, 1, 2]);
  });

  test("a missing blank line is one insertion", () => {
    expect(planFor([pkg("std"), a].join("\n"))).toEqual([{ start: 1, end: 1, lines: [""] }]);
  });
});

test("a chain of 20,000 aliases in reverse order sorts", () => {
  const chain = Array.from({ length: 20_000 }, (_, index) => `const a${index + 1} = a${index}.x;`);
  expect(organize([...chain.toReversed(), file("a0")].join("\n"))).toBe([file("a0"), ...chain].join("\n"));
});

describe("misplaced lines", () => {
  const misplaced = (...lines) =>
    findMisplaced(sourceOf(lines.join("\n")), DEFAULTS.imports).map(({ name }) => name);

  test("are the fewest that explain the disorder", () => expect(misplaced(d, a, b, c)).toEqual(["d"]));
  test("count declarations, not their comments", () =>
    expect(misplaced("/// 1\n/// 2\n/// 3", d, a, b)).toEqual(["d"]));
  test("include one that stands among code", () =>
    expect(misplaced(a, "var x = 1;", b, "var y = 2;")).toEqual(["b"]));
  test("ignore blank lines", () => expect(misplaced(pkg("std"), a, "", b)).toEqual([]));
  test("respect directives", () => expect(misplaced(`${d} // zigtidy: skip`, a, b)).toEqual([]));
});
