import { describe, expect, test } from "vitest";
import { completed } from "../support/compiler";
import { code } from "../support/text";

const STD = 'const std = @import("std");\n';
const codeOf = async (text, files = {}) => (await completed(STD + text, files))?.code;

describe("a constant's value", () => {
  test.each([
    ["const page = 4 * 1024;\nconst $a = page * 16;", "65536"],
    ["const $a: u32 = (1 << 12) - 1;", "4095"],
    ["const $a = std.math.minInt(i16);", "-32768"],
    ["const $a = 3.0 / 2.0;", "1.5"],
    ['const $a: []const u8 = "é\\n" ++ "[0..1]";', '"é\\n[0..1]"'],
    ["const $a = std.math.order(1, 2);", ".lt"],
    ["fn f() [2]u32 { return .{ 1, 2 }; }\nconst $a = f();", ".{ 1, 2 }"],
    ["fn f() void { const k = 6; const $a: u8 = k * 7; _ = a; }", "42"],
    ["fn g() u8 { return 7; }\nfn f() void { const $a = comptime g(); _ = a; }", "7"],
    ["const E = enum(u8) { a = 1 << 4, $b };", "17"],
  ])("%s", async (text, value) => {
    const shown = await codeOf(text);
    expect(shown.split(value).length, shown).toBe(2);
    expect(shown).toContain(`= ${value}`);
  });

  test.each([
    ["a variable", "var $a: u32 = 6 * 7;"],
    ["a runtime call", "fn g() u8 { return 42; }\nfn f() void { const $a = g(); _ = a; }"],
    ["a copy of a variable", "var v: u8 = 42;\nfn f() void { const $a = v + 0; _ = a; }"],
    ["a comptime variable", "fn f() void { comptime var $a = 6 * 7; a += 1; }"],
  ])("is not claimed for %s", async (_, text) => expect(await codeOf(text)).not.toContain("42"));

  test("is cut when long", async () => {
    const last = (await codeOf("const $a: [500]u32 = @splat(12345);")).split("\n").at(-1);
    expect(last).toMatch(/^\/\/ = \.\{ 12345, .{80,100}\.\.\.$/);
  });
});

describe("the type of a local or capture", () => {
  const FILES = {
    "sub/geo.zig": "pub const Point = struct { x: u8 };\npub const Line = struct { a: Point };",
  };
  const typeOf = async (statement) => {
    const text = code`
      const geo = @import("sub/geo.zig");
      const Dot = geo.Point;
      const Stat = struct { mass: f32 };
      const Figure = union(enum) { dot: u8, line: u8, none };
      fn Opaque(comptime T: type) type { return @typeInfo(@TypeOf(@as([1]T, undefined))).array.child; }
      fn hide(comptime T: type) Opaque(T) { return undefined; }
      fn feed(n: u8) !void { if (n == 0) return error.Paper; if (n == 1) return error.Jam; }
      fn run(figure: Figure) !void { _ = &figure; ${statement} }
    `;
    return /x: (.*?)( = .*)?$/m.exec(await codeOf(text, FILES))?.[1];
  };
  test.each([
    ["const $x = hide([]const u16); _ = x;", "[]const u16"],
    ["const $x = hide(*Stat); _ = x;", "*Stat"],
    ["const $x = hide(?geo.Point); _ = x;", "?Dot"],
    ["const $x = hide(geo.Line); _ = x;", "geo.Line"],
    ["const $x = hide(std.mem.Allocator); _ = x;", "std.mem.Allocator"],
    ["const $x = hide(std.Uri); _ = x;", "std.Uri"],
    ["const L = struct { a: u8 }; const $x = hide([2]L); _ = x;", "[2]L"],
    ["for (hide([]f32)) |*$x| _ = x;", "*f32"],
    ["if (hide(?i7)) |$x| _ = x;", "i7"],
    ["switch (hide(Figure)) { .dot, .line => |$x| _ = x, .none => {} }", "u8"],
    ["feed(1) catch |$x| return x;", "error{Jam, Paper}"],
    ["const $x = hide(u9);", "u9"],
  ])("%s", async (statement, type) => expect(await typeOf(statement)).toBe(type));
});

test.each([
  ["const $T = @typeInfo([]u16).pointer.child;", "// = u16"],
  ["const $T = std.math.IntFittingRange(0, 300);", "// = u9"],
  ["const T = std.math.$IntFittingRange(0, 300);", "IntFittingRange(0, 300) = u9"],
  ["const S = struct { $a: std.math.Log2Int(u64) };", "// u6"],
  ["const $T = std.posix.fd_t;", /\bi32\b/],
])("what a helper really is: %s", async (text, expected) => expect(await codeOf(text)).toMatch(expected));

test("the fields of a type made at comptime", async () => {
  const text = "const Side = enum { left, right };\nconst $T = std.enums.EnumFieldStruct(Side, u16, null);";
  expect(await codeOf(text)).toMatch(
    /struct \{\n +left: u16, +\/\/ offset 0, size 2\n +right: u16, \/\/ offset 2, size 2\n\}$/,
  );
  expect(await codeOf("const $T = std.meta.FieldEnum(struct { a: u8, b: u8 });")).toMatch(
    /enum \{\n +a = 0,\n +b = 1,\n\}$/,
  );
});

describe("a function's inferred errors", () => {
  test("are those of all that it calls", async () => {
    const text =
      "fn g() !void { return error.B; }\nfn $f(a: bool) !u8 { try g(); return if (a) 1 else error.A; }";
    expect(await codeOf(text)).toMatch(/\n\/\/ inferred: error\{A, B\}$/);
  });

  test("are cut at max_members", async () => {
    const names = Array.from({ length: 70 }, (_, index) => `E${100 + index}`);
    const shown = await codeOf(`fn $f(e: error{${names}}) !void { return e; }`);
    expect(shown).toMatch(/E149,\s+(\/\/ +)?\.\.\. 20 more/);
  });

  test("are not guessed for a body that does not compile", async () => {
    const shown = await completed("fn $f(a: bool) !void { if (a) return error.A; const x = ; }");
    expect(shown).toEqual({
      code: "fn f(a: bool) !void",
      line: expect.stringMatching(/^errors not inferred: f has an error/),
    });
  });
});

test("the fields of a nameless type are listed once", async () => {
  const shown = await codeOf(
    "fn f() struct { w: u8 } { return undefined; }\nfn g() void { const $a = f(); _ = a; }",
  );
  expect(shown.match(/w: u8/g)).toHaveLength(1);
});
