import { chmodSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { relative, sep } from "node:path";
import { describe, expect, test } from "vitest";
import { decode } from "../../src/analyzer/syntax/bytes";
import { applyEdits } from "../../src/analyzer/syntax/edits";
import { DiskMove } from "../../src/workspace/move/commit";
import { Moves } from "../../src/workspace/move/moves";
import { planMove } from "../../src/workspace/move/plan";
import { Workspace } from "../../src/workspace/workspace";
import { project } from "../support/project";
import { IS_WINDOWS, zig } from "../support/toolchain";
import { ENVIRONMENT, model } from "../support/workspace";

const uses = (...paths) => paths.map((path, index) => `const x${index} = @import("${path}");`).join("\n");
const build = (body, rest = "") => `pub fn build(b: *std.Build) void { ${body} }${rest}`;
const mod = (root) => `b.createModule(.{ .root_source_file = b.path("${root}") })`;

const nameOf = ({ root }, path) => relative(root, path).replaceAll(sep, "/");

function plan(folder, moves, unsaved = {}) {
  const texts = new Map(Object.entries(unsaved).map(([name, text]) => [folder.path(name), text]));
  const all = Object.entries(moves).map(([from, to]) => ({ from: folder.path(from), to: folder.path(to) }));
  return planMove(new Moves(all), folder.root, new Workspace(model, ENVIRONMENT, texts));
}

/** The new text of each file that changes. */
async function mended(files, moves, unsaved = {}) {
  const folder = files.root ? files : project(files);
  const edited = (await plan(folder, moves, unsaved)).files;
  return Object.fromEntries(
    edited.map(({ path, tokens, edits }) => [nameOf(folder, path), decode(applyEdits(tokens.text, edits))]),
  );
}

async function left(files, moves) {
  const folder = project(files);
  const { leftovers } = await plan(folder, moves);
  return leftovers.map(({ path, row, text }) => `${nameOf(folder, path)}:${row + 1}: ${text}`);
}

describe("the edits", () => {
  test("mend the paths to a file and in it", async () => {
    const files = {
      "main.zig": uses("a.zig", "./a.zig", "sub/../a.zig", "sub/a.zig", "std"),
      "a.zig": `${uses("main.zig", "./sub/a.zig", "c.zon", "a.zig", "lib")} const d = @embedFile("data");`,
      "sub/a.zig": uses("../a.zig", "a.zig"),
      data: "",
    };
    expect(await mended(files, { "a.zig": "sub/b.zig" })).toEqual({
      "main.zig": uses("sub/b.zig", "./sub/b.zig", "sub/b.zig", "sub/a.zig", "std"),
      "a.zig": `${uses("../main.zig", "./a.zig", "../c.zon", "b.zig", "lib")} const d = @embedFile("../data");`,
      "sub/a.zig": uses("b.zig", "a.zig"),
    });
  });

  test("change only the strings of those calls, wherever they stand", async () => {
    const text = (name) => `// @import("a.zig")
      const s = "a.zig"; const t = \\\\@import("a.zig")
      ; fn f() void { _ = @import( // why
        "${name}",
      ); _ = b.path("a.zig"); _ = @embedFile("${name}"); _ = @embedFile("a.zig" ++ e); const half =`;
    expect(await mended({ "m.zig": text("a.zig"), "a.zig": "" }, { "a.zig": "z.zig" })).toEqual({
      "m.zig": text("z.zig"),
    });
  });

  test("read and write escapes, and names beyond ASCII", async () => {
    const files = { "m.zig": uses("é.zig"), "n.zig": uses("\\u{e9}.zig"), "é.zig": "" };
    const text = uses('ü \\"q\\".zig');
    expect(await mended(files, { "é.zig": 'ü "q".zig' })).toEqual({ "m.zig": text, "n.zig": text });
  });

  test("of a folder leave the paths within it as they are written", async () => {
    const files = {
      "m.zig": uses("d/a.zig", "dd/a.zig"),
      "d/a.zig": uses("./e/../b.zig", "../m.zig"),
      "d/b.zig": "",
    };
    expect(await mended(files, { d: "x/y" })).toEqual({
      "m.zig": uses("x/y/a.zig", "dd/a.zig"),
      "d/a.zig": uses("./e/../b.zig", "../../m.zig"),
    });
  });

  test("take the short way, so that moving back restores the text", async () => {
    const files = { "b/a.zig": uses("../c/x.zig", "../y.zig"), "c/x.zig": "" };
    expect(await mended(files, { "b/a.zig": "c/a.zig" })).toEqual({ "b/a.zig": uses("x.zig", "../y.zig") });
  });

  test("of several moves are made together", async () => {
    const files = { "m.zig": uses("a.zig", "b.zig", "d/c.zig"), "a.zig": "", "b.zig": "", "d/c.zig": "" };
    expect(await mended(files, { "a.zig": "b.zig", "b.zig": "a.zig", d: "e", "d/c.zig": "c.zig" })).toEqual({
      "m.zig": uses("b.zig", "a.zig", "c.zig"),
    });
  });

  test("can be asked for after the move", async () => {
    const files = { "m.zig": uses("a.zig"), "sub/a.zig": uses("m.zig") };
    expect(await mended(files, { "a.zig": "sub/a.zig" })).toEqual({
      "m.zig": uses("sub/a.zig"),
      "sub/a.zig": uses("../m.zig"),
    });
  });

  test("rest on unsaved text, also of a file that is not on disk", async () => {
    const files = { "m.zig": uses("a.zig"), "a.zig": "" };
    const unsaved = { "m.zig": "", "new.zig": uses("a.zig") };
    expect(await mended(files, { "a.zig": "b.zig" }, unsaved)).toEqual({ "new.zig": uses("b.zig") });
  });

  test("reach the whole repository and what it ignores, but no cache", async () => {
    const user = uses("../lib/a.zig");
    const files = {
      ".git/HEAD": "",
      ".gitignore": "gen",
      "lib/build.zig": "",
      "lib/a.zig": "",
      "gen/g.zig": user,
      "zig-out/o.zig": user,
    };
    expect(await mended(files, { "lib/a.zig": "lib/b.zig" })).toEqual({ "gen/g.zig": uses("../lib/b.zig") });
  });

  test("leave a module's name, and do not make one", async () => {
    const text = (...paths) =>
      `${uses(...paths)} const h = @embedFile("help.md"); const v = @embedFile("version");`;
    const script = build(
      `const m = ${mod("m.zig")}; m.addImport("kit.zig", ${mod("k/k.zig")}); m.addImport("help.md", x);`,
    );
    const files = { "build.zig": script, "m.zig": uses("a.zig"), "a.zig": text("kit.zig"), "help.md": "" };
    expect(await mended(files, { "a.zig": "d/a.zig" })).toEqual({ "m.zig": uses("d/a.zig") });
    expect(await mended(files, { "a.zig": "kit.zig" })).toEqual({ "m.zig": uses("./kit.zig") });
  });

  test("mend each string that reaches the builder's path", async () => {
    const script = (name) =>
      build(
        `_ = ${mod(name)}; add(b, "${name}"); for (.{ .{ .file = "${name}" } }) |one| _ = b.path(one.file);
        _ = b.step("s/a.zig", ""); _ = b.dependency("d", .{}).path("s/a.zig"); @import("tools/w.zig").wire(b);`,
        "fn add(builder: *std.Build, root: []const u8) void { _ = builder.path(root); }",
      );
    const helper = (name) => `pub fn wire(b: *std.Build) void { _ = b.path("${name}"); }`;
    const files = { "build.zig": script("s/a.zig"), "tools/w.zig": helper("s/a.zig"), "s/a.zig": "" };
    const expected = { "build.zig": script("t/a.zig"), "tools/w.zig": helper("t/a.zig") };
    expect(await mended(files, { "s/a.zig": "t/a.zig" })).toEqual(expected);
    expect(await mended(files, { s: "t" })).toEqual(expected);
    expect(Object.keys(await mended(files, { "tools/w.zig": "w.zig" }))).toEqual(["build.zig"]);
  });

  test("follow the build through a helper that has moved already", async () => {
    const script = (folder) => build(`@import("${folder}/w.zig").add(b, "${folder}/a.zig");`);
    const helper = (folder) =>
      `pub fn add(b: *std.Build, root: []const u8) void { _ = b.path(root); own(b, "${folder}/a.zig"); }
      fn own(b: *std.Build, root: []const u8) void { _ = b.path(root); }`;
    const files = { "build.zig": script("s"), "t/w.zig": helper("s"), "t/a.zig": "" };
    expect(await mended(files, { s: "t" })).toEqual({ "build.zig": script("t"), "t/w.zig": helper("t") });
  });

  test("follow a build.zig that moves, alone or with its project", async () => {
    const files = { "p/build.zig": build('_ = b.path("src/"); _ = b.path("../x.zig");'), "p/src/a.zig": "" };
    expect(await mended(files, { p: "q/p" })).toEqual({
      "p/build.zig": build('_ = b.path("src/"); _ = b.path("../../x.zig");'),
    });
    expect(await mended(files, { "p/build.zig": "build.zig" })).toEqual({
      "p/build.zig": build('_ = b.path("p/src/"); _ = b.path("x.zig");'),
    });
  });

  test.skipIf(IS_WINDOWS)(
    "go through links, and are refused if a linked file cannot suit both of its folders",
    async () => {
      const folder = project({ "m.zig": uses("alias/n.zig"), "a/n.zig": "", "b/shared.zig": uses("n.zig") });
      symlinkSync("a", folder.path("alias"));
      symlinkSync("../b/shared.zig", folder.path("a/link.zig"));
      expect(await mended(folder, { "a/n.zig": "a/o.zig" })).toEqual({
        "m.zig": uses("a/o.zig"),
        "b/shared.zig": uses("o.zig"),
      });
      folder.write("b/n.zig", "");
      await expect(mended(folder, { "a/n.zig": "a/o.zig" })).rejects.toThrow("cannot suit both");
    },
  );
});

describe("build.zig.zon", () => {
  const manifest = (dependency, ...paths) =>
    `.{ .name = "kit", .dependencies = .{ .kit = .{ .path = "${dependency}" }, .far = .{ .url = "kit" } },
      .paths = .{ ${paths.map((path) => `"${path}"`).join(", ")} } }`;
  const files = {
    ".git/HEAD": "",
    "app/build.zig": "",
    "app/build.zig.zon": manifest("./kit/", "build.zig", "kit", "src", "LICENSE"),
    "app/kit/build.zig": "",
    "app/kit/build.zig.zon": manifest("../../base", ""),
    "app/src/a.zig": "",
    "app/LICENSE": "",
    "base/build.zig": "",
  };

  test("has its dependencies and its entries mended, from both ends", async () => {
    expect(await mended(files, { "app/kit": "app/libs/kit", "app/LICENSE": "app/COPYING" })).toEqual({
      "app/build.zig.zon": manifest("./libs/kit/", "build.zig", "libs/kit", "src", "COPYING"),
      "app/kit/build.zig.zon": manifest("../../../base", ""),
    });
    expect(await mended(files, { app: "x/app" })).toEqual({
      "app/kit/build.zig.zon": manifest("../../../base", ""),
    });
  });

  test.each([
    [{ "app/kit": "app/libs/kit" }, []],
    [{ "app/src/a.zig": "app/src/b/a.zig" }, []],
    [{ "app/LICENSE": "LICENSE" }, ["app/build.zig.zon:2: this entry of .paths is now outside the package"]],
    [{ "app/src/a.zig": "app/lib/a.zig" }, ["app/build.zig.zon:2: .paths does not include lib/a.zig"]],
    [
      { "base/build.zig": "base/b/build.zig" },
      ["app/kit/build.zig.zon:1: this dependency's build.zig has moved away"],
    ],
    [
      { "app/kit/build.zig.zon": "app/kit/z/build.zig.zon" },
      ["app/kit/z/build.zig.zon:1: build.zig and build.zig.zon are no longer side by side"],
    ],
  ])("leaves after %j: %j", async (moves, expected) => {
    expect(await left(files, moves)).toEqual(expected);
  });
});

describe("a string that cannot be mended", () => {
  const FILES = { "src/one.zig": "", "src/c/a.c": "", "demos/two/main.zig": "", "docs/x.md": "", NOTICE: "" };
  const count = async (files, from) => (await left({ ...FILES, ...files }, { [from]: "new/place" })).length;

  test.each([
    ['list.append("src/one.zig");', "src/one.zig"],
    ['list.append("src/one.zig");', "src"],
    ['_ = b.path(b.fmt("src/{s}.zig", .{"one"}));', "src/one.zig"],
    ['_ = b.path(b.fmt("src/{s}.zig", .{name}));', "src"],
    ['_ = b.fmt("{s}/src/one.zig", .{root});', "src/one.zig"],
    ['for (.{.two}) |tag| _ = b.fmt("demos/{t}/main.zig", .{tag});', "demos/two"],
    ['inline for (.{"one"}) |name| _ = b.path("src/" ++ name ++ ".zig");', "src/one.zig"],
    ['_ = b.path("src/" ++ "one.zig");', "src/one.zig"],
    ['_ = b.path(b.pathJoin(&.{ "src", "one.zig" }));', "src/one.zig"],
    ['_ = std.fs.path.join(gpa, &.{ root, "demos", "two" });', "demos/two"],
    ['m.addCSourceFiles(.{ .root = b.path("src"), .files = &.{"c/a.c"} });', "src/c"],
    ['m.addCSourceFiles(.{ .files = &.{"src/c/a.c"} });', "src/c/a.c"],
    ['_ = b.addSystemCommand(&.{ "sh", "-c", "zig run src/one.zig" });', "src/one.zig"],
    ['const flags = .{"-Isrc/c"};', "src/c"],
    ['_ = b.addFmt(.{ .paths = &.{"src"} });', "src"],
    ['_ = cwd.openDir("demos", .{});', "demos"],
    ['b.installFile("NOTICE", "share/notice");', "NOTICE"],
    ['const p = "src/one.zig"; _ = b.path(p); _ = b.path("x/" ++ p);', "src/one.zig"],
    ['for (.{"docs"}) |p| { _ = b.path(p); _ = b.fmt("{s}-gen", .{p}); }', "docs"],
    ['for (.{"docs"}) |p| { _ = b.path(p); _ = b.dependency(p, .{}); }', "docs"],
    ['for (.{"docs"}) |p| { _ = b.path(p); _ = b.addTest(.{ .name = p }); }', "docs"],
  ])("is listed: %s when %s moves", async (line, from) => {
    expect(await count({ "build.zig": build(line) }, from)).toBe(1);
  });

  test.each([
    ['_ = b.path("src/one.zig");', "src/one.zig"],
    ['_ = b.step("docs", "Make the docs"); _ = b.dependency("docs", .{ .name = "docs" });', "docs"],
    ['_ = b.path(b.fmt("src/{s}.zig", .{"other"}));', "src/one.zig"],
    ['_ = b.fmt("{s}/{s}", .{ "src", name });', "src/one.zig"],
    ['list.append("src/one.zig.in"); list.append("other/src/one.zig"); // src/one.zig\n', "src/one.zig"],
    ['list.append("src");', "src/one.zig"],
    ['for (.{"docs"} ++ .{"demos"}) |p| _ = b.path(b.dupe(p));', "docs"],
  ])("is not listed: %s when %s moves", async (line, from) => {
    expect(await count({ "build.zig": build(line) }, from)).toBe(0);
  });

  test.each([
    ['_ = @embedFile("c/" ++ name);', "src/c/a.c", 1],
    ['_ = @embedFile("c/" ++ name);', "src/m.zig", 1],
    ["_ = @embedFile(name);", "src/m.zig", 1],
    ['const name = "c/a.c"; _ = @embedFile(name);', "src/c", 1],
    ['_ = open("docs/x.md");', "docs", 1],
    ['_ = @embedFile("c/" ++ name);', "src", 0],
    ['_ = @embedFile("c/" ++ name);', "src/one.zig", 0],
    ['print("docs");', "docs", 0],
  ])("outside the build, %s when %s moves: %i", async (line, from, expected) => {
    expect(await count({ "build.zig": "", "src/m.zig": `fn f() void { ${line} }` }, from)).toBe(expected);
  });

  test("is listed where it leads into a dependency", async () => {
    const files = {
      ".git/HEAD": "",
      "app/build.zig": build('_ = b.dependency("kit", .{}).path("include"); _ = b.path("include");'),
      "app/build.zig.zon": '.{ .dependencies = .{ .kit = .{ .path = "../kit" } } }',
      "kit/build.zig": "",
      "kit/include/k.h": "",
    };
    expect(await left(files, { "kit/include": "kit/c" })).toEqual([
      'app/build.zig:1: "include" may name the old path',
    ]);
    expect(await left(files, { kit: "libs/kit" })).toEqual([]);
  });

  test.each([
    [{ "inc/k/a.h": "inc/k/z.h" }, ["c/x.c:2", "inc/k/b.h:1", "m.zig:2"]],
    [{ "inc/k": "inc/j" }, ["c/x.c:2", "m.zig:2"]],
    [{ "c/x.c": "d/x.c" }, ["d/x.c:1"]],
    [{ inc: "include" }, []],
    [{ c: "d" }, []],
    [{ "m.zig": "d/m.zig" }, []],
  ])("of C is listed after %j: %j", async (moves, expected) => {
    const files = {
      "build.zig": "",
      "m.zig": '// @cInclude("k/a.h")\nconst c = @cImport(@cInclude("k/a.h"));',
      "c/x.c": '#include "a.h"\n# include <k/a.h>\n#include <stdio.h>',
      "c/a.h": "",
      "inc/k/a.h": "",
      "inc/k/b.h": '#include "a.h"',
    };
    expect((await left(files, moves)).map((entry) => entry.split(": ")[0]).sort()).toEqual(expected);
  });

  test.each(["a.zig", "a.bak"])(
    "an import of %s is listed once that file has lost its ending",
    async (name) => {
      const files = { "m.zig": `${uses(name)}\nconst text = @embedFile("${name}");`, "a.bak": "" };
      expect(await left(files, { "a.zig": "a.bak" })).toEqual([
        "m.zig:1: a.bak is imported, and no longer ends in .zig",
      ]);
    },
  );

  test("is listed once for each string", async () => {
    expect(await count({ "build.zig": build('sdk.add("src/one.zig", "src/c/a.c");') }, "src")).toBe(2);
  });

  test("is listed in a ZON file, with its place after the move", async () => {
    const files = { ...FILES, "build.zig": "", "src/demos.zon": '.{\n"src/one.zig" }' };
    expect(await left(files, { src: "lib" })).toEqual([
      'lib/demos.zon:2: "src/one.zig" may name the old path',
    ]);
  });
});

describe("an import that leaves its module", () => {
  const files = {
    "build.zig": build(
      `_ = b.addModule("core", .{ .root_source_file = b.path("src/core/root.zig") }); _ = ${mod("src/main.zig")};
      _ = @import("tools/w.zig"); sdk.add(.{ .root_source_file = b.path("fw/main.zig") }); list.append("ex/main.zig");`,
    ),
    "tools/w.zig": "",
    "src/main.zig": `${uses("a.zig", "../was-outside.zig")}\nconst t = @embedFile("t.txt");`,
    "src/a.zig": uses("b.zig"),
    "src/b.zig": "",
    "src/unused.zig": uses("a.zig"),
    "src/t.txt": "",
    "src/core/root.zig": uses("c.zig"),
    "src/core/c.zig": "",
    "fw/main.zig": uses("f.zig"),
    "fw/f.zig": "",
    "ex/main.zig": uses("e.zig"),
    "ex/e.zig": "",
    "pkg/build.zig": build(`_ = ${mod("../far/root.zig")};`),
    "far/root.zig": uses("g.zig"),
    "far/g.zig": "",
  };
  test.each([
    [{ "src/b.zig": "b.zig" }, ['src/a.zig:1: "../b.zig" is outside the module of src/main.zig']],
    [{ "src/t.txt": "t.txt" }, ['src/main.zig:3: "../t.txt" is outside the module of src/main.zig']],
    [
      { "src/core/c.zig": "src/c.zig" },
      ['src/core/root.zig:1: "../c.zig" is outside the module core (src/core/root.zig)'],
    ],
    [{ "tools/w.zig": "../w.zig" }, ['build.zig:2: "../w.zig" is outside the module of build.zig']],
    [{ "fw/f.zig": "f.zig" }, ['fw/main.zig:1: "../f.zig" is outside the module of fw/main.zig']],
    [{ "ex/e.zig": "e.zig" }, ['ex/main.zig:1: "../e.zig" may be outside the module of ex/main.zig']],
    [{ "far/g.zig": "g.zig" }, ['far/root.zig:1: "../g.zig" is outside the module of ../far/root.zig']],
    [{ "src/b.zig": "src/core/b.zig" }, []],
    [{ "src/unused.zig": "unused.zig" }, []],
    [{ "src/main.zig": "main.zig" }, []],
    [{ "src/core": "core" }, []],
    [{ src: "a/b" }, []],
  ])("after %j: %j", async (moves, expected) => {
    expect(await left(files, moves)).toEqual(expected);
  });
});

describe("on disk", () => {
  const snapshot = (folder) =>
    readdirSync(folder.root, { recursive: true })
      .sort()
      .map((name) => [name, statSync(folder.path(name)).isFile() && folder.read(name, "latin1")]);
  async function staged(folder, from, to) {
    const disk = new DiskMove({ from: folder.path(from), to: folder.path(to) });
    await disk.stage((await plan(folder, { [from]: to })).files);
    return disk;
  }

  test.skipIf(IS_WINDOWS)(
    "the program still compiles, and every other byte and the mode are kept",
    async () => {
      const main = (name) =>
        `\xef\xbb\xbf// caf\xe9\r\ncomptime {\r\n    if (@import("${name}").n != 5) unreachable;\r\n}`;
      const folder = project({
        "main.zig": Buffer.from(main("a.zig"), "latin1"),
        "a.zig": 'pub const n = @embedFile("t.txt").len + @import("b.zig").n;\n',
        "b.zig": "pub const n = 2;\n",
        "t.txt": "abc",
      });
      chmodSync(folder.path("a.zig"), 0o640);
      const disk = await staged(folder, "a.zig", "x/y/c.zig");
      disk.commit();
      disk.finish();
      expect(folder.read("main.zig", "latin1")).toBe(main("x/y/c.zig"));
      expect(statSync(folder.path("x/y/c.zig")).mode & 0o777).toBe(0o640);
      expect(readdirSync(folder.root).sort()).toEqual(["b.zig", "main.zig", "t.txt", "x"]);
      expect(zig(["build-obj", "-fno-emit-bin", "main.zig"], { cwd: folder.root }).stderr).toBe("");
    },
  );

  const FILES = { "a.zig": uses("m.zig"), "m.zig": uses("a.zig"), "n.zig": uses("a.zig") };
  test.each([
    ["a file changes", (folder) => folder.write("n.zig", "typed")],
    ["the name is taken", (folder) => folder.write("d/e/a.zig", "another's")],
    ["a file is in the way of a folder", (folder) => folder.write("d", "")],
  ])("all is put back if %s meanwhile", async (_, happen) => {
    const [folder, expected] = [project(FILES), project(FILES)];
    const disk = await staged(folder, "a.zig", "d/e/a.zig");
    for (const one of [folder, expected]) happen(one);
    expect(() => disk.commit()).toThrow();
    expect([disk.undo(), snapshot(folder)]).toEqual([[], snapshot(expected)]);
  });

  test("a whole move can be put back, and what cannot is named", async () => {
    const folder = project(FILES);
    const before = snapshot(folder);
    const first = await staged(folder, "a.zig", "d/e/a.zig");
    first.commit();
    expect([first.undo(), snapshot(folder)]).toEqual([[], before]);

    const second = await staged(folder, "a.zig", "b.zig");
    second.commit();
    folder.write("n.zig", "typed");
    expect([second.undo(), folder.read("n.zig")]).toEqual([[folder.path("n.zig")], "typed"]);
  });
});
