import { posix } from "node:path";
import { describe, expect, test } from "vitest";
import { readBuildScript } from "../../src/analyzer/build/script";
import { sourceOf } from "../support/organize";

const HOST = { os: "linux", arch: "x86_64", abi: "gnu" };
const scriptOf = (body, rest = "") =>
  `const std = @import("std");\npub fn build(b: *std.Build) void {\n${body}\n}\n${rest}`;

/** A dependency's script is the build.zig in the folder of its name. */
function read(body, { rest = "", files = {}, given = {} } = {}) {
  const all = Object.entries<string>({ ...files, "build.zig": scriptOf(body, rest) });
  const sources = new Map(all.map(([path, text]) => [path, sourceOf(text, path)]));
  const load = (from, name) =>
    sources.get(/\.z(ig|on)$/.test(name) ? posix.join(posix.dirname(from.path), name) : `${name}/build.zig`);
  return readBuildScript(sources.get("build.zig"), { load, host: HOST, given });
}

const moduleWith = (options, before = "", setting = {}) =>
  read(`${before}\n_ = b.createModule(.{ ${options} });`, setting).modules[0];
const query = (triple, cpu?) => ({ kind: "query", triple, ...(cpu && { cpu }) });
const own = (path) => ({ kind: "path", via: [], path });
const WASM = ".{ .cpu_arch = .wasm32, .os_tag = .freestanding }";

describe("a long script", () => {
  const loops = (depth) => `${[..."uvwxyz".slice(0, depth)].map((v) => `for (many) |${v}|`).join(" ")}`;
  const rest = `const many = [_]u8{ ${[...Array(20).keys()]} };`;

  test("is read to its end, into plain data", () => {
    const body = `${loops(3)} { _ = b.fmt("{d}{d}{d}", .{ u, v, w }); _ = b.fmt("{d}{d}{d}", .{ u, v, w }); };
      _ = b.addModule("last", .{ .target = b.graph.host });`;
    const script = structuredClone(read(body, { rest }));
    expect([script.isPartial, [...script.exports.keys()]]).toEqual([false, ["last"]]);
  });

  test("that makes modules without end is cut short, and says so", () => {
    const script = read(`${loops(6)} { _ = b.createModule(.{}); };`, { rest });
    expect(script.isPartial).toBe(true);
    expect(script.modules.length).toBeLessThan(100_000);
  });

  test("is read to the end of a function that is too long for one parse", () => {
    const script = read(`${"_ = .{ 1, 2, 3, 4, 5, 6, 7, 8 };".repeat(11_000)} _ = b.addModule("last", .{});`);
    expect([script.isPartial, [...script.exports.keys()]]).toEqual([false, ["last"]]);
  });

  test.each([
    [
      "imports",
      "const m = b.createModule(.{});",
      'm.addImport(b.fmt("{d}-{d}-{d}-{d}", .{ w, x, y, z }), m);',
    ],
    ["dependencies", 'var d = b.dependency("a", .{});', 'd = d.builder.dependency("a", .{});'],
  ])("whose %s grow without end is cut short", (_, before, body) => {
    expect(read(`${before} ${loops(6)} { ${body} };`, { rest }).isPartial).toBe(true);
  });

  test("whose calls go too deep says so", () => {
    const helpers = [...Array(40).keys()].map((at) => `fn go${at}(b: *std.Build) void { go${at + 1}(b); }`);
    expect(read("go0(b);", { rest: helpers.join("\n") }).isPartial).toBe(true);
  });
});

describe("a module's target", () => {
  const resolved = (text) => `b.resolveTargetQuery(${text})`;
  test.each([
    ["b.graph.host", { kind: "host" }],
    ["b.standardTargetOptions(.{})", { kind: "host" }],
    ["null", undefined],
    ["elsewhere()", { kind: "unknown" }],
    [resolved(".{ .cpu_arch = elsewhere() }"), { kind: "unknown" }],
    [resolved(WASM), query("wasm32-freestanding")],
    [resolved(".{ .abi = .musl }"), query("native-native-musl")],
    [resolved(".{ .cpu_model = .baseline }"), query("native-native", "baseline")],
    [resolved(".{ .cpu_arch = std.Target.Cpu.Arch.x86, .os_tag = .uefi }"), query("x86-uefi")],
    [`b.standardTargetOptions(.{ .default_target = ${WASM} })`, query("wasm32-freestanding")],
    [
      resolved(`b.standardTargetOptionsQueryOnly(.{ .default_target = ${WASM} })`),
      query("wasm32-freestanding"),
    ],
    [
      resolved(`.{ .cpu_arch = .thumb, .os_tag = .freestanding, .abi = .eabihf,
        .cpu_model = .{ .explicit = &std.Target.arm.cpu.cortex_m4 },
        .cpu_features_add = std.Target.arm.featureSet(&.{.vfp4d16sp}),
        .cpu_features_sub = std.Target.arm.featureSet(&.{.dsp}) }`),
      query("thumb-freestanding-eabihf", "cortex_m4+vfp4d16sp-dsp"),
    ],
    [
      resolved(`std.Target.Query.parse(.{ .arch_os_abi = "x86_64-linux-gnu.2.27", .cpu_features = "znver2+aes" })
        catch unreachable`),
      query("x86_64-linux-gnu.2.27", "znver2+aes"),
    ],
    [resolved('try std.Build.parseTargetQuery(.{ .arch_os_abi = "wasm32-wasi" })'), query("wasm32-wasi")],
    ["if (elsewhere()) b.graph.host else b.standardTargetOptions(.{})", { kind: "host" }],
    [`if (elsewhere()) b.graph.host else ${resolved(WASM)}`, { kind: "unknown" }],
  ])("%s", (target, expected) => expect(moduleWith(`.target = ${target}`).target).toEqual(expected));

  test("whose features are added one by one", () => {
    const before = `const Feature = std.Target.x86.Feature;
      var off = std.Target.Cpu.Feature.Set.empty;
      off.addFeature(@intFromEnum(Feature.mmx));
      var q: std.Target.Query = .{ .cpu_arch = .x86_64, .os_tag = .freestanding, .cpu_features_sub = off };
      q.cpu_features_add.addFeature(@intFromEnum(Feature.soft_float));`;
    expect(moduleWith(`.target = ${resolved("q")}`, before).target).toEqual(
      query("x86_64-freestanding", "baseline+soft_float-mmx"),
    );
  });

  test("from a method of an option's default", () => {
    const rest = `const Board = enum { web, uno, fn query(board: Board) std.Target.Query {
      return switch (board) { .web => ${WASM}, .uno => .{ .cpu_arch = .avr, .os_tag = .freestanding } }; } };`;
    const before = 'const board = b.option(Board, "board", "") orelse .uno;';
    expect(moduleWith(`.target = ${resolved("board.query()")}`, before, { rest }).target).toEqual(
      query("avr-freestanding"),
    );
  });

  test("from a list, on a program of Zig 0.14", () => {
    const { programs } = read(`var all: std.ArrayList(std.Target.Query) = .empty;
      try all.append(b.allocator, ${WASM});
      try all.appendSlice(b.allocator, &.{.{}});
      for (all.items) |q| _ = b.addExecutable(.{ .name = "a", .target = ${resolved("q")}, .optimize = .ReleaseFast });`);
    expect(programs.map(({ module }) => [module.target, module.optimize])).toEqual([
      [query("wasm32-freestanding"), "ReleaseFast"],
      [{ kind: "host" }, "ReleaseFast"],
    ]);
  });

  test.each([
    ["t.result.cpu.arch.isWasm()", "yes"],
    ["t.result.os.tag == .linux", "no"],
    ["t.result.os.tag.isDarwin()", "no"],
    ["t.result.ptrBitWidth() == 32", "yes"],
    ["t.query.isNative()", "no"],
    ["b.createModule(.{ .target = t }).resolved_target.?.result.cpu.arch == .wasm32", "yes"],
  ])("decides %s", (condition, root) => {
    const { roots } = read(`const t = ${resolved(WASM)};
      _ = b.createModule(.{ .root_source_file = b.path(if (${condition}) "yes" else "no") });`);
    expect(roots).toEqual([root]);
  });

  test("and mode reach a dependency", () => {
    const { imports } =
      read(`const t = ${resolved(".{ .cpu_arch = .avr, .cpu_model = .{ .explicit = &std.Target.avr.cpu.avr5 } }")};
      b.createModule(.{}).addImport("kit", b.dependency("kit", .{ .target = t, .optimize = .ReleaseSmall }).module("kit"));`);
    const [{ given }] = imports.get("kit")[0].target.via;
    const options = ".target = b.standardTargetOptions(.{}), .optimize = b.standardOptimizeOption(.{})";
    expect(moduleWith(options, "", { given })).toMatchObject({
      target: query("avr-native", "avr5"),
      optimize: "ReleaseSmall",
    });
  });

  test("through a dependency's generic, which finds its own packages by the build runner", () => {
    const files = {
      "build.zig.zon": '.{ .dependencies = .{ .kit = .{ .path = "kit" } } }',
      "kit/build.zig.zon": '.{ .dependencies = .{ .port = .{ .path = "../port" } } }',
      "kit/build.zig": `const std = @import("std");
        const Options = struct { single: ?bool = null };
        fn port() type {
          const all = @import("root").dependencies.packages;
          const own = for (@typeInfo(all).@"struct".decls) |decl| {
            if (@field(all, decl.name).build_zig == @This()) break @field(all, decl.name).deps;
          } else unreachable;
          return @field(all, own[0][1]).build_zig;
        }
        pub fn Maker(comptime options: Options) type { return struct {
          pub fn add(b: *std.Build, dep: *std.Build.Dependency) void {
            var chosen: @Struct() = undefined;
            inline for (@typeInfo(Options).@"struct".field_names) |name| @field(chosen, name) = @field(options, name);
            _ = b.createModule(.{ .target = b.resolveTargetQuery(port().chip), .single_threaded = chosen.single,
              .root_source_file = dep.builder.dependency("port", .{}).namedLazyPath("start") });
          } }; }`,
      "port/build.zig": scriptOf(
        'b.addNamedLazyPath("start", b.path("start.zig"));',
        `pub const chip = ${WASM};`,
      ),
    };
    const { modules } = read('@import("kit").Maker(.{ .single = true }).add(b, b.dependency("kit", .{}));', {
      files,
    });
    expect(modules).toMatchObject([
      {
        target: query("wasm32-freestanding"),
        singleThreaded: true,
        root: { path: "start.zig", via: [{ name: "kit" }, { name: "port" }] },
      },
    ]);
  });
});

test.each([
  [".ReleaseSmall", "ReleaseSmall"],
  [".fast", "ReleaseFast"],
  ["std.builtin.OptimizeMode.ReleaseSafe", "ReleaseSafe"],
  ["b.standardOptimizeOption(.{ .preferred_optimize_mode = .ReleaseFast })", "Debug"],
  ["if (b.standardOptimizeOption(.{}) == .debug) .ReleaseSafe else .ReleaseFast", "ReleaseSafe"],
  ["elsewhere()", undefined],
])("the mode %s", (mode, expected) => expect(moduleWith(`.optimize = ${mode}`).optimize).toBe(expected));

describe("C", () => {
  const settings = (body) => read(`const m = b.createModule(.{});\n${body}`).modules[0].c;

  test("include paths and macros, as a plain build has them", () => {
    expect(
      settings(`m.addIncludePath(b.path("a/b.h").dirname());
        m.addSystemIncludePath(.{ .cwd_relative = "/opt/include" });
        m.addCMacro("SURE", b.fmt("{d}", .{64}));
        if (elsewhere()) m.addCMacro("MAYBE", "1");
        if (b.option(bool, "x", "") orelse false) m.addCMacro("NEVER", "1");
        m.linkSystemLibrary("gtk4", .{});`),
    ).toEqual({
      includes: [
        { path: own("a"), kind: "normal" },
        { path: "/opt/include", kind: "system" },
      ],
      macros: [
        { name: "SURE", value: "64" },
        { name: "MAYBE", value: undefined },
      ],
      headers: [],
      systemLibraries: ["gtk4"],
      isOpen: false,
    });
    expect(settings("m.addIncludePath(elsewhere());").isOpen).toBe(true);
  });

  test.each([
    '.{ .cwd_relative = b.pathFromRoot("a") }',
    '.{ .cwd_relative = b.path("a").getPath(b) }',
    '.{ .src_path = .{ .owner = b, .sub_path = "a" } }',
  ])("an include path as %s", (path) => {
    expect(settings(`m.addIncludePath(${path});`).includes).toEqual([{ path: own("a"), kind: "normal" }]);
  });

  test("macros that go straight into a module's list", () => {
    const { macros } = settings(`try m.c_macros.append(b.allocator, "-DA=2");
      try m.c_macros.appendSlice(b.allocator, &.{"-DB"});`);
    expect(macros).toEqual([
      { name: "A", value: "2" },
      { name: "B", value: "1" },
    ]);
    expect(settings("m.c_macros.clearRetainingCapacity();").isOpen).toBe(true);
  });

  test("headers that the build makes or a library installs", () => {
    const { headers } =
      settings(`m.addConfigHeader(b.addConfigHeader(.{}, .{ .ON = true, .NAME = "x", .OFF = null, .BARE = {} }));
      m.addConfigHeader(b.addConfigHeader(.{ .style = .{ .cmake = b.path("src/made.h.in") } }, .{}));
      const lib = b.addLibrary(.{ .name = "z" });
      m.linkLibrary(lib);
      lib.installHeadersDirectory(b.path("z"), "", .{});`);
    expect(headers).toMatchObject([
      { name: "config.h", source: { text: '#define ON 1\n#define NAME "x"\n#define BARE\n' } },
      { name: "made.h", source: undefined },
      { kind: "program", headers: [{ name: "", source: own("z"), isFolder: true }] },
    ]);
  });

  test("addTranslateC", () => {
    const { exports } =
      read(`const t = b.addTranslateC(.{ .root_source_file = b.path("a.h"), .link_libc = false });
      _ = t.addModule("c");
      t.defineCMacro("A", null);
      t.defineCMacroRaw("B=2");`);
    const macros = [
      { name: "A", value: "1" },
      { name: "B", value: "2" },
    ];
    expect(exports.get("c")[0].target).toMatchObject({
      root: { kind: "translation", header: own("a.h"), libc: false, c: { macros } },
    });
  });

  test("the translate-c package, unfetched, on a header that a writer puts together", () => {
    const { imports } = read(`const package = b.lazyImport(@This(), "translate_c") orelse return;
      var text: std.Io.Writer.Allocating = .init(b.allocator);
      for ([_][]const u8{ "a.h", "b.h" }) |name| try text.writer.print("#include <{s}>\\n", .{name});
      const t: package.Translator = .init(b.dependency("translate_c", .{}), .{
        .c_source_file = b.addWriteFiles().add("c.h", text.written()), .extra_args = &.{"-DX"} });
      t.addIncludePath(b.path("include"));
      b.createModule(.{}).addImport("c", t.mod);`);
    expect(imports.get("c")[0].target).toMatchObject({
      root: {
        header: { kind: "written", text: "#include <a.h>\n#include <b.h>\n" },
        libc: true,
        c: { includes: [{ path: own("include") }], macros: [{ name: "X", value: "1" }] },
      },
    });
  });
});

test("a written module has its text only where all of that is known", () => {
  const rootOf = (text, before = "") =>
    moduleWith(`.root_source_file = b.addWriteFiles().add("a.zig", ${text})`, before).root;
  expect(rootOf("\n\\\\const a = 1;\n\\\\const b = 2;\n")).toMatchObject({
    text: "const a = 1;\nconst b = 2;",
  });
  const list = 'var out = std.ArrayList(u8).init(b.allocator); try out.appendSlice("a");';
  expect(rootOf("out.items", list)).toMatchObject({ text: "a" });
  expect(rootOf("out.items", `${list} if (elsewhere()) try out.appendSlice("b");`)).toBeUndefined();
  expect(rootOf("out.items", `${list} elsewhere(&out);`)).toBeUndefined();
});

test.each([
  ['files.addCopyFile(b.path("src/a.zig"), "a.zig")', own("src/a.zig")],
  ['files.getDirectory().path(b, "b.zig")', { text: "text" }],
])("a module's root may be %s", (root, expected) => {
  const before = 'const files = b.addWriteFiles(); _ = files.add("b.zig", "text");';
  expect(moduleWith(`.root_source_file = ${root}`, before).root).toMatchObject(expected);
});

test.each([
  ["1 < 2", true],
  ["2 <= 2", true],
  ["2 > 2", false],
  ["-10 >= 9", false],
  ['"abc".len > 2', true],
  ["elsewhere() > 0", undefined],
])("%s is %s", (condition, holds) => {
  expect(moduleWith(`.single_threaded = ${condition}`).singleThreaded).toBe(holds);
});

test("lazyImport leads into a dependency's script", () => {
  const files = { "kit/build.zig": 'pub fn add(b: anytype) void { _ = b.addModule("made", .{}); }' };
  const { exports } = read('if (b.lazyImport(@This(), "kit")) |kit| kit.add(b);', { files });
  expect(exports.get("made")).toMatchObject([{ reachability: 0 }]);
});

test.each([
  ["const s = b.addInstallArtifact(exe, .{}); s.step.owner.getInstallStep().dependOn(&s.step);", true],
  ['b.getInstallStep().dependOn(&b.addInstallFile(exe.addObjCopy(.{}).getOutput(), "a.bin").step);', true],
  ['b.step("other", "").dependOn(&b.addInstallArtifact(exe, .{}).step);', false],
  ['const s = b.step("s", ""); s.dependOn(&exe.step); b.default_step = s;', true],
  ['const s = b.step("s", ""); b.getInstallStep().dependOn(s); s.dependOn(&exe.step);', true],
  ['const s = b.step("s", ""); s.dependOn(s); s.dependOn(&exe.step); b.default_step.dependOn(s);', true],
  ['const s = b.step("s", ""); s.dependOn(&exe.step); s.dependOn(b.getInstallStep());', false],
  ['const s = b.step("s", ""); if (false) s.dependOn(&exe.step); b.default_step = s;', false],
])("whether a plain build installs a program: %s", (body, isInstalled) => {
  expect(read(`const exe = b.addExecutable(.{ .name = "a" }); ${body}`).programs).toMatchObject([
    { isInstalled },
  ]);
});
