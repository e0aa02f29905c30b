import { describe, expect, test, vi } from "vitest";
import { findFolds } from "../../src/analyzer/folding/folds";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { findMisplaced, organizeImports } from "../../src/analyzer/imports/organize/organize";
import { findUnused, removeUnused } from "../../src/analyzer/imports/remove/unused";
import { refuseSyntaxErrors } from "../../src/analyzer/syntax/errors";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { Workspace } from "../../src/workspace/workspace";
import { apply, parser } from "../support/organize";
import { file } from "../support/text";
import { ENVIRONMENT, model } from "../support/workspace";

// The figures here are the manual's, written out so that a change to a limit fails.
const MB = 1024 * 1024;
const [a, b] = ["a", "b"].map(file);
const open = (text, shortcuts = {}) => new Source(text, parser, "", shortcuts);
const workspace = () => new Workspace(model, ENVIRONMENT);
const padded = (text, bytes) => `${text}\n\n//`.padEnd(bytes, "x");

test("a file of 32 MB is organized, and a larger one refused", () => {
  expect(organizeImports(open(padded(`${b}\n${a}`, 32 * MB)), DEFAULTS.imports)).toHaveLength(2);
  expect(() => open(padded(a, 32 * MB + 1))).toThrow("over the limit of 32 MB");
});

test.each([
  ["whole", 0, {}],
  ["skimmed", 0, { skim: true }],
  ["large", 3 * MB, {}],
])("brackets nest 256 deep and no deeper in a %s text", (_, bytes, shortcuts) => {
  const nested = (parens, braces) =>
    padded(
      `const t = ${"(".repeat(parens)}${".{".repeat(braces)}1${"}".repeat(braces)}${")".repeat(parens)};`,
      bytes,
    );
  for (const parens of [0, 200, 256]) {
    expect(() => refuseSyntaxErrors(open(nested(parens, 256 - parens), shortcuts))).not.toThrow();
    expect(() => open(nested(parens, 257 - parens), shortcuts)).toThrow("deeper than the limit of 256");
  }
});

test("unused imports are found in 24 MB, and no more", () => {
  expect(removeUnused(open(padded(a, 24 * MB)), DEFAULTS.imports, workspace())).toHaveLength(1);
  for (const work of [removeUnused, findUnused])
    expect(() => work(open(padded(a, 24 * MB + 1)), DEFAULTS.imports, workspace())).toThrow("limit of 24 MB");
});

describe("the resolver is asked about 5,000 uses, and no more,", () => {
  function unused(head, use, count) {
    const source = open(`${a}\n${head}\nconst P = struct { a: u8 };\n${`test { ${use}; }\n`.repeat(count)}`);
    const parsed = vi.spyOn(source, "nodeAt");
    return [findUnused(source, DEFAULTS.imports, workspace()).length, parsed.mock.calls.length];
  }

  test.each(["_ = P{}.a", "_ = @field(P, name)"])(
    "and past them %s may reach a file that names itself",
    (use) => {
      expect(unused("const Self = @This();", use, 5000)).toEqual([1, 5000]);
      expect(unused("const Self = @This();", use, 5001)).toEqual([0, 5000]);
    },
  );

  test("but no other file", () => expect(unused("", "_ = P{}.a", 6000)).toEqual([1, 5000]));
});

describe("hover reads 200,000 tokens, whatever space is between them, and no more,", () => {
  /** Whether the last `x` is found, with the clock stopped. */
  function finds(text) {
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    const position: [number, number] = [0, text.lastIndexOf("x")];
    const hover = hoverAt(open(text), position, workspace(), DEFAULTS.hover);
    clock.mockRestore();
    return hover !== undefined;
  }

  test("of a function's body", () => {
    // Braces, a declaration of 5 tokens, statements of 4, and a last one of 5 or 6.
    const body = (last) => `fn f() void { const x = 1 ; ${"_ = 1 ; ".repeat(49_997)} _ = ${last} ; }`;
    expect(finds(body("- x"))).toBe(true);
    expect(finds(body("- - x"))).toBe(false);
  });

  test("of a table", () => {
    const table = (last) => `const x = 1; const t = .{ ${"1 , ".repeat(99_999)} ${last} };`;
    expect(finds(table("- x"))).toBe(true);
    expect(finds(table("- - x"))).toBe(false);
  });
});

test("a parse that runs out of time gives no tree, and spoils no later one", () => {
  const text = `const x = 1${" + 1".repeat(5000)};`;
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1501));
  const late = open(text).nodeAt(1).type;
  clock.mockRestore();
  expect([late, open("const y = 1;").nodeAt(1).type]).toEqual(["ERROR", "identifier"]);
});

describe("a large file", () => {
  const rows = '    .{ 1, "}" }, 0x20, // a row\n'.repeat(100_000);
  const text = `const t = .{\n${rows}};\n\n${b}\n${a}\n\nfn f() void {\n}`;

  test("is organized without the tokens of its table", () => {
    const source = open(text);
    const scanned = vi.spyOn(source.tokens, "kind");
    const result = apply(source, organizeImports(source, DEFAULTS.imports));
    expect(result === text.replace(`${b}\n${a}`, `${a}\n${b}`)).toBe(true);
    expect(scanned).not.toHaveBeenCalled();
    expect(source.tokens.skimmed.count).toBeLessThan(50);
  });

  test("has its misplaced imports named by their real tokens", () => {
    const source = open(text);
    const found = findMisplaced(source, DEFAULTS.imports);
    expect(found.map(({ keyword, last }) => source.tokens.slice(keyword, last))).toEqual([
      expect.toBeOneOf([a, b]),
    ]);
  });

  test("has the same folds with few of them", () => {
    expect(open(text).tokens.thinned().count).toBeLessThan(2000);
    expect(findFolds(open(text, { thin: true })).map(({ start, end }) => [start, end])).toEqual([
      [0, 100_001],
      [100_003, 100_004],
      [100_006, 100_007],
    ]);
  });
});
