import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { annotate, summarize } from "../../src/analyzer/layout/figures";
import { hasLayout, makeProbe } from "../../src/analyzer/layout/probe";
import { Unstatable } from "../../src/analyzer/layout/restate";
import { DEFAULTS } from "../../src/options/options";
import { Prober } from "../../src/workspace/compiler/prober";
import { project } from "../support/project";
import { code } from "../support/text";
import { ZIG, zig } from "../support/toolchain";
import { openMarked } from "../support/workspace";

const prober = new Prober();

/** What the float gains for the name at `$`: its line of figures, without the target, and its code. */
async function figures(text, files = {}) {
  const { source, position, workspace } = openMarked(text, files);
  const hover = hoverAt(source, position, workspace, DEFAULTS.hover);
  try {
    const probe = hasLayout(hover) ? makeProbe(hover.node, hover.declaration) : undefined;
    const layout = probe && (await prober.measure(ZIG, probe, workspace));
    const line = layout && summarize(layout, probe.field).replace(/ \(\w+-\w+-\w+, Debug\)$/, "");
    return layout && { line, code: annotate(hover.code, layout).map((row) => row.text) };
  } catch (error) {
    if (!(error instanceof Unstatable)) throw error;
  }
}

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
              if (info == .@"struct") inline for (info.@"struct".fields) |f| if (!f.is_comptime) {
                  const place = if (bits) .{ @bitOffsetOf(T, f.name), @bitSizeOf(f.type) } else .{ @offsetOf(T, f.name), @sizeOf(f.type) };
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
    const shown = await figures(`${TYPES}\nconst $Subject = ${type};`, FILES);
    expect(shown?.line, `${type}: ${prober.lastReason}`).toBe(
      bits < 0
        ? `size ${size}, align ${align}${padding}`
        : `size ${bits} bits, stored in ${size} byte${size > 1 ? "s" : ""}, align ${align}`,
    );
    const beside = [...shown.code.join("\n").matchAll(/\/\/ offset (\d+)(?: bits?)?, size (\d+)/g)];
    expect(
      beside.map(([, offset, length]) => `${offset}:${length}`),
      type,
    ).toEqual(fields);
  }
});

describe("inside a function", () => {
  const inFunction = async (statement) => {
    const head = "fn f(n: *Node, all: []Extern, t: Tagged, d: Disk, p: Packed) !void";
    return (
      await figures(
        `${TYPES}\nfn get() !Extern { return error.No; }\n${head} { ${statement} _ = .{ &n, &all, &t, &d, &p }; }`,
        FILES,
      )
    )?.line;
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
    ["switch (t) { inline .a, .b => |$x| _ = x, else => {} }", undefined],
    ["inline for (0..3) |i| { const $x = all[0..i]; _ = x; }", undefined],
    ["_ = all[0].$c;", "offset 16, size 1"],
    ["_ = n.next.?.$key;", "offset 8, size 1"],
    ["_ = p.$c;", "offset 4 bits, size 9 bits"],
    ["_ = t.$b;", "size 8"],
    ["_ = geo.Point{ .x = 0, .$y = 0 };", "offset 8, size 8"],
    ["const $Local = struct { a: u8 }; _ = Local;", undefined],
    ["const Local = struct { a: u8 }; var $x: Local = undefined; _ = &x;", undefined],
  ])("%s", async (statement, expected) => expect(await inFunction(statement)).toBe(expected));
});

test.each([
  ["a generic with no arguments", "fn $G(comptime T: type) type { return struct { a: T }; }"],
  ["a field of a generic", "fn G(comptime T: type) type { return struct { $a: u8, b: T }; }"],
  ["a generic parameter", "fn g(comptime T: type, $x: T) void { _ = x; }"],
  ["a package that is not there", 'const $S = struct { a: @import("absent").T };'],
  ["a file with errors", "const $S = struct { a: u8 };\nfn f() void { const x = ; }"],
  ["a comptime-only type", "const $S = struct { a: type };"],
  ["a comptime value", "const $n = 5;"],
  ["an opaque type", "const $O = opaque {};"],
  ["a namespace", 'const $std = @import("std");'],
])("no figures for %s", async (_, text) => expect(await figures(text)).toBeUndefined());

test("types from a module of build.zig, and those that depend on the root file", async () => {
  const files = {
    "build.zig":
      'pub fn build(b: *B) void { _ = b.addModule("lib", .{ .root_source_file = b.path("lib/root.zig") }); }',
    "lib/root.zig":
      'const root = @import("root");\npub const Id = if (@hasDecl(root, "Wide")) root.Wide else u8;',
  };
  const main = 'pub fn main() void { @import("absent").go(); }\nconst $Id = @import("lib").Id;';
  expect((await figures(main, files)).line).toBe("size 1, align 1");
  expect((await figures(`pub const Wide = u64;\n${main}`, files)).line).toBe("size 8, align 8");
});

test("nothing is written in the project, and nothing is left behind", async () => {
  const { source, position, workspace, folder } = openMarked(`${TYPES}\nconst $D = Disk;`, FILES);
  const before = readdirSync(folder.root, { recursive: true });
  const own = Object.assign(new Prober(), { temporary: project().root });
  const hover = hoverAt(source, position, workspace, DEFAULTS.hover);
  expect(await own.measure(ZIG, makeProbe(hover.node, hover.declaration), workspace)).toMatchObject({
    size: 24,
  });
  expect(readdirSync(folder.root, { recursive: true })).toEqual(before);
  expect(readdirSync(own.temporary)).toEqual([]);
});
