import { expect, test, vi } from "vitest";
import { compiler } from "../support/compiler";
import { inEachNeovim } from "../support/editor";
import { expectFloat, floats } from "../support/floats";
import { isRunning } from "../support/processes";
import { shim } from "../support/shim";

/** The first translation on a machine builds the translator. */
const FIRST_RUN = { timeout: 600_000 };
vi.setConfig({ testTimeout: 700_000 });

const FILES = {
  "build.zig": `pub fn build(b: *std.Build) void {
    const header = b.addTranslateC(.{ .root_source_file = b.path("shapes.h"), .target = b.graph.host, .optimize = .Debug });
    const app = b.createModule(.{ .root_source_file = b.path("main.zig"), .target = b.graph.host });
    app.addImport("c", header.createModule());
  }`,
  "shapes.h": "/* é */\ntypedef struct { int x; } corner;\n/* é */ int corner_count(const corner *first);\n",
  "main.zig": [
    'const c = @import("c");',
    'const std = @import("std");',
    "const count = c.corner_count;",
    "const Shape = struct { first: c.corner };",
    "const Plain = struct { a: u8 };\n",
  ].join("\n"),
};
/** Holds translate-c back until the test says. */
const SLOW = 'while [ "$1" = translate-c ] && [ ! -e "$0.go" ]; do sleep 0.1; done';

inEachNeovim((start) => {
  async function open(script = "", { options = "", files = {} } = {}) {
    const zig = shim(script);
    const nvim = await start({
      files: { ...FILES, ...files },
      args: ["main.zig"],
      setup: `{ zig = vim.env.SHIM, organize_on_save = true, ${options} }`,
      env: { SHIM: zig.path, ZIG_GLOBAL_CACHE_DIR: compiler.environment.cacheFolder },
    });
    await expect.poll(() => nvim.lua("return #vim.lsp.get_clients()")).toBe(1);
    async function press(keys, word) {
      await nvim.type("<Esc>gg0");
      await expect.poll(() => floats(nvim)).toEqual([]);
      await nvim.lua("vim.fn.search(..., 'bw')", `\\<${word}\\>`);
      await nvim.type(keys);
    }
    const expectTranslated = (pattern) =>
      expect.poll(() => floats(nvim), FIRST_RUN).toEqual([expect.stringMatching(pattern)]);
    return { nvim, zig, press, expectTranslated };
  }

  test.each([":ZigHover<CR>", "K"])("%s says what it waits for, and is then filled in", async (keys) => {
    const { nvim, zig, press, expectTranslated } = await open(SLOW);
    await press(keys, "corner_count");
    await expectFloat(nvim, /waiting for zig translate-c/);
    zig.folder.write("zig.go", "");
    await expectTranslated(/fn corner_count\(first: .*shapes\.h:3/s);
  });

  test("a translation outlives its float, and holds up neither a save nor other sizes", async () => {
    const { nvim, zig, press, expectTranslated } = await open(SLOW);
    await press(":ZigHover<CR>", "Shape");
    await expectFloat(nvim, /waiting for zig translate-c/);
    await press(":ZigHover<CR>", "Plain");
    await expectFloat(nvim, /size 1, align 1/);
    await nvim.command("silent write");
    expect(nvim.read("main.zig")).toMatch(/^const std/);
    await expect.poll(() => zig.calls("translate-c").map(({ pid }) => isRunning(pid))).toEqual([true]);
    zig.folder.write("zig.go", "");
    await press(":ZigHover<CR>", "Shape");
    await expectTranslated(/size 4, align 4/);
    expect(zig.calls("translate-c")).toHaveLength(1);
  });

  test("CTRL-] leads into the header", async () => {
    const { nvim, press, expectTranslated } = await open();
    await press(":ZigHover<CR>", "corner_count");
    await expectTranslated(/fn corner_count/);
    await press("<C-]>", "corner_count");
    await expect.poll(() => nvim.eval("[expand('%:t'), line('.'), col('.')]")).toEqual(["shapes.h", 3, 14]);
  });

  test("the float names a header that is missing", async () => {
    const { press, expectTranslated } = await open("", { files: { "shapes.h": '#include "made.h"\n' } });
    await press(":ZigHover<CR>", "corner_count");
    await expectTranslated(/"made.h" was not found/);
  });

  test("with hover.layout = false, nothing is translated", async () => {
    const { nvim, zig, press } = await open("", { options: "hover = { layout = false }" });
    await press(":ZigHover<CR>", "corner_count");
    await nvim.expectMessage(/nothing to show here/);
    expect(zig.calls().map(({ name }) => name)).toEqual(["env", "build-exe"]);
  });
});
