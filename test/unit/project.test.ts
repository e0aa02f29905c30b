import { symlinkSync, utimesSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { zonValue } from "../../src/analyzer/syntax/zon";
import { Zig } from "../../src/workspace/compiler/zig";
import { ownPath } from "../../src/workspace/files/links";
import { Workspace } from "../../src/workspace/workspace";
import { project } from "../support/project";
import { ZIG, zig } from "../support/toolchain";
import { declaredLine, ENVIRONMENT, hoverMarked, model } from "../support/workspace";

const mod = (root, more = "") => `b.createModule(.{ .root_source_file = b.path("${root}"), ${more} })`;
const exe = (module, more = "") => `b.addExecutable(.{ .name = "x", .root_module = ${module}, ${more} })`;
const script = (body, rest = "") =>
  `const std = @import("std");\npub fn build(b: *std.Build) !void {\n${body}\n}\n${rest}`;
/** A build in which `app` is rooted at main.zig, and `lib` at lib/lib.zig. */
const build = (body, rest = "") =>
  script(`const app = ${mod("main.zig")};\nconst lib = ${mod("lib/lib.zig")};\n${body}`, rest);
const OTHER = mod("other.zig");
const ON = 'b.option(bool, "on", "") orelse false';
const HERE = { linux: "linux", darwin: "macos", win32: "windows" }[process.platform];

function open(files, environment = ENVIRONMENT) {
  const folder = project({ "main.zig": "", ...files });
  const fresh = () => new Workspace(model, environment);
  const short = (path) => path && relative(folder.root, path);
  return {
    ...folder,
    fresh,
    locate: (name, from = "main.zig") => short(fresh().locate(folder.path(from), name)),
    text(name, from = "main.zig") {
      const workspace = fresh();
      return workspace.load(workspace.open(folder.path(from)), name)?.tokens.text;
    },
    facts(file = "main.zig") {
      const { libc, llvm, root, program } = fresh().moduleOf(folder.path(file));
      return { libc, llvm, root: short(root), program: short(program) };
    },
  };
}

test("a script that is read only in part binds nothing by guess", () => {
  const list = `const many = [_]u8{ ${Array(200).fill(0)} };`;
  const body = `lib.addImport("kit", ${OTHER});
    for (many) |x| for (many) |y| for (many) |z| { _ = b.fmt("{d}{d}{d}", .{ x, y, z }); };
    app.addImport("kit", ${mod("full.zig")});`;
  const folder = open({ "build.zig": build(body, list), "lib/lib.zig": "" });
  expect([folder.locate("kit"), folder.locate("kit", "lib/lib.zig")]).toEqual([undefined, "other.zig"]);
});

describe("a module is found", () => {
  const M = "*std.Build.Module";
  test.each([
    ["through parameters", "wire(app, lib);", `fn wire(to: ${M}, m: ${M}) void { to.addImport("lib", m); }`],
    [
      "through a field",
      "wire(app, .{ .m = lib });",
      'fn wire(to: anytype, p: anytype) void { to.addImport("lib", p.m); }',
    ],
    [
      "as a function's result",
      'app.addImport("lib", try make(b, "lib"));',
      `fn make(b: *std.Build, name: []const u8) !${M} { return b.createModule(.{ .root_source_file = b.path(b.fmt("{s}/{s}.zig", .{ name, name })) }); }`,
    ],
    [
      "through a method and a field's default",
      "var kit: Kit = .init(lib); kit.add(app);",
      `const Kit = struct { m: ${M}, name: []const u8 = "lib", fn init(m: ${M}) Kit { return .{ .m = m }; } fn add(k: *const Kit, to: ${M}) void { to.addImport(k.name, k.m); } };`,
    ],
    [
      "through a field that is set later",
      `const kit = try b.allocator.create(Kit); kit.* = .{ .m = ${OTHER} }; kit.m = lib; app.addImport("lib", kit.m);`,
      `const Kit = struct { m: ${M} };`,
    ],
    [
      "in a loop over a table",
      `for ([_]P{ .{ .n = "o", .m = ${OTHER} }, .{ .n = "lib", .m = lib } }) |p| app.addImport(p.n, p.m);`,
      "",
    ],
    [
      "in a loop that skips",
      `inline for (.{ ${OTHER}, lib, app }, 0..) |m, i| { if (i == 0) continue; app.addImport("lib", m); break; }`,
      "",
    ],
    [
      "in a joined list",
      `const some = [_]I{.{ .name = "lib", .module = lib }}; _ = ${mod("main.zig", ".imports = &(some ++ some)")};`,
      "",
    ],
    ["in a list that grows", 'try list.append(b.allocator, .{ .name = "lib", .module = lib });', ""],
    [
      "out of a block and a tuple",
      'const m, const n = blk: { break :blk .{ lib, 1 }; }; app.addImport("lib", m);',
      "",
    ],
    [
      "in a table of imports",
      `const o = ${OTHER}; o.addImport("x", lib); app.addImport("lib", o.import_table.get("x").?);`,
      "",
    ],
    [
      "in the builder's table",
      'try b.modules.put(b.allocator, "x", lib); app.addImport("lib", b.modules.get("x").?);',
      "",
    ],
    [
      "by a joined path",
      'app.addAnonymousImport("lib", .{ .root_source_file = b.path("lib").path(b, b.pathJoin(&.{ ".", "li" ++ "b.zig" })) });',
      "",
    ],
    ["by an option's default", `app.addImport("lib", if (${ON}) ${OTHER} else lib);`, ""],
    [
      "by this machine's system",
      `app.addImport("lib", switch (b.standardTargetOptions(.{}).result.os.tag) { .plan9 => ${OTHER}, .${HERE} => lib, else => app });`,
      "",
    ],
    [
      "after a return that is not taken",
      'app.addImport("lib", pick(app, lib, false));',
      "fn pick(a: M, c: M, first: bool) M { if (first) return a; return c; }",
    ],
    ["as the last that is added", `app.addImport("lib", ${OTHER}); app.addImport("lib", lib);`, ""],
    [
      "where only another build adds it",
      `const m = if (${ON}) lib else null; if (m) |some| app.addImport("lib", some);`,
      "",
    ],
    [
      "in a function that is called in no plain way",
      "",
      `fn late(b: *std.Build, to: ${M}) void { to.addImport("lib", ${mod("lib/lib.zig")}); }`,
    ],
    ["past a half-typed function", 'app.addImport("lib", lib); half();', "fn half() void { const x = ; }"],
  ])("%s", (_, body, rest) => {
    expect(open({ "build.zig": build(body, rest) }).locate("lib")).toBe("lib/lib.zig");
  });

  test.each([
    `app.addImport("lib", if (exists()) ${OTHER} else lib);`,
    `var m = lib; if (exists()) m = ${OTHER}; app.addImport("lib", m);`,
    `var m = lib; while (more()) m = ${OTHER}; app.addImport("lib", m);`,
    `app.addImport("lib", lib); if (exists()) app.addImport("lib", ${OTHER});`,
    `app.addImport("lib", blk: { if (exists()) break :blk ${OTHER}; break :blk lib; });`,
    `app.addImport("lib", switch (count()) { 1 => ${OTHER}, else => lib });`,
    `app.addImport("lib", switch (2) { 1...3 => ${OTHER}, else => lib });`,
    `app.addImport("lib", find() orelse lib);`,
    'var p: []const u8 = "lib/lib.zig"; change(&p); app.addAnonymousImport("lib", .{ .root_source_file = b.path(p) });',
    `var kit = .{ .m = lib }; change(&kit); app.addImport("lib", kit.m);`,
  ])("and not guessed: %s", (body) => {
    expect(open({ "build.zig": build(body) }).locate("lib")).toBeUndefined();
  });

  test("in a file that build.zig imports, and again once that changes", () => {
    const helper = (which) =>
      `pub fn wire(to: anytype, p: anytype) void { to.addImport("lib", p.${which}); }`;
    const folder = open({
      "build.zig": build(`@import("build/all.zig").kit.wire(app, .{ .a = lib, .c = ${OTHER} });`),
      "build/all.zig": 'pub const kit = @import("kit.zig");',
      "build/kit.zig": helper("a"),
    });
    expect(folder.locate("lib")).toBe("lib/lib.zig");
    folder.write("build/kit.zig", `${helper("c")}\n`);
    expect(folder.locate("lib")).toBe("other.zig");
  });

  test("by the module that really imports the file", () => {
    const user = (root, target) => `${mod(root)}.addImport("lib", ${mod(target)});`;
    const folder = open({
      "build.zig": script(user("src/a.zig", "x.zig") + user("src/b.zig", "y.zig")),
      "src/a.zig": 'const p = @import("deep/p.zig"); // @import("q.zig")',
      "src/b.zig": 'const q = @import("q.zig");',
    });
    expect([folder.locate("lib", "src/deep/p.zig"), folder.locate("lib", "src/q.zig")]).toEqual([
      "x.zig",
      "y.zig",
    ]);
    expect(folder.facts("src/q.zig").root).toBe("src/b.zig");
    expect(folder.locate("lib", "src/stray.zig")).toBeUndefined();
  });

  test("in a dependency's dependency, with the options that it is given", () => {
    const manifest = (name, path) => `.{ .dependencies = .{ .${name} = .{ .path = "${path}" } } }`;
    const folder = open({
      "build.zig": build(
        'app.addImport("lib", b.dependency("d", .{}).builder.dependency("e", .{ .on = true }).module("m"));',
      ),
      "build.zig.zon": manifest("d", "d"),
      "d/build.zig.zon": manifest("e", "../e"),
      "e/build.zig": script(
        `_ = b.addModule("m", .{ .root_source_file = b.path(if (${ON}) "on.zig" else "off.zig") });`,
      ),
    });
    expect(folder.locate("lib")).toBe("e/on.zig");
  });

  test("but not by taking a dependency's script for the project's own", () => {
    const choice = 'b.path(if (b.pkg_hash.len == 0) "alone.zig" else "used.zig")';
    const folder = open({
      "build.zig": build('app.addImport("d", b.dependency("d", .{}).module("m"));'),
      "build.zig.zon": '.{ .dependencies = .{ .d = .{ .path = "d" } } }',
      "d/build.zig": script(`_ = b.addModule("m", .{ .root_source_file = ${choice} });`),
    });
    expect([folder.locate("m", "d/main.zig"), folder.locate("d")]).toEqual([
      join("d", "alone.zig"),
      undefined,
    ]);
  });

  test("past a source file that is named build.zig", () => {
    const folder = open({
      "build.zig": build('app.addImport("lib", lib);'),
      "main.zig": 'const run = @import("commands/run.zig");',
      "commands/build.zig": "pub fn run() void {}",
    });
    expect(folder.locate("lib", "commands/run.zig")).toBe("lib/lib.zig");
  });

  test.each(["kit.zig", "kit.zon"])("under the name %s, before a file of that name", (name) => {
    const folder = open({ "build.zig": build(`app.addImport("${name}", lib);`) });
    expect(folder.locate(name)).toBe("lib/lib.zig");
    folder.write(name, "");
    folder.write(`lib/${name}`, "");
    expect([folder.locate(name), folder.locate(name, "lib/lib.zig")]).toEqual(["lib/lib.zig", `lib/${name}`]);
  });

  test.each([
    ["recursion", "f(b);", "fn f(b: *std.Build) void { f(b); f(b); }"],
    ["constants that name each other", "_ = p;", "const p = q; const q = p;"],
    ["nested loops", `const l = .{ ${"1, ".repeat(99)} }; ${"for (l) |_| ".repeat(8)} {}`, ""],
    ["a string that doubles", `var s = "x"; for (.{ ${"1, ".repeat(99)} }) |_| s = s ++ s;`, ""],
  ])("in a script with %s", (_, body, rest) => {
    expect(open({ "build.zig": build(`app.addImport("lib", lib); ${body}`, rest) }).locate("lib")).toBe(
      "lib/lib.zig",
    );
  });
});

describe("options", () => {
  const withOptions = (body, rest = "") =>
    build(`const o = b.addOptions();\n${body}\napp.addOptions("options", o);`, rest);

  test("come from addOption, as a module that compiles", () => {
    const folder = open({
      "build.zig": withOptions(
        `o.addOption(bool, "fixed", true);
        o.addOption(u8, "level", b.option(u8, "level", "") orelse 0x10);
        o.addOption(?[]const u8, "no name", b.option([]const u8, "name", ""));
        o.addOption(Mode, "mode", .slow);
        o.addOption([]const u8, "version", @import("build.zig.zon").version);
        o.addOption(std.SemanticVersion, "parsed", parse());
        o.addOptionPath("tool", b.path("t"));
        if (exists()) o.addOption(u8, "either", 1) else o.addOption(u8, "either", 2);`,
        "const Mode = enum(u8) { fast, slow = 7, fn f() void {} };",
      ),
      "build.zig.zon": '.{ .version = "1.2.3" }',
    });
    const text = folder.text("options");
    expect(text).toContain("pub const parsed: std.SemanticVersion = set_by_the_build;");
    expect(text).toContain("pub const tool: []const u8 = set_by_the_build;");
    expect(text).toContain("pub const either: u8 = set_by_the_build;");
    const check = `comptime { if (!fixed or level != 16 or @"no name" != null or @intFromEnum(mode) != 7 or version[4] != '3') unreachable; }`;
    const compile = (more) =>
      zig(["build-obj", "-fno-emit-bin", folder.write("o.zig", `${text}\n${more}`)], { cwd: folder.root })
        .stderr;
    expect(compile(check)).toBe("");
    expect(compile("comptime { _ = either; }")).toContain("not known until `zig build` has run");
  });

  test("that differ between the modules of a file keep what they share", () => {
    const add = `fn add(b: *std.Build, n: u8) void { const o = b.addOptions(); o.addOption(u8, "same", 1); o.addOption(u8, "n", n); ${mod("main.zig")}.addOptions("options", o); }`;
    const text = open({ "build.zig": script("add(b, 1); add(b, 2);", add) }).text("options");
    expect(text).toContain("pub const same: u8 = 1;\npub const n: u8 = set_by_the_build;");
  });

  test("lead back to their line in build.zig", () => {
    const folder = open({
      "build.zig": withOptions('o.addOption(u8, "a", 1);\no.addOption(u8, "z", 1 + 1);'),
    });
    const workspace = folder.fresh();
    const { path, tokens } = workspace.open(workspace.locate(folder.path("main.zig"), "options"));
    const place = workspace.writtenAt({ path, row: tokens.rowAt(tokens.text.indexOf("const z")) });
    expect(folder.read(relative(folder.root, place.path)).split("\n")[place.row]).toContain('"z"');
  });

  test.each(["c", "o"])("come from the newest file in .zig-cache/%s that fits", (part) => {
    const folder = open({
      "build.zig": withOptions('o.addOption(bool, "fixed", true); o.addOption(u8, "n", count());'),
    });
    const fixed = "pub const fixed: bool = true;\n";
    const left = [
      `${fixed}pub const n: u8 = 1;\n`,
      `${fixed}pub const n: u8 = 2;\n`,
      fixed,
      `${fixed}pub const n: u16 = 3;\n`,
      `${fixed}pub const n: u8 = 4;\npub const more: u8 = 0;\n`,
      "pub const fixed: bool = false;\npub const n: u8 = 5;\n",
    ];
    for (const [age, text] of left.entries())
      utimesSync(folder.write(`.zig-cache/${part}/${age}/options.zig`, text), age + 1, age + 1);
    expect(folder.locate("options")).toBe(`.zig-cache/${part}/1/options.zig`);
  });
});

describe("what the build says of a file's module", () => {
  const MAIN = "pub fn main() void {}";
  const USES_LIB = 'app.addImport("lib", lib);';

  test.each([
    [true, "app.link_libc = true;"],
    [true, `${exe("app")}.linkLibC();`],
    [true, 'lib.linkSystemLibrary("c", .{});'],
    [true, `app.addImport("o", ${mod("other.zig", ".link_libc = true")});`],
    [true, `app.linkLibrary(b.addLibrary(.{ .root_module = b.createModule(.{ .link_libcpp = true }) }));`],
    [true, 'app.addImport("c", b.addTranslateC(.{}).createModule());'],
    [true, 'app.addImport("d", b.dependency("d", .{}).module("m"));'],
    [true, "if (b.dep_prefix.len > 0) return; app.link_libc = true;"],
    [false, ""],
    [false, `app.link_libc = ${ON};`],
    [false, "if (exists()) app.link_libc = true;"],
    [false, `_ = ${exe(mod("other.zig", ".link_libc = true"))};`],
  ])("libc is %s after: %s", (libc, body) => {
    const folder = open({
      "build.zig": build(`${USES_LIB} ${body} _ = ${exe("app")};`),
      "build.zig.zon": '.{ .dependencies = .{ .d = .{ .path = "d" } } }',
      "d/build.zig": script(
        '_ = b.addModule("m", .{ .root_source_file = b.path("m.zig"), .link_libc = true });',
      ),
    });
    expect([folder.facts().libc, folder.facts("lib/lib.zig").libc]).toEqual([libc, libc]);
  });

  test("the installed program is the root, and says whether LLVM is used", () => {
    const tool = `const tool = ${mod("tool.zig")}; tool.addImport("lib", lib); _ = ${exe("tool", ".use_llvm = false")};`;
    const files = { "main.zig": MAIN, "tool.zig": MAIN };
    const start = `${USES_LIB} ${tool} const x = ${exe("app")}; x.use_llvm = true;`;
    for (const install of [
      "b.installArtifact(x);",
      "b.getInstallStep().dependOn(&b.addInstallArtifact(x, .{}).step);",
    ]) {
      const folder = open({ ...files, "build.zig": build(start + install) });
      expect(folder.facts("lib/lib.zig")).toEqual({
        root: "lib/lib.zig",
        program: "main.zig",
        libc: false,
        llvm: true,
      });
      expect([folder.locate("root", "lib/lib.zig"), folder.locate("root", "tool.zig")]).toEqual([
        "main.zig",
        "tool.zig",
      ]);
    }
    expect(open({ ...files, "build.zig": build(start) }).locate("root", "lib/lib.zig")).toBeUndefined();
  });

  test("a file with main is no root if the program imports it", () => {
    const files = { "main.zig": 'const app = @import("app.zig");', "app.zig": MAIN, "script.zig": MAIN };
    const folder = open({ ...files, "build.zig": build(`_ = ${exe("app")};`) });
    expect([folder.locate("root", "app.zig"), folder.locate("root", "script.zig")]).toEqual([
      "main.zig",
      "script.zig",
    ]);
  });

  test("a lone file is its own root only if it has main", () => {
    expect([open({ "main.zig": MAIN }).locate("root"), open({}).locate("root")]).toEqual([
      "main.zig",
      undefined,
    ]);
  });

  test.runIf(HERE === "linux")(
    "builtin is the compiler's, with the libc of the file that is asked about",
    async () => {
      const compiler = new Zig(ZIG);
      await compiler.settled;
      const folder = open(
        { "build.zig": build("app.link_libc = true;"), "lib/lib.zig": "" },
        compiler.environment,
      );
      expect(folder.text("builtin", "lib/lib.zig")).toBe(compiler.environment.builtin);
      const workspace = folder.fresh();
      const main = workspace.open(folder.path("main.zig"));
      const builtin = workspace.load(workspace.load(main, "std"), "builtin", main);
      expect(builtin.tokens.text).toMatch(/const link_libc\b.*= true;/);
      expect(workspace.writtenAt({ path: builtin.path, row: 0 })).toBeUndefined();
    },
  );
});

test("a .zon file is loaded", () => {
  const folder = open({ "a.zon": "// Settings.\n.{ .port = 8080 }\n" });
  const workspace = folder.fresh();
  const value = zonValue(workspace.load(workspace.open(folder.path("main.zig")), "a.zon"));
  expect([value.type, value.text]).toEqual(["anonymous_struct_initializer", ".{ .port = 8080 }"]);
});

test("a linked file's imports are beside the link, and its unsaved text is the target's", () => {
  const folder = open({ "a/n.zig": "beside", "b/n.zig": "", "b/shared.zig": "" });
  symlinkSync("../b/shared.zig", folder.path("a/link.zig"));
  symlinkSync("a", folder.path("alias"));
  const workspace = new Workspace(model, ENVIRONMENT, new Map([[folder.path("b/shared.zig"), "unsaved"]]));
  const linked = workspace.load(workspace.open(folder.path("main.zig")), "a/link.zig");
  expect([linked.tokens.text, workspace.load(linked, "n.zig").tokens.text]).toEqual(["unsaved", "beside"]);
  expect(ownPath(folder.path("alias/link.zig"))).toBe(folder.path("a/link.zig"));
  expect(ownPath(folder.path("alias/new/x.zig"))).toBe(folder.path("a/new/x.zig"));
});

test("hover sees into a module that a helper wires", () => {
  const files = {
    "build.zig": build(
      "wire(app, lib);",
      'fn wire(to: anytype, m: anytype) void { to.addImport("lib", m); }',
    ),
    "lib/lib.zig": "pub const x = 1;",
  };
  expect(declaredLine(hoverMarked('const y = @import("lib").$x;', { files }))).toBe("pub const x = 1;");
});
