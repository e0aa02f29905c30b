import { chmodSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { describe, expect, test } from "vitest";
import { decode } from "../../src/analyzer/syntax/bytes";
import { applyEdits } from "../../src/analyzer/syntax/edits";
import { DiskMove } from "../../src/workspace/move/commit";
import { planMove } from "../../src/workspace/move/plan";
import { Workspace } from "../../src/workspace/workspace";
import { project } from "../support/project";
import { zig } from "../support/toolchain";
import { ENVIRONMENT, model } from "../support/workspace";

const uses = (...paths) => paths.map((path, index) => `const x${index} = @import("${path}");`).join("\n");
const build = (body, rest = "") => `pub fn build(b: *std.Build) void { ${body} }${rest}`;
const mod = (root) => `b.createModule(.{ .root_source_file = b.path("${root}") })`;

function plan(folder, moves, unsaved = {}) {
  const texts = new Map(Object.entries(unsaved).map(([name, text]) => [folder.path(name), text]));
  const all = Object.entries(moves).map(([from, to]) => ({ from: folder.path(from), to: folder.path(to) }));
  return planMove(all, folder.root, new Workspace(model, ENVIRONMENT, texts));
}

/** The new text of each file that changes. */
async function mended(files, moves, unsaved = {}) {
  const folder = files.root ? files : project(files);
  const edited = (await plan(folder, moves, unsaved)).files;
  return Object.fromEntries(
    edited.map(({ path, tokens, edits }) => [
      relative(folder.root, path),
      decode(applyEdits(tokens.text, edits)),
    ]),
  );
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

  test("follow a build.zig that moves, alone or with its project", async () => {
    const files = { "p/build.zig": build('_ = b.path("src/"); _ = b.path("../x.zig");'), "p/src/a.zig": "" };
    expect(await mended(files, { p: "q/p" })).toEqual({
      "p/build.zig": build('_ = b.path("src/"); _ = b.path("../../x.zig");'),
    });
    expect(await mended(files, { "p/build.zig": "build.zig" })).toEqual({
      "p/build.zig": build('_ = b.path("p/src/"); _ = b.path("x.zig");'),
    });
  });

  test("go through links, and are refused if a linked file cannot suit both of its folders", async () => {
    const folder = project({ "m.zig": uses("alias/n.zig"), "a/n.zig": "", "b/shared.zig": uses("n.zig") });
    symlinkSync("a", folder.path("alias"));
    symlinkSync("../b/shared.zig", folder.path("a/link.zig"));
    expect(await mended(folder, { "a/n.zig": "a/o.zig" })).toEqual({
      "m.zig": uses("a/o.zig"),
      "b/shared.zig": uses("o.zig"),
    });
    folder.write("b/n.zig", "");
    await expect(mended(folder, { "a/n.zig": "a/o.zig" })).rejects.toThrow("cannot suit both");
  });
});

describe("on disk", () => {
  const snapshot = (folder) =>
    readdirSync(folder.root, { recursive: true })
      .sort()
      .map((name) => [name, statSync(folder.path(name)).isFile() && folder.read(name, "latin1")]);
  async function staged(folder, from, to) {
    const disk = new DiskMove();
    await disk.stage((await plan(folder, { [from]: to })).files);
    return {
      commit: () => disk.commit({ from: folder.path(from), to: folder.path(to) }),
      undo: () => disk.undo(),
    };
  }

  test("the program still compiles, and every other byte and the mode are kept", async () => {
    const main = (name) =>
      `\xef\xbb\xbf// caf\xe9\r\ncomptime {\r\n    if (@import("${name}").n != 5) unreachable;\r\n}`;
    const folder = project({
      "main.zig": Buffer.from(main("a.zig"), "latin1"),
      "a.zig": 'pub const n = @embedFile("t.txt").len + @import("b.zig").n;\n',
      "b.zig": "pub const n = 2;\n",
      "t.txt": "abc",
    });
    chmodSync(folder.path("a.zig"), 0o640);
    (await staged(folder, "a.zig", "x/y/c.zig")).commit();
    expect(folder.read("main.zig", "latin1")).toBe(main("x/y/c.zig"));
    expect(statSync(folder.path("x/y/c.zig")).mode & 0o777).toBe(0o640);
    expect(readdirSync(folder.root).sort()).toEqual(["b.zig", "main.zig", "t.txt", "x"]);
    expect(zig(["build-obj", "-fno-emit-bin", "main.zig"], { cwd: folder.root }).stderr).toBe("");
  });

  const FILES = { "a.zig": uses("m.zig"), "m.zig": uses("a.zig"), "n.zig": uses("a.zig") };
  test.each([
    ["a file changes", (folder) => folder.write("n.zig", "typed")],
    ["the name is taken", (folder) => folder.write("d/e/a.zig", "another's")],
    ["a file is in the way of a folder", (folder) => folder.write("d", "")],
  ])("all is put back if %s meanwhile", async (_, happen) => {
    const [folder, expected] = [project(FILES), project(FILES)];
    const { commit, undo } = await staged(folder, "a.zig", "d/e/a.zig");
    for (const one of [folder, expected]) happen(one);
    expect(commit).toThrow();
    expect([undo(), snapshot(folder)]).toEqual([[], snapshot(expected)]);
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
