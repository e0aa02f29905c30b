import { describe, expect, test } from "vitest";
import { findUnused, removeUnused } from "../../src/analyzer/imports/remove/unused";
import { DEFAULTS } from "../../src/options/options";
import { apply } from "../support/organize";
import { code, file, pkg } from "../support/text";
import { openMarked } from "../support/workspace";

function unused(text, files = {}) {
  const { source, workspace } = openMarked(text, files);
  return findUnused(source, DEFAULTS.imports, workspace).map(({ name }) => name);
}

describe("an import is kept for", () => {
  test.each([
    "fn f() void { x.go(); }",
    "var v: x = undefined;",
    "const T = struct { x };",
    "const T = struct { x: x };",
    "const a = b[0..1 :x];",
    "const a: [x:0]u8 = b;",
    "const a = b[0..x];",
    'const a = .{@"x"};',
    "test x {}",
    "pub const y = x.y;",
    "const y = x.y; // zigtidy: skip",
    "const a = .{@This().x};",
    "const Self = @This(); const Me = Self; const a = .{Me.x};",
    "const Self = @This(); fn f(self: *Self) void { self.x(); }",
    "const Self = @This(); var a: Self = .x;",
    "const Self = @This(); fn f(any: anytype) void { any.x(); }",
    'const a = .{@import("main.zig").x};',
    'const a = .{@import("root").x};',
    'const a = @field(T, "x");',
    'const a = @hasDecl(@This(), "x");',
    "const Self = @This(); fn f(comptime n: []const u8) void { _ = @field(Self, n); }",
    'fn get(comptime T: type, comptime n: []const u8) type { return @field(T, n); } const A = get(@This(), "x");',
    'comptime { for (.{"x"}) |n| _ = @field(@import("main.zig"), n); }',
    "// zigtidy: skip-file",
  ])("%s", (use) => expect(unused(`${file("x")}\n${use}`)).toEqual([]));

  test.each([`pub ${file("x")}`, `${file("x")} // zigtidy: skip`, `// zig fmt: off\n${file("x")}`])(
    "being %j",
    (text) => {
      expect(unused(text)).toEqual([]);
    },
  );
});

describe("an import is not kept for", () => {
  test.each([
    "// x",
    'const a = "x";',
    "const T = struct { x: u8 }; fn f(t: T) T { return .{ .x = t.x }; }",
    "const Self = @This(); const T = struct { x: u8 }; fn f(t: T) u8 { return t.x; }",
    "const E = enum { x }; const e: E = .x;",
    "const U = union(enum) { x, y: u8 };",
    "const E = error{x}; const e = error.x;",
    "const N = struct { pub fn x() void {} };",
    "const F = fn (x: u8) void;",
    "test { x: { break :x; } }",
    "fn f(any: anytype) void { any.x(); }",
    `const Self = @This();\n${pkg("lib")}\nconst a = .{lib.x};`,
    "fn f(t: anytype, comptime n: []const u8) void { _ = @field(t, n); }",
  ])("%s", (text) => expect(unused(`${file("x")}\n${text}`)).toEqual(["x"]));
});

test("removal repeats, takes a declaration's own comments, and leaves headers and headings", () => {
  const { source, workspace } = openMarked(code`
    // Licence.
    const std = @import("std"); // trailing
    // Travels.
    /// Docs.
    const mem = std.mem;
    const eql = mem.eql;

    // Heading.
    const a = @import("a.zig");
    const b = @import("b.zig");

    const c = @import("c.zig");

    pub const main = .{b};
  `);
  expect(apply(source, removeUnused(source, DEFAULTS.imports, workspace))).toBe(code`
    // Licence.

    // Heading.
    const b = @import("b.zig");

    pub const main = .{b};
  `);
});

const without = (...rows) => {
  const { source, workspace } = openMarked(rows.join("\n"));
  return apply(source, removeUnused(source, DEFAULTS.imports, workspace)).split("\n");
};
const main = "pub const main = 0;";

describe("a heading", () => {
  const [a, b, kept] = [file("a"), file("b"), `pub ${file("kept")}`];
  // The rows that are marked with `-` must go.
  test.each([
    ["goes with the last of its imports", [kept, "", "-// Drawing", `-${a}`, `-${b}`, "-", main]],
    ["goes though another paragraph follows", [main, "", "-// Drawing", `-${a}`, `-${b}`, "-", kept]],
    ["goes from above a later heading", [main, "", "-// One", `-${a}`, "// Two", `-${b}`, kept]],
    ["goes from under an earlier heading", [main, "", "// One", kept, "-// Two", `-${a}`, `-${b}`]],
    ["goes from under the file's docs", ["//! Docs.", "", "-// Drawing", `-${a}`, `-${b}`, "-", main]],
    ["stays over other code", [kept, "", "// Drawing", `-${a}`, `-${b}`, main]],
    ["stays over a pinned import", [main, "", "// Drawing", `-${a}`, `${b} // zigtidy: skip`]],
    ["stays if a blank line parts it from them", [main, "", "// Part two", "", `-${a}`, `-${b}`, "-", kept]],
    ["stays if it is a licence", [main, "", "// Copyright Example Ltd.", `-${a}`, `-${b}`]],
  ])("%s", (_, rows) => {
    const before = rows.map((row) => row.replace(/^-/, ""));
    expect(without(...before)).toEqual(rows.filter((row) => !row.startsWith("-")));
  });
});

describe("the note over an import that has a paragraph to itself", () => {
  test("goes with it, and with its aliases", () => {
    const rows = [main, "", "// Why.", "// And why.", "/// Docs.", file("a"), "const b = a.b;", "", main];
    expect(without(...rows)).toEqual([main, "", main]);
  });
  test("goes from under the file's docs", () =>
    expect(without("//! Docs.", "", "// Why.", file("a"), "", main)).toEqual(["//! Docs.", "", main]));
  test("stays when only an alias goes", () => {
    const rows = [main, "", "// Why.", `pub ${file("a")}`];
    expect(without(...rows, "const b = a.b;")).toEqual(rows);
  });
  test.each([
    [["// The first comment."]],
    [["//! Docs.", "", "// Copyright Example Ltd."]],
    [[main, "", "//#region Imports"]],
  ])("is not %j", (above) => expect(without(...above, file("a"), "", main)).toEqual([...above, "", main]));
});

test("a syntax error anywhere stops it, and the grammar's false ones do not", () => {
  const plan = (rest) => {
    const { source, workspace } = openMarked(`${file("x")}\n${rest}`);
    return removeUnused(source, DEFAULTS.imports, workspace);
  };
  expect(() => plan("var a = 1;\nfn f() void {\n    const y = ;\n}")).toThrow(
    expect.objectContaining({ row: 3 }),
  );
  expect(() => plan("var a = true && false;")).toThrow("syntax error");
  expect(
    plan("const E = struct {};\nconst M = enum { async };\nvar p: *if (a) u8 else u16 = b;"),
  ).toHaveLength(1);
});
