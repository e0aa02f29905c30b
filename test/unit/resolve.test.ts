import { describe, expect, test } from "vitest";
import { readEnvironment } from "../../src/workspace/compiler/zig";
import { project } from "../support/project";
import { code } from "../support/text";
import { declaredLine, ENVIRONMENT, hoverMarked } from "../support/workspace";

/** The name at `$` is declared on the line that ends in `// here`; or, with no such line, is unknown. */
function check(text, how = {}) {
  const marked = [text, ...Object.values(how.files ?? {})].join("\n").match(/^.*\/\/ here$/m)?.[0];
  expect(declaredLine(hoverMarked(text, how))).toBe(marked?.replace("$", "").trim());
}
const cases = (texts, prelude = "") => test.each(texts)("%j", (text) => check(`${prelude}\n${text}`));

describe("scopes", () => {
  cases([
    "const S = struct { fn f() void { _ = $x; } };\nconst x = 1; // here",
    "const x = 1; // here\nconst S = struct { x: u8 = $x };",
    "fn f() void { { const x = 1; } _ = $x; }",
    "fn f() void { _ = $x; const x = 1; }",
    "fn f(x: u8) void {} fn g() void { _ = $x; }",
    "fn f(\nx: u8, // here\n) void { _ = struct { const y = $x; }; }",
    "test { if (a) |x| {} else\n|x| // here\n{ _ = $x; } }",
    "test { if (a) |x| {} else { _ = $x; } }",
    "test { _ = if (a) |x| 1 else $x; }",
    "test { while (a) |x| // here\n: (f($x)) {} }",
    "test { errdefer |x| // here\nf($x); }",
    "test { a, \nvar x: u8 = f(); // here\n_ = $x; }",
    "test { comptime var x = 0; // here\n_ = $x; }",
    "test { x: { // here\nfor (a) |_| break :$x; } }",
    "test { _ = x: switch (a) { // here\nelse => continue :$x 1 }; }",
    'const @"x" = 1; // here\nconst y = $x;',
    'const @"a b" = 1; // here\nconst y = @"a$ b";',
    "fn f() void {} // here\ntest $f {}",
    "const async = 1; // here\nconst y = $async;",
    "const S = struct {\nconst x = 1; // here\nconst y = @This().$x; };",
    "fn broken() void {\n    if (a) {\n}\nconst x = 1; // here\nfn f() void {\n    _ = $x;\n}",
    "fn f() void {\n    const x = 1; // here\n    g($x\n}",
    "const x = 1;\nfn f() void {\n    unknown.$x\n}",
  ]);
});

const TYPES = code`
  const std = @import("std");
  const Other = struct { name: u8, const init = 0; };
  const Tone = enum { name };
  const User = struct {
      name: []const u8, // here
      fn clone(self: *const User) !User {}
  };
  const Team = struct { lead: ?*User, all: [2]User, pick: *const fn () User };
  const Either = union(enum) { user: User, other: Other };
  fn Box(comptime T: type) type { return struct { const Self = @This(); item: T, fn get(self: Self) T {} }; }
  fn same(x: anytype) @TypeOf(x) {}
`;

describe("what a program may override, where no program is known", () => {
  const SETTINGS = `const root = @import("root");
const Settings = struct {
level: u8 = 0, // here
};`;
  cases(
    [
      'const S = if (@hasDecl(root, "S")) root.S else Settings;\nfn f(s: S) void { _ = s.$level; }',
      'const s = if (@hasDecl(@import("root"), "s")) root.s else Settings{};\nconst l = s.$level;',
    ],
    SETTINGS,
  );
});

describe("members through types", () => {
  const uses = [
    "_ = t.lead.?.$name;",
    "_ = t.lead.?.*.$name;",
    "_ = (t.lead orelse return).$name;",
    "_ = (try t.all[0].clone()).$name;",
    "_ = (t.all[0].clone() catch unreachable).$name;",
    "_ = t.all[0..1][0].$name;",
    "_ = t.pick().$name;",
    "_ = @as(User, undefined).$name;",
    '_ = @field(t, "all")[0].$name;',
    "_ = same(t.all[0]).$name;",
    "_ = e.user.$name;",
    "if (t.lead) |u| _ = u.$name;",
    "while (t.lead) |*u| _ = u.*.$name;",
    "for (0..2, &t.all) |_, *u| _ = u.$name;",
    "switch (e) { .other => {}, .user => |u| _ = u.$name }",
    "var b: Box(Box(User)) = undefined; _ = b.item.get().$name;",
    "var l: std.ArrayList(User) = .empty; _ = l.items[0].$name;",
    "var m = std.StringHashMap(User).init(a); var i = m.iterator(); _ = i.next().?.value_ptr.$name;",
    "_ = User{ .$name = 1 };",
    "var u: ?User = .{ .$name = 1 };",
    "t.all = .{ .{}, .{ .$name = 1 } };",
    "_ = Team{ .lead = &.{ .$name = 1 } };",
    "var l: std.ArrayList(User) = .empty; l.appendAssumeCapacity(.{ .$name = 1 });",
    "return if (c) .{ .$name = 1 } else .{};",
    "return blk: { break :blk .{ .$name = 1 }; };",
  ];
  test.each(uses)("%s", (use) => check(`${TYPES}\nfn f(t: *Team, e: Either) !User { ${use} }`));
});

describe("names typed by their context", () => {
  const prelude =
    "const Other = enum { red };\nconst Color = enum {\nred, // here\n};\nconst S = struct { c: Color, fn set(s: S, c: Color) void {} };";
  cases(
    [
      "const c: Color = .$red;",
      "const T = struct { c: ?Color = .$red };",
      "fn f(s: *S) void { s.c = .$red; }",
      "fn f() !Color { return .$red; }",
      "fn f(s: S) void { s.set(.$red); }",
      "fn f(s: S) void { S.set(s, .$red); }",
      "fn f(s: S) bool { return .$red != s.c; }",
      "fn f(s: S) void { switch (s.c) { .$red => {} } }",
      "fn f(o: Other) Color { return switch (o) { .red => .$red }; }",
      "fn f(c: ?Color) void { _ = c orelse .$red; }",
      "fn f(c: Color, b: bool) void { const d = if (b) c else .$red; }",
      "fn f(c: Color, b: bool) void { const d = e: { if (b) break :e .$red; break :e c; }; }",
      "const all = [_]Color{.$red};",
      "const c = @as(Color, .$red);",
      "test { var o: Other, var c: Color = .{ .red, .$red }; }",
      'fn f(c: Color) !void { try @import("std").testing.expectEqual(.$red, c); }',
    ],
    prelude,
  );
  cases([
    "const S = struct {\nfn init() !S {} // here\n};\ntest { const s: S = try .$init(); }",
    "const S = struct {\nconst empty: S = .{}; // here\n};\nvar s: S = .$empty;",
    "const E = enum { red }; fn f(x: anytype) void {} test { f(.$red); }",
    "const E = enum { red }; const x = .$red;",
  ]);
});

describe("comptime", () => {
  const branches = "const A = struct {\nx: u8, // here\n};\nconst B = struct { x: u8 };\n";
  cases([
    `${branches}const T = if (true) A else B; fn f(t: T) void { _ = t.$x; }`,
    `${branches}const T = if (c) A else void; fn f(t: T) void { _ = t.$x; }`,
    `${branches}fn P(comptime b: bool) type { if (!b) return B; return A; } fn f(t: P(true)) void { _ = t.$x; }`,
    `${branches}fn P(comptime b: bool) type { if (b) return A; return B; } fn f(t: P(true)) void { _ = t.$x; }`,
    `${branches.replace(" // here", "")}const T = if (c) A else B; fn f(t: T) void { _ = t.$x; }`,
    `${branches.replace(" // here", "")}const T = if (c) A else Unknown; fn f(t: T) void { _ = t.$x; }`,
    `${branches.replace(" // here", "")}fn f(t: anytype) void { _ = t.$x; }`,
  ]);
});

describe("errors", () => {
  cases([
    "fn g() !void {\nreturn error.Jam; // here\n}\nfn f() void { g() catch |e| switch (e) { error.$Jam => {} }; }",
    "fn h() error{\nJam, // here\n}!void {}\nfn g() !void { try h(); }\nfn f() void { if (g()) {} else |e| _ = e == error.$Jam; }",
    "fn g() !void { try g(); }\nfn f() void { g() catch |e| switch (e) { error.$Jam => {} }; } // here",
    "const A = error{X};\nconst B = error{\nJam, // here\n};\nfn f() (A || B)!void { return error.$Jam; }",
  ]);
});

describe("anonymous structs", () => {
  cases([
    "const p = .{\n.x = 1, // here\n};\nconst y = p.$x;",
    "const p = .{ .in = .{\n.x = 1, // here\n} };\nconst y = p.in.$x;",
    "fn g(a: anytype) void {} test { g(.{\n.$x = 1, // here\n}); }",
    // A type is wanted of these, and it is not known.
    "test { unknown(.{ .$x = 1 }); }",
    "const p: Unknown = .{ .$x = 1 };",
  ]);
  test("a .zon file's fields", () =>
    check('const y = @import("a.zon").log.$level;', {
      files: { "a.zon": ".{ .log = .{\n.level = 2, // here\n} }" },
    }));
});

describe("fields named by a string, or by a tag that std derives", () => {
  const prelude = 'const std = @import("std");\nconst S = struct {\nmass: f32, // here\n};';
  cases(
    [
      'fn f(s: *S) void { _ = @field(s, "$mass"); }',
      'const a = @offsetOf(S, "$mass");',
      'const a = @hasField(S, "$mass");',
      'const A = @FieldType(S, "$mass");',
      'fn f(p: *f32) *S { return @alignCast(@fieldParentPtr("$mass", p)); }',
      "fn f(l: std.MultiArrayList(S)) void { _ = l.items(.$mass); }",
      "fn f(l: std.MultiArrayList(S)) void { _ = l.slice().items(.$mass); }",
      "const a: std.meta.FieldEnum(S) = .$mass;",
      "const a = std.meta.fieldInfo(S, .$mass);",
    ],
    prelude,
  );
  cases(
    [
      "fn f(u: U) bool { return std.meta.activeTag(u) == .$line; }",
      'const a = @unionInit(U, "$line", 1);',
      "const a = std.EnumArray(std.meta.Tag(U), u8).init(.{ .$line = 1 });",
      "const a = std.EnumSet(std.meta.Tag(U)).initOne(.$line);",
      "fn expectEqual(a: anytype, b: anytype) void {} fn f(u: U) void { expectEqual(.$line, u); }",
    ],
    'const std = @import("std");\nconst U = union(enum) {\nline: u8, // here\n};',
  );
  cases([
    'const S = struct {\nconst size = 1; // here\n};\nconst a = @hasDecl(S, "$size");',
    'const S = struct { a: u8 }; const b = @field(S, "$b");',
    "const M = struct {\npub const x = 1; // here\n};\nconst S = struct { pub usingnamespace M; }; const y = S.$x;",
  ]);
});

describe("cycles end", () => {
  cases([
    "const a = b; // here\nconst b = a;\nconst c = .{$a};",
    "const a = a.b; const c = a.$d;",
    "fn F(comptime T: type) type { return F(*T); } const c = F(u8).$x;",
    "fn F(comptime T: type) type { return G(G(T)); } fn G(comptime T: type) type { return F(F(T)); } const c = F(u8).$x;",
    "const S = struct { usingnamespace S; }; const c = S.$x;",
    "fn f(comptime n: u8) u8 { return f(n + 1); } const c = (if (f(0) > 0) u8 else u16).$x;",
    'const a = @import("main.zig").a; const c = a.$b;',
  ]);
});

test("a chain of 5,000 constants ends", () => {
  const chain = Array.from(
    { length: 5000 },
    (_, at) => `const a${at + 1} = if (a${at} > 0) a${at} + 1 else 0;`,
  );
  check(`const a0: usize = 1;\n${chain.join("\n")}\nfn f(b: []u8) void { _ = b[0..a5000].*.$x; }`);
});

describe("modules", () => {
  const build = (body) => `pub fn build(b: *std.Build) void { ${body} }`;
  const found = "pub const x = 1; // here";
  const USE = 'const y = @import("lib").$x;';
  const ROOT = '.{ .root_source_file = b.path("src/lib.zig") }';
  const dependency = (folder) => ({
    [`${folder}/build.zig`]: build(`_ = b.addModule("core", ${ROOT});`),
    [`${folder}/src/lib.zig`]: found,
  });
  const DEPENDS = build(
    'const dep = b.dependency("de-p", .{}); exe.root_module.addImport("lib", dep.module("core"));',
  );
  const zon = (place) => `.{ .name = .app, .dependencies = .{ .other = .{}, .@"de-p" = .{ ${place} } } }`;

  test.each([
    `_ = b.addModule("lib", ${ROOT});`,
    `const m = b.createModule(${ROOT}); exe.root_module.addImport("lib", m);`,
    `const m = b.addModule("other", ${ROOT}); _ = b.createModule(.{ .imports = &.{.{ .name = "lib", .module = m }} });`,
    `exe.root_module.addAnonymousImport("lib", ${ROOT});`,
    `const l = b.addLibrary(.{ .root_module = b.createModule(${ROOT}) }); m.addImport("lib", l.root_module);`,
  ])("%s", (body) => check(USE, { files: { "build.zig": build(body), "src/lib.zig": found } }));

  test.each([
    `m.addImport("lib", b.createModule(${ROOT})); m.addImport("lib", pick());`,
    'm.addImport("lib", b.createModule(.{ .root_source_file = b.path(name) }));',
    `m.addImport("lib", b.createModule(${ROOT.replace("b.path", 'b.dependency("d", .{}).path')}));`,
  ])("not plain: %s", (body) =>
    check(USE, { files: { "build.zig": build(body), "src/lib.zig": "pub const x = 1;" } }),
  );

  test("a name that each module binds for itself", () => {
    const module = (root) => `b.createModule(.{ .root_source_file = b.path("${root}") })`;
    const own = `b.createModule(.{ .root_source_file = b.path("main.zig"), .imports = &.{.{ .name = "lib", .module = ${module("src/lib.zig")} }} })`;
    const body = `${module("other/root.zig")}.addImport("lib", ${module("other/lib.zig")}); _ = ${own};`;
    check(USE, {
      files: { "build.zig": build(body), "src/lib.zig": found, "other/lib.zig": "pub const x = 2;" },
    });
  });

  test("a path dependency", () => {
    check(USE, {
      files: { "build.zig": DEPENDS, "build.zig.zon": zon('.path = "vendor/d"'), ...dependency("vendor/d") },
    });
  });

  test("a dependency in zig-pkg", () => {
    check(USE, {
      files: { "build.zig": DEPENDS, "build.zig.zon": zon('.hash = "d-1"'), ...dependency("zig-pkg/d-1") },
    });
  });

  test("a dependency in the global cache", () => {
    const zig = { ...ENVIRONMENT, cacheFolder: project(dependency("p/d-1")).root };
    const files = { "build.zig": DEPENDS, "build.zig.zon": zon('.hash = "d-1"') };
    expect(declaredLine(hoverMarked(USE, { files, zig }))).toBe(found);
  });

  test("with no zig, all but std works", () => {
    check('const y = @import("a é.zig").$x;', { files: { "a é.zig": found }, zig: null });
    check('const y = @import("std").$mem;', { zig: null });
  });
});

test.each([
  ['{\n "std_dir": "/z\\u00e9/std",\n "global_cache_dir": "/c",\n "version": "0.14.1"\n}', "0.14.1"],
  ['.{\n .std_dir = "/z\\xc3\\xa9/std",\n .global_cache_dir = "/c",\n .version = "0.16.0",\n}', "0.16.0"],
])("zig env is read as JSON and as ZON", (output, version) => {
  expect(readEnvironment(output)).toEqual({ stdFolder: "/zé/std", cacheFolder: "/c", version });
});
