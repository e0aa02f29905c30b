import { describe, expect, test } from "vitest";
import { targetOf } from "../../src/analyzer/resolve/builtins/target";
import { declarationValue } from "../../src/analyzer/resolve/declarations";
import { describeType } from "../../src/analyzer/resolve/display/describe";
import { declarationAt } from "../../src/analyzer/resolve/resolve";
import { startRun } from "../../src/analyzer/resolve/run";
import { Zig } from "../../src/workspace/compiler/zig";
import { project } from "../support/project";
import { code } from "../support/text";
import { ZIG, ZIG_VERSION, zig } from "../support/toolchain";
import { openMarked } from "../support/workspace";

const compiler = new Zig(ZIG);
await compiler.settled;

/** The type of the name at `$`, and the target that it rests on. */
function typeAt(text, files = {}, environment = compiler.environment) {
  const { source, workspace } = openMarked(text, files, environment);
  const node = source.nodeAt(source.tokens.tokenAt(text.indexOf("$")));
  const frame = startRun(source, workspace, node);
  const type = describeType(declarationValue(declarationAt(node, frame)).type);
  return { type, target: targetOf(frame) };
}

const FILES = {
  "settings.zon": '.{ .port = 8080, .log = .{ .on = true, .path = "a.log" } }',
  "parts/store.zig": code`
    pub const Error = error{Full};
    pub const Entry = struct { kind: enum { a, b }, key: [len]u8, sum: [width]u8, log: Log(struct {}) };
    fn Log(comptime T: type) type { return struct { items: []u8, last: T }; }
    pub const Shelf = @import("Shelf.zig");
    const len = 4;
    pub const width = @alignOf(u64);
    pub fn put() Error!Entry { return undefined; }
    pub fn shelf() Shelf { return undefined; }
    pub fn crate() @import("Crate.zig") { return undefined; }
    fn Sized(comptime n: usize) type { return struct { bytes: [n]u8, pub fn init() @This() { return undefined; } }; }
    const Hidden = struct {};
    pub const Shown = Hidden;
    pub fn hidden() Hidden { return .{}; }
    pub const Window = *opaque {};
    pub fn window() Window { return undefined; }
    pub const Small = Sized(2);
  `,
  "parts/Shelf.zig": "pub const Row = struct {};\nrow: Row,",
  "parts/Crate.zig": "size: u8,",
};

const PRELUDE = code`
  const std = @import("std");
  const builtin = @import("builtin");
  const store = @import("parts/store.zig");
  const User = struct { name: []const u8, age: u8, comptime width: usize = 2 };
  const Shape = union(enum) { dot, line: u16 };
  const Side = enum(u8) { left, right };
  const Tagged = union(Side) { left: u8, right: f32 };
  const Bits = packed struct { a: u3, b: u5 };
  const Mote = struct { mass: f32, age: u8 };
  const Error = error{Other};
  const Entry = struct {};
  const len = 9;
  const tracing = true;
  const word: []const u8 = "abc";
  const limits: struct { most: usize = 2 } = .{};
  fn shaped(comptime T: type) struct { Item: type, n: usize } { return .{ .Item = T, .n = 2 }; }
  var aligned: u8 align(64) = 0;
  fn find() error{Gone}!?*User { return undefined; }
  fn either() error{ Gone, Late }!u8 { return undefined; }
  fn never() error{}!u8 { return 1; }
  fn calm(k: u8) !u8 { return k + 1; }
  fn fussy(k: u8) !u8 { return if (k > 1) k else Error.Other; }
  fn relay() !u8 { return either(); }
  fn hasty() !u8 { return try either(); }
  fn stop() noreturn { unreachable; }
  var nothing: u0 = 0;
  fn half(comptime k: usize) usize { return k / 2; }
  fn Slot(comptime T: type) type {
      if (@typeInfo(T) == .optional) return Slot(@typeInfo(T).optional.child);
      return struct { value: T };
  }
  fn Shrunk(comptime T: type, comptime K: type) type {
      if (@alignOf(T) > 1) return Shrunk(u8, K);
      return struct { value: T, key: K };
  }
`;
const PARAMETERS = {
  users: "[]User",
  fixed: "*const [4]u8",
  text: "[:0]const u8",
  many: "[*:0]const u8",
  list: "std.ArrayList(User)",
  motes: "std.MultiArrayList(Mote)",
  wide: "[]align(16) u8",
  c: "[*c]u8",
  lone: "enum { only }",
  shape: "Shape",
  side: "Side",
  tagged: "Tagged",
  n: "usize",
  w: "u32",
  i: "i16",
  r: "f32",
  o: "?u8",
  e: "anyerror",
  v: "*volatile User",
  p: "*Bits",
  lanes: "@Vector(4, f32)",
  pair: "struct { u8, f32 }",
  slot: "Slot(?u32)",
  shrunk: "Shrunk(u64, bool)",
};
const SIGNATURE = Object.entries(PARAMETERS).map(([name, type]) => `${name}: ${type}`);
const inFunction = (body, name = "f", more = []) =>
  `fn ${name}(${[...SIGNATURE, ...more].join(", ")}) anyerror!void { _ = &.{ ${Object.keys(PARAMETERS)} }; ${body} }`;

/** A statement that declares `$x`, with `#` where its scope starts; or an expression, to be the value of `x`. */
const statement = (written) => (written.includes("$") ? written : `const $x = ${written}; #`);

const EXACT = {
  "optionals and errors": [
    ["try find()", "?*User"],
    ["find()", "error{Gone}!?*User"],
    ["(find() catch return) orelse return", "*User"],
    ["try find() orelse unreachable", "*User"],
    ["find() catch null orelse &users[0]", "*User"],
    ["(try find()).?.*", "User"],
    ["o orelse 0", "u8"],
    ["o orelse n", "usize"],
    ["error.Late", "error{Late}"],
    ["o orelse error.None", "error{None}!u8"],
    ["find() catch |why| why", "error{Gone}!?*User"],
    ["if (n > 0) find() else error.Late", "error{Gone, Late}!?*User"],
    ["fussy(1) catch null", "?u8"],
    ["relay() catch null", "?u8"],
    ["hasty() catch null", "?u8"],
    ["var held = o; const $x = &(held orelse return); #", "*u8"],
  ],
  "pointers and slices": [
    ["&users[0]", "*User"],
    ["&fixed[0]", "*const u8"],
    ["users[0..n]", "[]User"],
    ["users[0..2]", "*[2]User"],
    ["users[n..][0..len]", "*[9]User"],
    ["users[0..users[0].width]", "*[2]User"],
    ["users[0..comptime half(6)]", "*[3]User"],
    ["users[0..half(6)]", "[]User"],
    ["users[0..@sizeOf(User)]", "*[@sizeOf(User)]User"],
    ["users[0..@sizeOf(u32)]", "*[4]User"],
    ["users[0..@bitSizeOf(u3)]", "*[3]User"],
    ["users[0..@intFromBool(tracing)]", "*[1]User"],
    ["users[0..@intFromEnum(Side.right)]", "*[1]User"],
    ["users[0..@as(usize, @intCast(len))]", "*[9]User"],
    ["fixed[n..]", "[]const u8"],
    ["fixed[1..]", "*const [3]u8"],
    ["fixed[1..3].*", "[2]u8"],
    ["fixed[0..n :0]", "[:0]const u8"],
    ["text[1..]", "[:0]const u8"],
    ["text[1..n]", "[]const u8"],
    ["text[0..2]", "*const [2]u8"],
    ["text.ptr", "[*:0]const u8"],
    ["many[0..n]", "[]const u8"],
    ["many[1..]", "[*:0]const u8"],
    ["many + 1", "[*:0]const u8"],
    ['"abc"[1..]', "*const [2:0]u8"],
    ['"abc"[0..2]', "*const [2]u8"],
    ['"abc"[n..3]', "[:0]const u8"],
    ['"abc"[n..2]', "[]const u8"],
    ["text[n..2]", "[]const u8"],
    ["word[1..]", "*const [2]u8"],
    ["wide[0..n]", "[]align(16) u8"],
    ["c[0..n]", "[]u8"],
    ["users[0..limits.most]", "*[2]User"],
    ["users[0..shaped(u8).n]", "*[2]User"],
    ["@constCast(text)", "[:0]u8"],
  ],
  literals: [
    ['"ab" ++ "c"', "*const [3:0]u8"],
    ["[_]u8{ 1, 2 } ++ fixed.*", "[6]u8"],
    ["fixed.* ++ .{1}", "[5]u8"],
    ["&[_]u16{ 1, 2 }", "*const [2]u16"],
    ["\n\\\\ab\n\\\\c\n", "*const [4:0]u8"],
    [".{ n, side }", "struct { usize, Side }"],
    ["(.{ .a = w, .b = true }).a", "u32"],
    ['.{ n, "a" }', 'struct { usize, comptime *const [1:0]u8 = "a" }'],
    ['pair.@"1"', "f32"],
    ["pair[0]", "u8"],
    ["pair.len", "usize"],
    ["const $x: [half(6)]u8 = undefined; #", "[3]u8"],
    ["_, const $x = .{ n, shape }; #", "Shape"],
    ['@import("settings.zon").log.path', "*const [5:0]u8", "0.15"],
  ],
  arithmetic: [
    ["@as(u16, 1) + 1", "u16"],
    ["r * 0.5", "f32"],
    ["1.0 / @as(f64, r)", "f64"],
    ["users[0].age + n", "usize"],
    ["w * users[0].age", "u32"],
    ["i - users[0].age", "i16"],
    ["w << 2", "u32"],
    ["len * 2", "comptime_int"],
    ["n > 1 and !(r < 2)", "bool"],
    ["@abs(lanes) > @abs(lanes)", "@Vector(4, bool)"],
    ["!(lanes == lanes)", "@Vector(4, bool)", "0.15"],
  ],
  builtins: [
    ["@max(w, w)", "u32"],
    ["@min(n, 10)", "u4"],
    ["@min(n, w)", "u32"],
    ["@max(i, 0)", "u15"],
    ["@max(r, 1)", "f32"],
    ["@abs(i)", "u16"],
    ["@sqrt(r)", "f32"],
    ["@call(.auto, find, .{})", "error{Gone}!?*User"],
    ["@backingInt(side)", "u8", "0.17"],
    ["@floor(r)", "f32"],
    ["@divTrunc(w, 2)", "u32"],
    ["@clz(w)", "u6"],
    ["@addWithOverflow(w, 1)", "struct { u32, u1 }"],
    ["@intFromEnum(side)", "u8"],
    ["@intFromEnum(shape)", "u1"],
    ["@intFromEnum(tagged)", "u8"],
    ["@intFromBool(n > 0)", "u1"],
    ["@reduce(.Add, lanes)", "f32"],
    ["@tagName(shape)", "[:0]const u8"],
    ["@tagName(Side.left)", "*const [4:0]u8"],
    ['@field(users[0], "a" ++ "ge")', "u8"],
  ],
  branches: [
    ["if (n > 0) users[0] else null", "?User"],
    ["if (n > 0) w else n", "usize"],
    ['if (n > 0) users[0].name else "none"', "[]const u8"],
    ['if (n > 0) "yes" else "no"', "[:0]const u8"],
    ["if (n > 0) side else .left", "Side"],
    ["if (n > 0) users[0].name else &.{}", "[]const u8"],
    ['if (n > 0) many else "abc"', "[*:0]const u8"],
    ["if (@sizeOf(u32) > 2) w else r", "u32"],
    ["blk: { if (n > 0) break :blk w; if (n > 1) return; break :blk null; }", "?u32"],
    ["if (tracing) w else null", "u32"],
    ["switch (len) { 0...3 => w, 4...9 => r, else => n }", "f32"],
    ["blk: { break :blk n; }", "usize"],
    ["blk: { if (n > 0) break :blk null; break :blk w; }", "?u32"],
    ["blk: { if (tracing) break :blk w; break :blk null; }", "u32"],
    ["blk: { if (builtin.os.tag == .plan9) break :blk null; break :blk w; }", "u32"],
    ["for (users) |u| { if (u.age > 1) break u; } else null", "?User"],
  ],
  captures: [
    ["for (users) |*$x| { # }", "*User"],
    ["for (users, 0..) |_, $x| { # }", "usize"],
    ["if (find()) |$x| { # } else |_| {}", "?*User"],
    ["while (try find()) |$x| { # }", "*User"],
    ["switch (shape) { .line => |$x| { # }, else => {} }", "u16"],
    ["switch (tagged) { inline else => |_, $x| { # } }", "Side"],
    ["switch (e) { error.Late => |$x| { # }, else => {} }", "error{Late}"],
    ["_ = either() catch |why| switch (why) { error.Gone => 0, else => |$x| { # return; } };", "error{Late}"],
    ["switch (shape) { inline else => |_, $x| { # } }", '@typeInfo(Shape).@"union".tag_type.?'],
    ["_ = find() catch |why| switch (why) { else => |$x| { # return; } };", "error{Gone}"],
    ["switch (n) { inline 2, 4 => |k| { const $x = text[0..k]; # }, else => {} }", "*const [k]u8"],
    ["inline for (0..2) |k| { const $x = users[0..k]; # }", "*[k]User"],
  ],
  generics: [
    ["list.items", "[]User"],
    ["list.items[0].name", "[]const u8"],
    ["list", "std.ArrayList(User)"],
    ["motes.slice()", "std.MultiArrayList(Mote).Slice"],
    ["const Map = std.AutoHashMap; const $x = Map(u8, Side).init(undefined); #", "Map(u8, Side)"],
    ["try std.heap.page_allocator.create(User)", "*User"],
    ["try std.heap.page_allocator.alloc(u8, n)", "[]u8"],
    ['std.mem.splitScalar(u8, "", 0)', "std.mem.SplitIterator(u8, .scalar)"],
    ["std.mem.toBytes(users[0])", "[@sizeOf(@TypeOf(users[0]))]u8"],
    ["std.mem.bytesAsValue(u32, fixed).*", "u32"],
    ["std.mem.sliceAsBytes(users)[0]", "u8"],
    ['@as(@typeInfo(@TypeOf(find)).@"fn".return_type.?, undefined)', "error{Gone}!?*User"],
    ["slot.value", "u32"],
    ["shrunk.key", "bool"],
    ["std.meta.activeTag(tagged)", "Side"],
    ["std.meta.activeTag(shape)", "std.meta.Tag(Shape)"],
    ["std.mem.span(many)", "[:0]const u8"],
    ["std.mem.sliceTo(users[0].name, 0)", "[]const u8"],
    ["motes.items(.mass)", "[]f32", "0.15"],
  ],
  "names that mean the type here": [
    ["store.put()", "store.Error!store.Entry"],
    ["(try store.put()).key", "[4]u8"],
    ["(try store.put()).sum", "[store.width]u8"],
    ["(try store.put()).kind", '@FieldType(store.Entry, "kind")'],
    ["(try store.put()).log.items", "[]u8"],
    ["(try store.put()).log", '@FieldType(store.Entry, "log")'],
    ["store.shelf().row", "store.Shelf.Row"],
    ["store.crate()", '@import("parts/Crate.zig")'],
    ["store.hidden()", "store.Shown"],
    ["store.window()", "store.Window"],
    ["store.Small.init()", "store.Small"],
    ["const Shelf = store.Shelf; _ = &Shelf; const $x = store.shelf().row; #", "Shelf.Row"],
    ['try std.json.parseFromSlice(Mote, undefined, "", .{})', "std.json.Parsed(Mote)"],
    ["@errorReturnTrace().?.index", "usize"],
    ["std.heap.page_allocator", "std.mem.Allocator"],
  ],
};

describe.each(Object.entries(EXACT))("%s", (_, rows) => {
  test.each(rows.filter(([, , since = ""]) => since <= ZIG_VERSION))("%j is %s", (written, expected) => {
    const text = `${PRELUDE}\n${inFunction(statement(written).replace("#", ""))}`;
    expect(typeAt(text, FILES).type).toBe(expected);
  });
});

test("the compiler agrees with each of those", () => {
  const rows = Object.values(EXACT)
    .flat()
    .filter(([, , since = ""]) => since <= ZIG_VERSION);
  const functions = rows.map(([written, expected], index) => {
    const body = statement(written)
      .replace("$", "")
      .replace("#", `@compileLog(${index}, @TypeOf(x) == ${expected});`);
    return `${inFunction(body, `row${index}`)}\ncomptime { _ = &row${index}; }`;
  });
  const folder = project({ ...FILES, "main.zig": [PRELUDE, ...functions].join("\n") });
  const { stderr } = zig(["build-obj", "main.zig", "-fno-emit-bin", "--cache-dir", "cache"], {
    cwd: folder.root,
  });
  const agrees = (index) =>
    stderr.includes(`(comptime_int, ${index}), @as(bool, true)`) &&
    !stderr.includes(`(comptime_int, ${index}), @as(bool, false)`);
  expect(
    rows.filter((_, index) => !agrees(index)),
    stderr.slice(0, 2000),
  ).toEqual([]);
});

// Each of these depends on comptime, or on rules that the resolver leaves to the compiler.
test.each([
  "any.field",
  "!any.b",
  "any.a < any.b",
  "if (any) users[0] else null",
  "if (any) n else 0",
  "if (any) n else shape",
  "if (any) n else any",
  "blk: { if (any) break :blk null; break :blk n; }",
  "blk: { inline for (any) |_| break :blk null; break :blk n; }",
  "blk: { if (builtin.is_test) break :blk null; break :blk n; }",
  "o orelse any",
  "if (w >= 0) w else n",
  "while (tracing) { if (n > 0) break w; } else n",
  "if (w >= 0.0) w else n",
  "never() catch null",
  "calm(1) catch null",
  "if (calm(1)) |_| w else |_| n",
  "blk: { if (n > 0) break :blk w; stop(); break :blk null; }",
  "blk: { if (n > 0) break :blk w; if (tracing) return; break :blk null; }",
  "blk: { if (n > 0) break :blk w; while (true) {} break :blk null; }",
  "blk: { _ = tracing or break :blk null; break :blk w; }",
  "comptime var k = @sizeOf(User); const a: [k]u8 = undefined; k += 1; const $x = a;",
  "users[0..@min(n, 0)]",
  "users[0..nothing]",
  "[_:0]u8{1} ++ [_:1]u8{2}",
  "std.mem.sliceTo(@as([*]const u8, many), 0)",
  "@tagName(lone)",
  "wide[1..]",
  "&v.age",
  "&p.b",
  "&aligned",
  "users[0..any]",
  "@min(n, @sizeOf(User))",
  "shrunk.value",
  ".{ n, @sizeOf(User) }",
  "switch (shape) { inline else => |$x| {} }",
  "switch (side) { inline else => |tag| { const $x = @tagName(tag); } }",
  "relay() catch |why| switch (why) { else => |$x| {} };",
])("no type for %s", (written) => {
  const text = `${PRELUDE}\n${inFunction(statement(written).replace("#", ""), "f", ["any: anytype"])}`;
  expect(typeAt(text, FILES).type).toBeUndefined();
});

test.each([
  ["fn f(comptime T: type, a: []T) void { const $x = a[0]; }", "T"],
  ["fn f(a: anytype) void { const $x = a; }", "@TypeOf(a)"],
  [
    "fn B(comptime T: type) type { return struct { v: T, fn f(b: *@This()) void { const $x = b.*; } }; }",
    "@This()",
  ],
  ["inline fn f(a: []u8, n: usize) void { const $x = a[0..n]; }", undefined],
  ["fn f(comptime T: type, a: T) void { const $x = a < a; }", undefined],
  ['fn f() void { const $x = @import("std").heap.page_allocator; }', '@import("std").mem.Allocator'],
  ["fn g() struct { low: u8 } {} fn f() void { const $x = g(); }", undefined],
  // The inner instance's `Item` is not the one in scope.
  [
    "fn B(comptime T: type) type { return struct { const Item = struct { t: T }; item: Item, fn f(b: B(u8)) void { const $x = b.item; } }; }",
    "B(u8).Item",
  ],
])("in %s", (text, expected) => expect(typeAt(text).type).toBe(expected));

describe("the target", () => {
  const on = (target, text) => {
    const { stdout } = zig(["build-exe", "--show-builtin", "-target", target], { cwd: project({}).root });
    const prelude = 'const std = @import("std"); const builtin = @import("builtin");';
    return typeAt(prelude + text, {}, { ...compiler.environment, builtin: stdout, target });
  };
  const WORD = "const Word = switch (builtin.target.cpu.arch) { .x86, .arm => u32, else => u64 };";

  test.each([
    ["x86_64-linux-gnu", `${WORD} fn f(a: Word) void { const $x = a; }`, "u64"],
    ["arm-linux-musleabi", `${WORD} fn f(a: Word) void { const $x = a; }`, "u32"],
    ["x86_64-linux-gnu", "fn f(a: std.posix.fd_t) void { const $x = a; }", "i32"],
    ["x86_64-windows-gnu", "fn f(a: std.posix.fd_t) void { const $x = a; }", "*anyopaque"],
    ["aarch64-macos-none", "const $x = if (builtin.os.tag.isDarwin()) true else 0;", "bool"],
    ["x86_64-linux-gnu", "fn f(a: usize) void { const $x = @min(a, a); }", "u64"],
    ["arm-linux-musleabi", "fn f(a: usize) void { const $x = @min(a, a); }", "u32"],
  ])("%s decides %s", (target, text, type) => expect(on(target, text)).toEqual({ type, target }));

  test.each([
    ["fn f(a: usize) void { const $x = @min(a, 3); }", "u2"],
    ["const size: u16 = if (builtin.os.tag == .linux) 1 else 2; const $x = size + 1;", "u16"],
    ["fn f(a: std.posix.fd_t) void { if (builtin.os.tag == .windows) { const $x = a; } }", "std.posix.fd_t"],
    [
      "fn f(a: std.posix.fd_t) void { if (builtin.os.tag != .windows) return; const $x = a; }",
      "std.posix.fd_t",
    ],
  ])("has no say in %s", (text, type) => expect(on("x86_64-linux-gnu", text)).toEqual({ type }));

  test.each([
    ["sse2", "u8"],
    ["avx2", "u16"],
  ])("a CPU's %s", (feature, type) => {
    const tests = [`std.Target.x86.featureSetHas(builtin.cpu.features, .${feature})`];
    if (ZIG_VERSION >= "0.15") tests.push(`builtin.cpu.has(.x86, .${feature})`);
    for (const has of tests) {
      const text = `const T = if (${has}) u8 else u16; fn f(a: T) void { const $x = a; }`;
      expect(on("x86_64-linux-gnu", text)).toEqual({ type, target: "x86_64-linux-gnu" });
    }
  });

  const SYSTEM = `const system = switch (builtin.os.tag) {
      .macos => struct { const only: u8 = 0; const some: u8 = 0; },
      .windows => struct { const some: u16 = 0; },
      else => struct {},
  };`;
  test("a member that one other system has needs no target", () =>
    expect(on("x86_64-linux-gnu", `${SYSTEM} const a = system.$only;`)).toEqual({ type: "u8" }));
  test("a member that several others have is that of the first, which is named", () =>
    expect(on("x86_64-linux-gnu", `${SYSTEM} const a = system.$some;`)).toEqual({
      type: "u8",
      target: "x86_64-macos",
    }));
});
