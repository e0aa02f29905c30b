import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const [a, b, c, std] = [file("a"), file("b"), file("c"), pkg("std")];

inEachNeovim((start) => {
  const open = (text, setup = "{}", files = {}) =>
    start({ files: { "x.zig": text, ...files }, args: ["x.zig"], setup });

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

  test("all four are offered, each only while it would change something", async () => {
    const use = 'pub const all = .{ "🙂🙂🙂", std, b, c };';
    const nvim = await connected(lines(c, b, a, "", use));
    await nvim.type("G$Fs");
    expect(await act(nvim)).toEqual([
      "Import std",
      "Organize imports",
      "Remove unused imports",
      "Add missing imports",
    ]);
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

  test("adding the missing imports has its own kind, and is not offered for names in doubt", async () => {
    const use = "pub const all = .{ std, builtin, nowhere };";
    const nvim = await connected(lines(use));
    const run = () =>
      nvim.lua(
        "vim.lsp.buf.code_action({ apply = true, context = { only = { 'source.addMissingImports' }, diagnostics = {} } })",
      );
    await run();
    await expect.poll(nvim.text).toBe(lines(std, pkg("builtin"), "", use));
    await run();
    await nvim.expectMessage("No code actions available");
  });

  test("one server, which advertises nothing else, and goes with the option", async () => {
    const nvim = await connected("");
    await nvim.command("edit y.zig");
    const codeActionKinds = [
      "quickfix",
      "source.organizeImports",
      "source.removeUnusedImports",
      "source.addMissingImports",
    ];
    await expect
      .poll(() => capabilities(nvim))
      .toEqual([expect.objectContaining({ codeActionProvider: { codeActionKinds } })]);
    expect(
      Object.keys((await capabilities(nvim))[0])
        .filter((name) => name.endsWith("Provider"))
        .sort(),
    ).toEqual(["codeActionProvider", "completionProvider", "executeCommandProvider"]);
    expect(await nvim.lua("return #vim.lsp.get_clients()")).toBe(1);
    await nvim.lua("require('zigtidy').setup({ code_actions = false, timeout_ms = 20000 })");
    await expect.poll(() => nvim.lua("return #vim.lsp.get_clients()")).toBe(0);
  });
});
