import { describe, expect, test } from "vitest";
import { addImports, previewImport } from "../../src/analyzer/imports/add/add";
import { findClash, nameAt } from "../../src/analyzer/imports/add/missing";
import { DEFAULTS } from "../../src/options/options";
import { findCandidates } from "../../src/workspace/auto-import/candidates";
import { apply, planFor, sourceOf } from "../support/organize";
import { file, pkg } from "../support/text";
import { openMarked } from "../support/workspace";

/** The line that is taken without asking, or the lines to choose from. */
async function offer(name, files = {}, text = "") {
  const { source, workspace } = openMarked(text, files);
  const { routes, isClear } = await findCandidates(source, name, workspace);
  const lines = routes.map((route) => previewImport(source, name, route));
  return isClear || lines.length === 0 ? lines[0] : lines;
}

describe("finds", () => {
  const build =
    'pub fn build(b: *B) void { m.addImport("lib", b.createModule(.{ .root_source_file = b.path("l/root.zig") })); }';
  const project = { "build.zig": build, "l/root.zig": "pub const Api = struct {};" };
  test.each([
    ["std", {}, pkg("std")],
    ["builtin", {}, pkg("builtin")],
    ["lib", project, pkg("lib")],
    ["Api", project, 'const Api = @import("lib").Api;'],
    ["Lexer", { "a b/Lexer.zig": "" }, 'const Lexer = @import("a b/Lexer.zig");'],
    ["util", { "util.zig": "", "deep/util.zig": "" }, file("util")],
    ["json", { "json.zig": "" }, file("json")],
    ["my-file", { "my-file.zig": "" }, 'const @"my-file" = @import("my-file.zig");'],
    ["Lexeme", { "lex.zig": "pub const Lexeme = u8;" }, 'const Lexeme = @import("lex.zig").Lexeme;'],
    ["Allocator", {}, "const Allocator = std.mem.Allocator;"],
    ["Sha256", {}, "const Sha256 = std.crypto.hash.sha2.Sha256;"],
    [
      "host_os",
      { "a.zig": `${pkg("builtin")}\nconst host_os = builtin.os.tag;` },
      'const host_os = @import("builtin").os.tag;',
    ],
    ["Hidden", { "a.zig": "const Hidden = u8;", "zig-out/Hidden.zig": "" }, undefined],
  ])("%s", async (name, files, expected) => expect(await offer(name, files)).toBe(expected));

  describe("within the file's own module", () => {
    const root = (path) => `b.createModule(.{ .root_source_file = b.path("${path}") })`;
    const modules = {
      "build.zig": `pub fn build(b: *B) void { ${root("main.zig")}.addImport("lib", ${root("l/root.zig")}); _ = ${root("tools/gen.zig")}; }`,
      "l/root.zig": 'pub const Parser = @import("Parser.zig");',
      "l/Parser.zig": "",
      "l/Inner.zig": "",
      "tools/gen.zig": "pub fn assert() void {}",
    };
    test.each([
      ["Parser", 'const Parser = @import("lib").Parser;'],
      ["assert", "const assert = std.debug.assert;"],
      ["root", pkg("root")],
    ])("%s", async (name, expected) => expect(await offer(name, modules)).toBe(expected));

    test("and asks before it reaches into another", async () => {
      expect(await offer("Inner", modules, "const a = .{Inner};")).toContain(
        'const Inner = @import("l/Inner.zig");',
      );
    });
  });

  test("std's names without `std`, where a local has that name", async () => {
    expect(await offer("Allocator", {}, `test { ${pkg("std")} }`)).toBe(
      'const Allocator = @import("std").mem.Allocator;',
    );
  });

  test("a choice when none is nearest", async () => {
    expect(await offer("zed", { "a/zed.zig": "", "b/zed.zig": "" })).toEqual([
      'const zed = @import("a/zed.zig");',
      'const zed = @import("b/zed.zig");',
    ]);
  });

  test("the one that has the members in use", async () => {
    expect(await offer("mem", { "mem.zig": "pub const size = 1;" }, "const a = .{mem.eql};")).toBe(
      "const mem = std.mem;",
    );
  });

  test("a way through an import that the file has", async () => {
    expect(await offer("Lexeme", { "lex.zig": "pub const Lexeme = u8;" }, file("lex"))).toBe(
      "const Lexeme = lex.Lexeme;",
    );
  });
});

describe("places", () => {
  const add = (lines, name, path, chain = [], options = {}) => {
    const source = sourceOf(lines.join("\n"));
    return apply(
      source,
      addImports(source, [{ name, route: { path, chain } }], { ...DEFAULTS.imports, ...options }),
    ).split("\n");
  };
  const [std, a, b, c, fn] = [pkg("std"), file("a"), file("b"), file("c"), "fn f() void {}"];

  test.each([
    [[""], [b]],
    [[fn], [b, "", fn]],
    [
      ["//! Docs.", "", "/// F.", fn],
      ["//! Docs.", "", b, "", "/// F.", fn],
    ],
    [
      ["const S = @This();", "", fn],
      ["const S = @This();", "", b, "", fn],
    ],
    [
      [std, "", fn],
      [std, "", b, "", fn],
    ],
    [
      [a, "/// C.", c, "", fn],
      [a, b, "/// C.", c, "", fn],
    ],
    [
      [fn, "", std, "", c],
      [fn, "", std, "", b, c],
    ],
    [
      [`${a}\r`, "\r", `${fn}\r`],
      [`${a}\r`, `${b}\r`, "\r", `${fn}\r`],
    ],
    [
      ["// zig fmt: off", "//! Docs.", "// zig fmt: on", fn],
      ["// zig fmt: off", "//! Docs.", "// zig fmt: on", "", b, "", fn],
    ],
  ])("in %j, and leaves it tidy", (before, after) => {
    expect(add(before, "b", "b.zig")).toEqual(after);
    expect(planFor(after.join("\n"))).toEqual([]);
  });

  test("std along with a name from it", () => {
    expect(add([a], "Allocator", "std", ["mem", "Allocator"])).toEqual([
      std,
      "const Allocator = std.mem.Allocator;",
      "",
      a,
    ]);
  });

  test("without moving anything else", () => expect(add([c, a], "std", "std")).toEqual([std, "", c, a]));
  test("by the options", () =>
    expect(add([fn], "a", "a.zig", [], { placement: "bottom" })).toEqual([fn, "", a]));
});

test.each([
  ["test { _ = mem.e$ql; }", { name: "mem", isDeclared: false }],
  ["fn f(mem: u8) void { _ = $mem; }", { name: "mem", isDeclared: true }],
  ["var a: $u8 = 0;", undefined],
  ["fn f() E { return .$red; }", undefined],
])("the name under the cursor in %s", (text, expected) => {
  const { source, position } = openMarked(text);
  expect(nameAt(source, ...position)).toEqual(expected);
});

test.each([
  ["const mem = 1;", "is already declared"],
  ["mem: u8,", "is already declared, as a field"],
  ["\nfn f(mem: u8) void {}", "is already declared, locally on line 2"],
  ["test { for (a) |mem| {} }", "is already declared, locally on line 1"],
  ["const S = struct { const mem = 1; const b = mem; };", "is already declared, in a container on line 1"],
  ["const S = struct { const mem = 1; }; const b = S.mem + mem.c;", undefined],
  ["const S = struct { mem: u8, f: *const fn (mem: u8) void }; test { _ = mem; }", undefined],
])("whether `mem` clashes in %j", (text, expected) =>
  expect(findClash(sourceOf(text), "mem")).toBe(expected),
);
