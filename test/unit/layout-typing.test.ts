import { describe, expect, test } from "vitest";
import { figures } from "../support/compiler";

const PAIR = "size 8, align 4, padding 0";
const DRAFTS = {
  "an unused local": "fn f() void {\n    const later = 1;\n}",
  "unused parameters and captures": "fn f(a: ?u8, b: u8) void {\n    if (a) |x| {}\n    var v: u8 = 0;\n}",
  "a missing value": "fn f(a: u8) void {\n    const x = ;\n}",
  "a missing semicolon": "fn f() void {\n    g()\n}",
  "an undeclared name": "fn f() void {\n    gg();\n}",
  "an open brace": "fn f(a: bool) void {\n    if (a) {\n}",
  "an open call": "fn f() void {\n    g(1, \n}",
  "an open string": 'fn f() void {\n    g("abc\n}',
  "a brace too many": "fn f() void {\n    }\n    g();\n}",
  "a body without an end": "fn f() void {\n    const x = 1;",
  "half a signature": "pub fn f(a: ",
  "a lone pub": "pub",
  "half a constant": "const half =",
  "half a field of another type": "const Other = struct {\n    a: ,\n    b: u8,\n};",
  "two functions of one name": "fn f() void {}\nfn f() void {}",
  "a broken test": 'test "x" {\n    try\n}',
  "a hanging doc comment": "fn f() void {\n    /// About.\n}",
  "an import of a file yet to be written": 'const later = @import("later.zig");',
  "an import of a broken .zon file": 'const data: u8 = @import("bad.zon");',
  "two broken bodies": "fn f() void {\n    const x = ;\n}\nfn g() void {\n    x.;\n}",
};

describe.each(Object.entries(DRAFTS))("figures survive %s", (_, draft) => {
  test("in the same file and in an imported one", async () => {
    const main = `const lib = @import("lib.zig");\n${draft}\nconst $Pair = struct { a: lib.Id, b: u32 };\n`;
    expect(await figures(main, { "lib.zig": `pub const Id = u32;\n${draft}`, "bad.zon": ".{ ." })).toBe(PAIR);
  });
});

test.each([
  [
    "the type's own method",
    "const $S = struct {\n    a: u32,\n    b: u32,\n    fn f(s: S) void {\n        s.\n    }\n};",
  ],
  ["half a method", "const $S = struct {\n    a: u32,\n    b: u32,\n    pub fn f(s: \n};"],
  [
    "a generic's body",
    "fn G(comptime T: type) type {\n    const later = 1;\n    return struct { a: T, b: T };\n}\nconst $S = G(u32);",
  ],
  [
    "a function that a default points to",
    "const $S = struct { a: *const fn () void align(4) = &f };\nfn f() void {\n    gg();\n}",
  ],
  [
    "the function of a local",
    "const S = struct { a: u32, b: u32 };\nfn f(all: []S) void {\n    const $s = all[0];\n    if (s.\n}",
  ],
  [
    "the function of a local type",
    "fn f() void {\n    const $S = struct { a: u32, b: u32 };\n    const x = \n}",
  ],
])("figures survive an error in %s", async (_, text) => expect(await figures(text)).toBe(PAIR));

test.each([
  ["a field", "const $S = struct {\n    a: u32,\n    b: ,\n};"],
  ["a field without its comma", "const $S = struct {\n    a: u32\n    b: u32,\n};"],
  [
    "a declaration that runs into the fields",
    "const $S = struct {\n    const k =\n    a: u32,\n    b: u32,\n};",
  ],
  ["a function that it calls", "fn T() type {\n    if (\n    return u8;\n}\nconst $S = struct { a: T() };"],
  ["a constant that it uses", "const n = 1 +;\nconst $S = struct { a: [n]u8 };"],
  ["one of two of its name", "const S = struct { a: u8 };\nconst $S = struct { a: u64 };"],
  ["a tag", "const $E = enum {\n    a,\n    b = ,\n};"],
  ["a field of a file", 'const $S = @import("Draft.zig");'],
])("no figures are made up when the error is in %s", async (_, text) => {
  expect(await figures(text, { "Draft.zig": "a: u8,\nb: [\nc: u32," })).toMatch(/^no figures: /);
});
