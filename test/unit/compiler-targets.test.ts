import { describe, expect, test } from "vitest";
import { completed, completeIn, figures } from "../support/compiler";
import { project } from "../support/project";

const WASM = "b.resolveTargetQuery(.{ .cpu_arch = .wasm32, .os_tag = .freestanding })";
const AVR = "b.resolveTargetQuery(.{ .cpu_arch = .avr, .os_tag = .freestanding })";
const HOST = "b.graph.host";
const UNREADABLE = 'b.resolveTargetQuery(try std.Target.Query.parse(.{ .arch_os_abi = b.run(&.{"probe"}) }))';
const WORD = "const $Word = usize;";

const module = (root, more = "") => `b.createModule(.{ .root_source_file = b.path("${root}"), ${more} })`;
const program = (root) => `b.addExecutable(.{ .name = "x", .root_module = ${root} })`;
const installed = (root) => `b.installArtifact(${program(root)});`;
const main = (target, more = "") => module("main.zig", `.target = ${target}, ${more}`);
const build = (body, files = {}) => ({
  "build.zig": `const std = @import("std");\npub fn build(b: *std.Build) !void {\n${body}\n}`,
  ...files,
});

describe("figures are for the build's target", () => {
  test("which the float names", async () => {
    expect(await figures(WORD, build(installed(main(WASM))))).toMatch(/^size 4, align 4$/);
    const chip = `b.resolveTargetQuery(.{ .cpu_arch = .thumb, .os_tag = .freestanding, .abi = .eabi,
      .cpu_model = .{ .explicit = &std.Target.arm.cpu.cortex_m0plus } })`;
    expect(await figures(WORD, build(installed(main(chip, ".optimize = .ReleaseSmall"))))).toBe(
      "size 4, align 4 (thumb-freestanding-eabi, cortex_m0plus, ReleaseSmall)",
    );
  });

  test("which a module without one takes from its program, as it does the mode", async () => {
    const app = module(
      "app/app.zig",
      `.target = ${WASM}, .optimize = .ReleaseFast, .imports = &.{.{ .name = "lib", .module = ${module("main.zig")} }}`,
    );
    expect(
      await figures("const $Cell = union { a: usize, b: u8 };", build(installed(app), { "app/app.zig": "" })),
    ).toMatch(/^size 4, align 4 \(wasm32-freestanding-\w+, ReleaseFast\)$/);
  });

  test.each([
    ["the one that is installed", `_ = ${program(main(HOST))};\n${installed(main(WASM))}`, 4],
    ["and then the host's", installed(main(WASM)) + installed(main(HOST)) + installed(main(AVR)), 8],
    ["and then one that can be read", installed(main(UNREADABLE)) + installed(main(AVR)), 2],
  ])("of several, %s", async (_, body, size) => {
    expect(await figures(WORD, build(body))).toMatch(new RegExp(`^size ${size},`));
  });

  test("of a list, the one for the host's machine and system", async () => {
    const own = ".{ .cpu_arch = b.graph.host.result.cpu.arch, .os_tag = b.graph.host.result.os.tag }";
    const body = installed(main(WASM)) + installed(main(`b.resolveTargetQuery(${own})`));
    expect(await figures(WORD, build(body))).toMatch(/^size 8,/);
  });

  test("also in a module that was given another, as the compiler goes by the root's", async () => {
    const imports = `.imports = &.{.{ .name = "lib", .module = ${main(HOST)} }}`;
    const app = module("app/app.zig", `.target = ${WASM}, ${imports}`);
    expect(await figures(WORD, build(installed(app), { "app/app.zig": "" }))).toMatch(/^size 4,/);
  });

  test("and so are the options that its programs share", async () => {
    const add = (target, name, slots) => `{ const o = b.addOptions();
      o.addOption(u8, "name", ${name}); o.addOption(u8, "slots", ${slots});
      const m = ${main(target)}; m.addOptions("options", o); ${installed("m")} }`;
    const files = build(add(WASM, 1, 3) + add(WASM, 2, 3) + add(AVR, 3, 5));
    expect(await figures('const $Row = [@import("options").slots]u8;', files)).toMatch(/^size 3,/);
  });

  test("while a module with a mode of its own keeps that", async () => {
    const lib = module("lib/lib.zig", ".optimize = .ReleaseFast");
    const files = build(installed(main(HOST, `.imports = &.{.{ .name = "lib", .module = ${lib} }}`)), {
      "lib/lib.zig":
        'pub const Cell = if (@import("std").ascii.eqlIgnoreCase(@tagName(@import("builtin").mode), "debug")) u8 else u32;',
    });
    expect(await figures('const $Row = [1]@import("lib").Cell;', files)).toBe("size 4, align 4");
  });

  test("and so is the branch that the source chooses", async () => {
    const text = 'const $pick = if (@import("builtin").cpu.arch == .wasm32) @as(u8, 1) else @as(u64, 2);';
    expect((await completed(text, build(installed(main(WASM))))).code).toContain("u8");
  });
});

describe("where the build's target cannot be read", () => {
  const withTarget = (target, built = UNREADABLE) =>
    figures(WORD, build(installed(main(built)), { "zigtidy.json": JSON.stringify({ target }) }));

  test("the float says that the host is assumed", async () => {
    expect(await withTarget(undefined)).toMatch(/^size 8, align 8 \(.*, Debug, host assumed\)$/);
  });

  test("zigtidy.json gives it, and only there", async () => {
    expect(await withTarget("avr-freestanding")).toMatch(/^size 2,/);
    expect(await withTarget("avr-freestanding", WASM)).toMatch(/^size 4,/);
  });

  test("a wrong one is named", async () => {
    expect(await withTarget("warp9-freestanding")).toMatch(
      /^no figures: "target" in zigtidy.json: unknown architecture/,
    );
    expect(await withTarget("-femit-bin")).toMatch(
      /host assumed, .*zigtidy.json:1: target is "-femit-bin"; it takes/,
    );
  });
});

test("a build's string cannot pass for an argument of the compiler's", async () => {
  const target = 'b.resolveTargetQuery(try std.Target.Query.parse(.{ .arch_os_abi = "@args" }))';
  expect(await figures(WORD, build(installed(main(target))))).toMatch(/host assumed/);
});

describe("a framework's file, which only its users' builds make a module of", () => {
  const firmware = (target, board) => `const kit = b.dependency("kit", .{});
    const hal = b.createModule(.{ .root_source_file = kit.path("port/hal.zig") });
    hal.addImport("board", ${module(board)});
    ${installed(main(target, '.imports = &.{.{ .name = "hal", .module = hal }}'))}`;
  const example = {
    "example/build.zig": build(firmware(AVR, "small.zig"))["build.zig"],
    "example/build.zig.zon": '.{ .dependencies = .{ .kit = .{ .path = ".." } } }',
    "example/small.zig": "pub const Pin = u8;",
    "build.zig": "",
    "port/build.zig": "",
    "port/hal.zig": 'pub const Pin = @import("board").Pin;',
  };

  test("has the modules and the target of the hovered program", async () => {
    const text = 'const $Port = extern struct { pin: @import("hal").Pin, word: usize };';
    expect((await completeIn(project(example), text, { name: "example/main.zig" })).line).toMatch(/^size 3,/);
  });

  test("as has a file under it, though a test for the host holds both", async () => {
    const folder = project({
      ...example,
      "port/build.zig": build(
        `_ = b.addTest(.{ .root_module = ${module("hal.zig", `.target = ${HOST}`)} });`,
      )["build.zig"],
      "port/hal.zig": 'pub const board = @import("board");\npub const rom = @import("rom.zig");',
    });
    expect((await completeIn(folder, WORD, { name: "port/rom.zig" })).line).toMatch(/^size 2,/);
  });

  test("and, when it is hovered itself, those of an example beside it", async () => {
    const text = 'const $Port = extern struct { pin: @import("board").Pin, word: usize };';
    expect((await completeIn(project(example), text, { name: "port/hal.zig" })).line).toMatch(/^size 3,/);
  });
});
