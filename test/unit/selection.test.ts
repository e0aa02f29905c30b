import { expect, test } from "vitest";
import { enclosingRanges } from "../../src/analyzer/selection";
import { sourceOf } from "../support/organize";

function steps(marked) {
  const [text, at] = [marked.replace("$", ""), marked.indexOf("$")];
  return enclosingRanges(sourceOf(text), [at, at]).map(([start, end]) => text.slice(start, end));
}

test("word, expressions, statement, block, declaration, its docs, file", () => {
  const block = "{ _ = try a.$b(1) + 2; }";
  const declaration = `fn f() void ${block}`.replace("$", "");
  expect(steps(`var x = 1;\n/// Docs.\nfn f() void ${block}`)).toEqual([
    "b",
    "a.b",
    "a.b(1)",
    "try a.b(1)",
    "try a.b(1) + 2",
    "_ = try a.b(1) + 2;",
    block.replace("$", ""),
    declaration,
    `/// Docs.\n${declaration}`,
    `var x = 1;\n/// Docs.\n${declaration}`,
  ]);
});

test("a string, an import, the import block", () => {
  const [a, b] = ['const a = @import("one.zig");', "const b = a.b;"];
  expect(steps(`${a.replace("one", "o$ne")}\n\n${b}\nvar x = 1;`).slice(0, -1)).toEqual([
    "one",
    "one.zig",
    '"one.zig"',
    '("one.zig")',
    '@import("one.zig")',
    a,
    `${a}\n\n${b}`,
  ]);
});

test("from a doc comment to what it documents", () => {
  expect(steps("const S = struct {\n/// The $size.\nn: u8,\n};").slice(0, 3)).toEqual([
    "size",
    "/// The size.",
    "/// The size.\nn: u8,",
  ]);
});

test("an empty file has nothing to select", () => expect(steps("$")).toEqual([]));
