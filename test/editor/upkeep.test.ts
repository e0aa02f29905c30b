import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const [a, b, c, std] = [file("a"), file("b"), file("c"), pkg("std")];
const USES = "pub const all = .{ a, b, c };";

inEachNeovim((start) => {
  const open = (text, setup = "{}", files = {}) =>
    start({ files: { "x.zig": text, ...files }, args: ["x.zig"], setup });

  describe("diagnostics", () => {
    const hints = (nvim) =>
      nvim.lua(
        "return vim.tbl_map(function(d) return d.lnum + 1 .. ' ' .. d.severity .. ' ' .. d.message end, vim.diagnostic.get(0))",
      );

    test("mark the line out of place, follow edits and setup(), and clear on organizing", async () => {
      const nvim = await open(lines(c, a, b, "", USES));
      await nvim.settle();
      expect(await hints(nvim)).toEqual([]);
      await nvim.lua("require('zigtidy').setup({ diagnostics = { order = true } })");
      await expect.poll(() => hints(nvim)).toEqual(["1 4 c is out of order"]);
      await nvim.type(`3Go${std}<Esc>`);
      await expect.poll(() => hints(nvim)).toEqual(["1 4 c is out of order", "4 4 std is out of order"]);
      await nvim.command("ZigOrganizeImports");
      await expect.poll(() => hints(nvim)).toEqual([]);
      await nvim.type("u");
      await expect.poll(() => hints(nvim)).toHaveLength(2);
      await nvim.lua("require('zigtidy').setup({})");
      expect(await hints(nvim)).toEqual([]);
    });

    test("dim an unused import, but not while there is a syntax error", async () => {
      const nvim = await open(lines(std, "", a, b, c, "", USES), "{ diagnostics = { unused = true } }");
      await expect.poll(() => hints(nvim)).toEqual(["1 4 std is unused"]);
      expect(
        JSON.stringify(await nvim.eval("nvim_buf_get_extmarks(0, -1, 0, -1, { 'details': v:true })")),
      ).toContain("DiagnosticUnnecessary");
      await nvim.type("Govar x = ;<Esc>");
      await expect.poll(() => hints(nvim)).toEqual([]);
      await nvim.command("silent edit!");
      await expect.poll(() => hints(nvim)).toEqual(["1 4 std is unused"]);
    });
  });

  test(":ZigRemoveUnusedImports removes, and saving does not", async () => {
    const text = lines(std, "const mem = std.mem;", "", a, b, c, "", USES);
    const nvim = await open(text, "{ organize_on_save = true, keymaps = { remove_unused = 'gu' } }");
    await nvim.command("silent write");
    expect(nvim.read("x.zig")).toBe(text);
    await nvim.type("gu");
    await expect.poll(nvim.text).toBe(lines(a, b, c, "", USES));
    await nvim.type("gu");
    await nvim.expectMessage("no unused imports");
  });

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

    test("completes", async () => {
      const nvim = await open("", "{}", { "ArenaMap.zig": "" });
      const complete = () => nvim.call("getcompletion", "ZigAddImport Arena", "cmdline");
      await expect.poll(complete).toEqual(["ArenaMap", "ArenaAllocator"]);
    });
  });

  describe("code actions", () => {
    const capabilities = (nvim) =>
      nvim.lua(
        "return vim.tbl_map(function(client) return client.server_capabilities end, vim.lsp.get_clients({ bufnr = 0 }))",
      );
    async function connected(text) {
      const nvim = await open(text);
      await expect.poll(() => capabilities(nvim)).toHaveLength(1);
      return nvim;
    }
    /** Gives the titles on offer, and takes the first. */
    async function act(nvim) {
      await nvim.lua(`
        vim.g.titles = nil
        vim.ui.select = function(items, how, choose) vim.g.titles = vim.tbl_map(how.format_item, items) choose(items[1]) end
        vim.lsp.buf.code_action()`);
      await expect.poll(() => nvim.eval("exists('g:titles')")).toBe(1);
      return nvim.eval("g:titles");
    }

    test("all three are offered, each only while it would change something", async () => {
      const use = 'pub const all = .{ "🙂🙂🙂", std, b, c };';
      const nvim = await connected(lines(c, b, a, "", use));
      await nvim.type("G$Fs");
      expect(await act(nvim)).toEqual(["Import std", "Organize imports", "Remove unused imports"]);
      await expect.poll(nvim.text).toBe(lines(std, "", c, b, a, "", use));
      expect(await act(nvim)).toEqual(["Organize imports", "Remove unused imports"]);
      await expect.poll(nvim.text).toBe(lines(std, "", a, b, c, "", use));
      expect(await act(nvim)).toEqual(["Remove unused imports"]);
      await expect.poll(nvim.text).toBe(lines(std, "", b, c, "", use));
      await nvim.lua("vim.lsp.buf.code_action()");
      await nvim.expectMessage("No code actions available");
    });

    test("organizing has its standard kind", async () => {
      const nvim = await connected(lines(b, a));
      await nvim.lua(
        "vim.lsp.buf.code_action({ apply = true, context = { only = { 'source.organizeImports' }, diagnostics = {} } })",
      );
      await expect.poll(nvim.text).toBe(lines(a, b));
    });

    test("one server, which advertises nothing else, and goes with the option", async () => {
      const nvim = await connected("");
      await nvim.command("edit y.zig");
      const codeActionKinds = ["quickfix", "source.organizeImports", "source.removeUnusedImports"];
      await expect
        .poll(() => capabilities(nvim))
        .toEqual([expect.objectContaining({ codeActionProvider: { codeActionKinds } })]);
      expect(
        Object.keys((await capabilities(nvim))[0]).filter((name) => name.endsWith("Provider")),
      ).toHaveLength(1);
      expect(await nvim.lua("return #vim.lsp.get_clients()")).toBe(1);
      await nvim.lua("require('zigtidy').setup({ code_actions = false })");
      await expect.poll(() => nvim.lua("return #vim.lsp.get_clients()")).toBe(0);
    });
  });
});
