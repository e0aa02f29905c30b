import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const [a, std] = [file("a"), pkg("std")];

inEachNeovim((start) => {
  const open = (text, setup = "{}", files = {}) =>
    start({ files: { "x.zig": text, ...files }, args: ["x.zig"], setup });

  describe(":ZigAddImport", () => {
    test("declares the name under the cursor, with std, as one undo step", async () => {
      const use = "var gpa: Allocator = undefined;";
      const nvim = await open(lines(a, "", use), "{ keymaps = { add_import = 'ga' } }");
      await nvim.type("GfAga");
      await expect.poll(nvim.text).toBe(lines(std, "const Allocator = std.mem.Allocator;", "", a, "", use));
      expect(await nvim.cursor()).toEqual([6, 9]);
      await nvim.type("u");
      expect(await nvim.text()).toBe(lines(a, "", use));
    });

    test.each(["Widget.", "Widget.init("])("declares the name of a half-typed %s", async (typed) => {
      const files = { "Widget.zig": "pub fn init(_: u8) void {}" };
      const nvim = await open("", "{ keymaps = { add_import = 'ga' } }", files);
      await nvim.type(`ifn f() void {<CR>0<C-d>    ${typed}<Esc>ga`);
      await expect.poll(nvim.text).toBe(lines(file("Widget"), "", "fn f() void {", `    ${typed}`));
    });

    test("asks when no match is nearest", async () => {
      const nvim = await open("", "{}", { "é/zed.zig": "", "b/zed.zig": "" });
      await nvim.lua(
        "vim.ui.select = function(items, _, choose) vim.g.items = items choose(items[2], 2) end",
      );
      await nvim.command("ZigAddImport zed");
      await expect.poll(nvim.text).toBe('const zed = @import("é/zed.zig");\n');
      expect(await nvim.eval("g:items")).toHaveLength(2);
    });

    test.each([
      ["a", "a is already declared"],
      ['x|y"', 'nothing named x|y" was found'],
      ["", "no name under the cursor"],
    ])("%j gets one line", async (name, message) => {
      const nvim = await open(lines(a));
      await nvim.type(`:ZigAddImport ${name}<CR>`);
      await nvim.expectMessage(`zigtidy: ${message}`);
      expect(await nvim.text()).toBe(lines(a));
    });

    test("says so when a namesake cannot do what the file does with it", async () => {
      const nvim = await open("const n = widget.draw();\n", "{}", { "widget.zig": "pub const size = 1;" });
      await nvim.command("ZigAddImport widget");
      await nvim.expectMessage("nothing named widget fits its uses in this file");
    });

    test("completes", async () => {
      const nvim = await open("", "{}", { "ArenaMap.zig": "" });
      const complete = () => nvim.call("getcompletion", "ZigAddImport Arena", "cmdline");
      await expect.poll(complete).toEqual(["ArenaMap", "ArenaAllocator"]);
    });
  });

  describe(":ZigAddMissingImports", () => {
    const uses = [
      "fn f(gpa: Allocator) void {",
      "    assert(a.ok and zed.ok and nowhere);",
      "    _ = gpa;",
      "}",
    ];
    const files = {
      "a.zig": "pub const ok = true;",
      "p/zed.zig": "pub const ok = true;",
      "q/zed.zig": "pub const ok = true;",
    };

    test("adds what is certain as one undo step, and lists the rest", async () => {
      const nvim = await open(lines(...uses), "{ keymaps = { add_missing = 'gA' } }", files);
      await nvim.type("2GfzgA");
      await nvim.expectMessage("zigtidy: added 3 imports; unsure of zed; found nothing for nowhere");
      const aliases = ["const assert = std.debug.assert;", "const Allocator = std.mem.Allocator;"];
      const text = await nvim.text();
      expect(text.split("\n").slice(1, 3).sort()).toEqual(aliases.sort());
      expect(text.split("\n").toSpliced(1, 2).join("\n")).toBe(lines(std, "", a, "", ...uses));
      expect(await nvim.cursor()).toEqual([8, 20]);
      await nvim.command("ZigOrganizeImports");
      expect(await nvim.text()).toBe(text);
      await nvim.type("u");
      expect(await nvim.text()).toBe(lines(...uses));
    });

    test("takes other buffers as they are, unsaved", async () => {
      const nvim = await open("const n = Crate.size;\n", "{}", { "store.zig": "" });
      await nvim.command("set hidden | edit store.zig");
      await nvim.call("setline", 1, "pub const Crate = struct { pub const size = 1; };");
      await nvim.command("buffer x.zig | ZigAddMissingImports");
      await expect.poll(nvim.text).toContain('const Crate = @import("store.zig").Crate;');
    });

    test("leaves a buffer that changes during the search", async () => {
      const nvim = await open(lines(...uses), "{}", files);
      await nvim.lua("vim.cmd.ZigAddMissingImports() vim.fn.append(0, '// new')");
      await nvim.expectMessage("the buffer changed meanwhile");
      expect(await nvim.text()).toBe(lines("// new", ...uses));
    });

    test.each([
      [a, "zigtidy: no missing imports"],
      ["const n = mem.eql;\nfn f(mem: u8) void {}", "zigtidy: cannot declare mem"],
      ['const a = @import("a.zig")\nconst b = std;', "x.zig:1: syntax error in an import"],
    ])("%j gets one line", async (text, message) => {
      const nvim = await open(lines(text));
      await nvim.type(":ZigAddMissingImports<CR>");
      await nvim.expectMessage(message);
      expect(await nvim.text()).toBe(lines(text));
    });
  });
});
