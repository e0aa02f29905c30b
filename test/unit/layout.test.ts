import { describe, expect, test } from "vitest";
import { completed, figures } from "../support/compiler";
import { project } from "../support/project";
import { code } from "../support/text";
import { zig } from "../support/toolchain";

const FILES = {
  "Disk.zig":
    "const Hidden = struct { a: u8, b: u32 };\nflag: bool,\nblocks: u64,\nhidden: Hidden,\nlast: u16",
  "sub/geo.zig": 'pub const Point = extern struct { x: u8, y: f64 };\npub const Up = @import("../Disk.zig");',
};
const TYPES = code`
  const std = @import("std");
  const missing = @import("not-there");
  const Disk = @import("Disk.zig");
  const geo = @import("sub/geo.zig");
  const zigtidy_T = u8;
  const Auto = struct { a: u8, b: u64, c: u8 };
  const Extern = extern struct { a: u8, b: u64, c: u8 };
  const Aligned = struct { a: u8 align(32), b: u16 };
  const Empty = struct {};
  const Tuple = struct { u8, u32 };
  const Quoted = struct { @"a b": u8, @"é": u32, comptime c: u8 = 1, v: void };
  const Packed = packed struct { a: u3, b: bool, c: u9 };
  const Backed = packed struct(u32) { low: u1, high: u31 };
  const Small = enum { a, b };
  const Wide = enum(u32) { a };
  const Tagged = union(enum) { a: u8, b: u64, c };
  const Bare = union { a: u8, b: u32 };
  const ExternUnion = extern union { a: u8, b: u32 };
  const PackedUnion = packed union { a: u8, b: i8 };
  const Errors = error{ A, B };
  const Outer = struct { const Middle = struct { const Inner = struct { a: u16, b: u8 }; }; };
  const Node = struct { next: ?*Node, key: u8 };
  fn Pair(comptime T: type, comptime n: usize) type { return struct { tag: u8, items: [n]T }; }
`;

test("the figures are those that a compiled program prints", async () => {
  const structs =
    `Auto Extern Aligned Empty Tuple Quoted Node Outer.Middle.Inner Disk geo.Point geo.Up Pair(u8,3) Pair(u64,2)
    Pair(Auto,1) std.ArrayList(u8) std.AutoHashMap(u32,Auto) std.Uri std.mem.Allocator std.SemanticVersion
    std.Random.Xoshiro256 @FieldType(Disk,"hidden") Packed Backed`.split(/\s+/);
  const others =
    `Small Wide Tagged Bare ExternUnion PackedUnion Errors ?u32 ?*Auto ?Auto ?Small Errors!u64 [3]Auto [4:0]u8
    []Auto *Auto u24 f80 @Vector(3,f32) std.json.Value std.builtin.Endian`.split(/\s+/);
  const types = [...structs, ...others];
  expect(types.length).toBeGreaterThanOrEqual(40);

  const folder = project({
    ...FILES,
    "print.zig": `${TYPES}\n${code`
      pub fn main() void {
          inline for (.{ ${types.join(", ")} }) |T| {
              const info = @typeInfo(T);
              const bits = switch (info) { inline .@"struct", .@"union" => |c| c.layout == .@"packed", else => false };
              std.debug.print("{} {} {}", .{ @sizeOf(T), @alignOf(T), if (bits) @bitSizeOf(T) else -1 });
              if (info == .@"struct") inline for (comptime std.meta.fieldNames(T)) |name| if (comptime !(T == Quoted and name[0] == 'c')) {
                  const F = @FieldType(T, name);
                  const place = if (bits) .{ @bitOffsetOf(T, name), @bitSizeOf(F) } else .{ @offsetOf(T, name), @sizeOf(F) };
                  std.debug.print(" {}:{}", place);
              };
              std.debug.print("\n", .{});
          }
      }
    `}`,
  });
  const printed = zig(["run", "print.zig"], { cwd: folder.root });
  expect(printed.status, printed.stderr).toBe(0);

  for (const [index, type] of types.entries()) {
    const [size, align, bits, ...fields] = printed.stderr.split("\n")[index].split(" ");
    const used = fields.reduce((sum, field) => sum + Number(field.split(":")[1]), 0);
    const padding = structs.includes(type) ? `, padding ${size - used}` : "";
    const shown = await completed(`${TYPES}\nconst $Subject = ${type};`, FILES);
    expect(shown?.line, type).toBe(
      bits < 0
        ? `size ${size}, align ${align}${padding}`
        : `size ${bits} bits, stored in ${size} byte${size > 1 ? "s" : ""}, align ${align}`,
    );
    const beside = [...shown.code.matchAll(/\/\/ offset (\d+)(?: bits?)?, size (\d+)/g)];
    expect(
      beside.map(([, offset, length]) => `${offset}:${length}`),
      type,
    ).toEqual(fields);
  }
});

describe("inside a function", () => {
  const INLINED = "no figures: it can have another type each time that it is inlined";
  const inFunction = async (statement) => {
    const head = "fn f(n: *Node, all: []Extern, t: Tagged, d: Disk, p: Packed) !void";
    return figures(
      `${TYPES}\nfn get() !Extern { return error.No; }\nfn fails(_: anytype) !void { return error.No; }\nfn take(_: u8, _: *const Pair(u32, 1)) void {}\n${head} { ${statement} _ = .{ &n, &all, &t, &d, &p }; }`,
      FILES,
    );
  };
  test.each([
    ["var $x: Extern = undefined; _ = &x;", "size 24, align 8, padding 14"],
    ["const x = try get(); _ = $x;", "size 24, align 8, padding 14"],
    ["const $x = get() catch |e| return e; _ = x;", "size 24, align 8, padding 14"],
    [
      "const $x = get() catch |e| switch (e) { else => |o| return o }; _ = x;",
      "size 24, align 8, padding 14",
    ],
    ["for (all) |$x| _ = x;", "size 24, align 8, padding 14"],
    ["const $x = d.hidden; _ = x;", "size 8, align 4, padding 3"],
    ["const $x = all[0..2]; _ = x;", "size 8, align 8"],
    ["const $x = all[0..n.key]; _ = x;", "size 16, align 8"],
    ["if (n.next) |$x| _ = x;", "size 8, align 8"],
    ["switch (t) { .a => |$x| _ = x, else => {} }", "size 1, align 1"],
    ["switch (t) { inline .a, .b => |$x| _ = x, else => {} }", INLINED],
    ["inline for (0..3) |i| { const $x = all[0..i]; _ = x; }", INLINED],
    ["_ = all[0].$c;", "offset 16, size 1"],
    ["_ = n.next.?.$key;", "offset 8, size 1"],
    ["_ = p.$c;", "offset 4 bits, size 9 bits"],
    ["_ = t.$b;", "size 8"],
    ["_ = geo.Point{ .x = 0, .$y = 0 };", "offset 8, size 8"],
    ["const $Local = struct { a: u8 }; _ = Local;", "size 1, align 1, padding 0"],
    ["const Local = struct { a: u8 }; var $x: [3]Local = undefined; _ = &x;", "size 3, align 1"],
    [
      "const k = 3; const A = [k]u16; const $L = struct { a: A, n: ?*@This() }; _ = L;",
      "size 16, align 8, padding 2",
    ],
    ["const L = extern struct { a: u8, $b: u32 }; _ = L;", "offset 4, size 4"],
    ["const L = struct { const $In = struct { a: u16 }; i: In }; _ = L;", "size 2, align 2, padding 0"],
    ["const L = struct { a: u16 }; const $x: Pair(L, 2) = undefined; _ = x;", "size 6, align 2, padding 1"],
    ["var $x: struct { a: u32 } = undefined; _ = &x;", "size 4, align 4, padding 0"],
    ["const $E = enum(u16) { a, b }; _ = E;", "size 2, align 2"],
    ["var $x: [64]u8 align(64) = undefined; _ = &x;", "size 64, align 64"],
    ["const $x align(16) = n.key; _ = x;", "size 1, align 16"],
    ["switch (n.key) { 1, 2 => |$x| _ = x, else => {} }", "size 1, align 1"],
    ["switch (t) { .a => {}, else => |$x| n.key = @intFromBool(x == .b) }", "size 16, align 8"],
    ["_ = Pair(u64, 2){ .$tag = 0, .items = undefined };", "offset 16, size 1"],
    ["const x: ?Pair(u64, 2) = .{ .tag = 0, .$items = undefined }; _ = x;", "offset 0, size 16"],
    ["take(0, &.{ .$tag = 0, .items = undefined });", "offset 4, size 1"],
    [
      "_ = Pair(Pair(u16, 3), 1){ .tag = 0, .items = .{.{ .$tag = 0, .items = undefined }} };",
      "offset 6, size 1",
    ],
    ["_ = [_]Pair(u16, 1){.{ .$tag = 0, .items = undefined }};", "offset 2, size 1"],
    [
      "var x: Pair(u16, 2) = undefined; x = if (p.b) .{ .$tag = 0, .items = undefined } else x;",
      "offset 4, size 1",
    ],
    ["if (get()) |_| {} else |e| switch (e) { else => |$x| return x }", "size 2, align 2"],
    ["if (fails(@src())) {} else |$x| switch (x) { else => {} }", "size 2, align 2"],
    ["const x: std.ArrayListUnmanaged(u8) = .{ .$items = &.{}, .capacity = 0 }; _ = x;", "offset 0, size 16"],
    ["const x: std.ArrayListUnmanaged(u8) = .$empty; _ = x;", expect.stringMatching(/^size \d\d, align 8/)],
    ["_ = $Pair(u16, 2);", "size 6, align 2, padding 1"],
  ])("%s", async (statement, expected) => expect(await inFunction(statement)).toEqual(expected));
});

test.each([
  [
    "a local type of a generic function",
    "fn g(x: anytype) void { const $L = struct { a: u16 }; _ = .{ x, L }; }",
    "size 2, align 2, padding 0",
  ],
  [
    "a type in a generic that does not rest on it",
    "fn G(comptime T: type) type { return struct { t: T, const $In = struct { a: u16, fn f(_: T) void {} }; }; }",
    "size 2, align 2, padding 0",
  ],
  [
    "a generic's field in what a function returns",
    "fn G(comptime T: type) type { return extern struct { t: T, u: u8 }; }\nfn f() !G(u32) { return .{ .t = 0, .$u = 0 }; }",
    "offset 4, size 1",
  ],
  [
    "a capture in a test",
    "test { var a: u16 = 0; _ = &a; switch (a) { 1, 2 => |$x| a = x, else => {} } }",
    expect.stringMatching(/^size 2, align 2 .*Debug, test\)$/),
  ],
  [
    "a declaration that a string names",
    'const S = struct { pub const T = u64; };\nconst has = @hasDecl(S, "$T");',
    "size 8, align 8",
  ],
  [
    "a tag that std derives, which is not its field",
    'const E = @import("std").meta.FieldEnum(struct { a: u64 });\nconst e = E.$a;',
    undefined,
  ],
  [
    "what only a test's helper may use",
    'fn f() void { const $a = @import("std").testing.allocator; _ = a; }',
    expect.stringMatching(/^size 16, /),
  ],
  ["an aligned variable", "pub var $page: [4096]u8 align(4096) = undefined;", "size 4096, align 4096"],
  [
    "one less aligned than its type",
    "const S = struct { var v: u64 align(1) = 0; };\nconst p = &S.$v;",
    "size 8, align 1",
  ],
  [
    "a type that fails its own check",
    "const $S = struct { a: u16 };\ncomptime { if (@sizeOf(S) != 1) unreachable; }",
    "size 2, align 2, padding 0",
  ],
  [
    "the result of a function that does not compile",
    "fn bad() u32 { return true; }\nfn f() void { const $x = bad(); _ = x; }",
    "size 4, align 4",
  ],
  [
    "what only a test may use",
    'test { const $a = @import("std").testing.allocator; _ = a; }',
    expect.stringMatching(/^size 16, /),
  ],
  [
    "a capture beside an unused local",
    "fn f(a: u16) void { const later = 1; switch (a) { 1, 2 => |$x| _ = x, else => {} } }",
    "size 2, align 2",
  ],
  [
    "what rests on its function",
    "fn f() !void { if (@errorReturnTrace()) |$x| _ = x; return error.No; }",
    "size 8, align 8",
  ],
])("figures for %s", async (_, text, expected) => expect(await figures(text)).toEqual(expected));

test.each([
  [
    "a field of a generic",
    "fn G(comptime T: type) type { return struct { $a: u8, b: T }; }",
    /generic parameter/,
  ],
  ["a generic parameter", "fn g(comptime T: type, $x: T) void { _ = x; }", /generic parameter/],
  [
    "a local type that rests on one",
    "fn g(comptime T: type) void { const $L = struct { a: T }; _ = L; }",
    /generic parameter/,
  ],
  [
    "a package that is not there",
    'const $S = struct { a: @import("absent").T };',
    /it needs "absent", which was not found/,
  ],
  [
    "a file that is not there",
    'const $S = struct { a: @import("sub/absent.zig").T };',
    /it needs "sub.absent.zig"/,
  ],
  ["a comptime-only type", "const $S = struct { a: type, b: u32 };", /only at comptime/],
  ["a comptime value", "const $n = 5;", /only at comptime/],
  ["an opaque type", "const $O = opaque {};", /opaque/],
  ["a long error", `const $S = struct { a: @compileError("${"é".repeat(200)}") };`, /: é+\.\.\.$/],
])("one short line says why there are none for %s", async (_, text, reason) => {
  const line = await figures(text);
  expect(line).toMatch(/^no figures: .{1,70}$/);
  expect(line).toMatch(reason);
});

test.each([
  ["a generic with no arguments", "fn $G(comptime T: type) type { return struct { a: T }; }"],
  ["a function", "fn $f() void {}"],
  ["a field of a literal", "const a = .{ .$x = 1 };"],
  ["a namespace", 'const $std = @import("std");'],
])("the compiler is not asked about %s", async (_, text) => expect(await completed(text)).toBeUndefined());

test("types from a module of build.zig, and those that depend on the root file", async () => {
  const files = {
    "build.zig":
      'pub fn build(b: *B) void { _ = b.addModule("lib", .{ .root_source_file = b.path("lib/root.zig") }); }',
    "lib/root.zig":
      'const root = @import("root");\npub const Id = if (@hasDecl(root, "Wide")) root.Wide else u8;',
  };
  const main = 'pub fn main() void { @import("absent").go(); }\nconst $Id = @import("lib").Id;';
  expect(await figures(main, files)).toMatch(/^size 1, align 1 \(.*, host assumed\)$/);
  expect(await figures(`pub const Wide = u64;\n${main}`, files)).toMatch(
    /^size 8, align 8 \(.*, host assumed\)$/,
  );
});
