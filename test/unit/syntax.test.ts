import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { organizeImports } from "../../src/analyzer/imports/organize/organize";
import { refuseSyntaxErrors } from "../../src/analyzer/syntax/errors";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { misreadRows, organize, sourceOf } from "../support/organize";
import { project } from "../support/project";
import { file } from "../support/text";
import { ZIG_VERSION, zig } from "../support/toolchain";

const VALID = readFileSync(new URL("../fixtures/valid-syntax.txt", import.meta.url), "utf8")
  .trimEnd()
  .split("\n")
  .slice(1)
  .map((line) => /^(\*|[\d. ]+) (.*)/.exec(line))
  .map(([, versions, text]) => ({ versions, text: text.replaceAll("⏎", "\n") }));

/** `»` marks the line at fault. */
const INVALID = [
  "»const a = 1\nconst b = 2;",
  "const a = 1;\n»const b = ;",
  "»const a = b.\nconst c = 2;",
  "»const a = b && c;",
  "»const fn = 1;",
  "»a: u8\nb: u8,",
  "»pub a: u8,",
  "»fn f() {}",
  "»fn f(a: u8 b: u8) void {}",
  "»inline var a = 1;",
  "»const S = struct { a: u8; };",
  "»const S = struct;",
  "»const E = error{ a b };",
  "»const a = .{ .b = 1, 2 };",
  "»const a = @b;",
  '»const a = "b;',
  "»var a: [1]const u8 = b;",
  "»var a: [*d]u8 = b;",
  "test {\n»a()\n}",
  "test {\na();\n»;\n}",
  "test {\n»const a;\n}",
  "test {\n»a, b;\n}",
  "test {\n»if (a) b()\nc();\n}",
  "test {\nif (a) b();\n»else c();\n}",
  "test {\n»if (a) {} else const b = 1;\n}",
  "test {\n»for (a) {}\n}",
  "test {\n»while (a) : b {}\n}",
  "test {\n»a: b();\n}",
  "test {\nswitch (a) {\n»1 => b\n2 => c,\n}\n}",
  "test {\n»_ = a[];\n}",
  "test {\n»a = b = c;\n}",
];

/** Which of some texts the compiler's parser rejects. */
function rejected(texts) {
  const { root } = project(Object.fromEntries(texts.map((text, index) => [`${index}.zig`, `${text}\n`])));
  const { stderr } = zig(["fmt", "--check", "."], { cwd: root });
  return texts.filter((_, index) => new RegExp(`(^|/)${index}\\.zig:.*error`, "m").test(stderr));
}

describe("valid Zig", () => {
  test("is valid by the compiler", () => {
    const own = VALID.filter(({ versions }) => versions === "*" || versions.includes(ZIG_VERSION));
    expect(rejected(own.map(({ text }) => text))).toEqual([]);
  });

  test.each(VALID.map(({ text }) => text))("%j passes, also beside an import", (text) => {
    expect(() => refuseSyntaxErrors(sourceOf(text))).not.toThrow();
    const [a, b] = ["a", "b"].map(file);
    expect(organize([b, a, "", text].join("\n"))).toBe([a, b, "", text].join("\n"));
    expect(organize([text, "", b, a].join("\n"))).toBe([text, "", a, b].join("\n"));
  });

  // The grammar has no rule for 0.14's `await`, or for destructuring that is no statement of its own.
  const readable = VALID.map(({ text }) => text).filter((text) => !/await a;|\) b, c =|\(c, d =/.test(text));
  test.each(readable)("%j has a tree for hover", (text) => expect(misreadRows(sourceOf(text))).toEqual([]));

  test.each([
    ["sum", "const a = b", " + b", ";"],
    ["chain of else if", "test { ", "if (a) {} else ", "{} }"],
    ["chain of conditions", "const a = ", "if (a) ", "b;"],
    ["chain of returns", "const a = b", " orelse return b", ";"],
    ["type", "var a: ", "?*const fn () E!", "u8 = b;"],
  ])("may hold a very long %s", (_, before, repeated, after) => {
    const text = `${file("a")}\n\n${before}${repeated.repeat(50_000)}${after}`;
    expect(() => refuseSyntaxErrors(sourceOf(text))).not.toThrow();
    expect(organizeImports(sourceOf(text), DEFAULTS.imports)).toEqual([]);
  });

  afterEach(() => vi.restoreAllMocks());
  test("passes however slow the machine is, and with no parser", () => {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => (now += 60_000));
    const source = new Source(`${file("a")}\n\nconst b = c${" + c".repeat(5000)};`, undefined);
    expect(() => refuseSyntaxErrors(source)).not.toThrow();
    expect(organizeImports(source, DEFAULTS.imports)).toEqual([]);
  });
});

describe("a syntax error", () => {
  test("is one by the compiler", () => {
    const texts = INVALID.map((text) => text.replace("»", ""));
    expect(rejected(texts)).toEqual(texts);
  });

  test.each(INVALID)("is found on its line in %j", (text) => {
    const row = text.split("\n").findIndex((line) => line.includes("»"));
    expect(() => refuseSyntaxErrors(sourceOf(text.replace("»", "")))).toThrow(
      expect.objectContaining({ message: "syntax error", row }),
    );
  });
});
