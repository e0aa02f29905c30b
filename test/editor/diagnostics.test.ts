import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const [a, b, c, std] = [file("a"), file("b"), file("c"), pkg("std")];
const USES = "pub const all = .{ a, b, c };";

inEachNeovim((start) => {
  const open = (text, setup = "{}", files = {}) =>
    start({ files: { "x.zig": text, ...files }, args: ["x.zig"], setup });

  const hints = (nvim) =>
    nvim.lua(
      "return vim.tbl_map(function(d) return d.lnum + 1 .. ' ' .. d.severity .. ' ' .. d.message end, vim.diagnostic.get(0))",
    );

  test("mark the line out of place, follow edits and setup(), and clear on organizing", async () => {
    const nvim = await open(lines(c, a, b, "", USES));
    await nvim.settle();
    expect(await hints(nvim)).toEqual([]);
    await nvim.lua("require('zigtidy').setup({ diagnostics = { order = true }, timeout_ms = 20000 })");
    await expect.poll(() => hints(nvim)).toEqual(["1 4 c is out of order"]);
    await nvim.type(`3Go${std}<Esc>`);
    await expect.poll(() => hints(nvim)).toEqual(["1 4 c is out of order", "4 4 std is out of order"]);
    await nvim.command("ZigOrganizeImports");
    await expect.poll(() => hints(nvim)).toEqual([]);
    await nvim.type("u");
    await expect.poll(() => hints(nvim)).toHaveLength(2);
    await nvim.lua("require('zigtidy').setup({ timeout_ms = 20000 })");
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
