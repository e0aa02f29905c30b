import { expect, test, vi } from "vitest";
import { findMisplaced, organizeImports } from "../../src/analyzer/imports/organize/organize";
import { applyPlan } from "../../src/analyzer/imports/plan";
import { Refusal } from "../../src/analyzer/refusal";
import { scan } from "../../src/analyzer/syntax/scan";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { randomFile, randomOptions, randomParagraphs } from "../support/generate";
import { random } from "../support/random";
import { file } from "../support/text";

// So that many large files are quick to try.
vi.mock("../../src/analyzer/limits", async (load) => ({ ...(await load()), LARGE_FILE_BYTES: 10_000 }));

const PADDING = "x".repeat(10_000);
/** A file is made large by lengthening one line of it. */
const PADDED = 'const padded = "';
const enlarge = (text) => text.replace(PADDED, PADDED + PADDING);

/** Rows of declarations, as generators write them, with now and then one that organizing must see. */
function withRows(seed) {
  const { pick, chance, below } = random(seed);
  const text = (chance(50) ? randomFile : randomParagraphs)(seed);
  const names = [...text.matchAll(/const (\w+|@"[^"]*")/g)].map(([, name]) => name);
  let serial = 0;
  const usual = [
    () => `pub const c${serial++}: u32 = 1;`,
    () => `const c${serial++} = @as(u8, ';'); // a remark`,
    () => `/// About it.\npub const c${serial++} = c0;`,
    () => `pub const c${serial++} = .{\n    "}", // inside\n};`,
    () => `pub const c${serial++} = extern struct { x: u8 };`,
    () => `pub extern "c" fn c${serial++}(\n    x: u8,\n) void;`,
    () => `fn c${serial++}() error{A}!void {\n    const x = @import("x");\n}`,
    () => `test "c${serial++}" {}`,
  ];
  const rare = [
    () => `const c${serial++} = ${pick(names)}${pick(["", ".x", ".x()"])};`,
    () => `const c${serial++} = c${below(serial + 5)}.x;`,
    () => `const c${serial++} = @import("late.zig")${pick(["", ".f()"])};`,
    () => `const c${serial++} = @This();`,
    () => `const c${serial++} = union(enum(u8)) { a };`,
    () => `const c${serial++} = 1; c${serial++}: u8, const c${serial++} = 2;`,
    () => `c${serial++}: u8,`,
    () => pick(["// zig fmt: off", "// zig fmt: on", "//#region r", "// A heading.", "comptime {}"]),
    () => `const c${serial++} = ${pick(["(1;", "1);", '"open;'])}`,
  ];
  const row = () => {
    const [kinds, gaps] = [[pick(usual), pick(usual)], pick([0, 0, 10, 100])];
    const line = () => (chance(3) ? pick(rare) : pick(kinds))() + (chance(gaps) ? "\n\n" : "\n");
    return Array.from({ length: below(14) }, line).join("");
  };
  const lines = text.split(/(?<=[;}]\n|\n\n)/).map((piece) => (chance(35) ? row() : "") + piece);
  lines.splice(below(lines.length), 0, `${PADDED}";\n`);
  return lines.join("").replaceAll("\n", chance(10) ? "\r\n" : "\n");
}

function outcome(text, options) {
  try {
    const source = new Source(text, undefined);
    const misplaced = findMisplaced(source, options).map(({ name }) => name);
    return [applyPlan(source.tokens, organizeImports(source, options)).replace(PADDING, ""), misplaced];
  } catch (error) {
    if (error instanceof Refusal) return [error.message, error.row];
    throw error;
  }
}

test("a large file is organized as the same file is when small", () => {
  let shortened = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const [text, options] = [withRows(seed), randomOptions(seed)];
    expect(outcome(enlarge(text), options), `seed ${seed}`).toEqual(outcome(text, options));
    const [short, full] = [scan(text, "plain code"), scan(text, "braces")];
    expect(`${short.lineStarts} ${short.comments}`, `seed ${seed}`).toBe(
      `${full.lineStarts} ${full.comments}`,
    );
    if (short.count < full.count) shortened++;
  }
  expect(shortened).toBeGreaterThan(500);
});

test.each([
  ["constants", (n) => `pub const v${n}: u32 = ${n};`],
  ["functions", (n) => `pub fn f${n}() u32 {\n    return ${n};\n}\n`],
  ["bindings", (n) => `/// Doc.\npub const S${n} = extern struct {};\npub const T${n} = S${n};`],
])("a large file of %s is organized with few of its tokens", (_, make) => {
  const [a, b] = ["a", "b"].map(file);
  const code = Array.from({ length: 1000 }, (_, index) => make(index)).join("\n");
  const source = new Source(`${b}\n${a}\n${code}`, undefined);
  const plan = organizeImports(source, DEFAULTS.imports);
  expect(applyPlan(source.tokens, plan)).toBe(`${a}\n${b}\n\n${code}`);
  expect(source.tokens.skimmed.count).toBeLessThan(100);
});
