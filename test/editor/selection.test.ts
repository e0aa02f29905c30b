import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";

const TEXT = 'fn f() void {\n    g("é", "日本");\n}\n';

inEachNeovim((start) => {
  async function selected(keys, init = "") {
    const setup = "{ keymaps = { select_expand = '+', select_shrink = '-' } }";
    const nvim = await start({ files: { "x.zig": TEXT }, args: ["x.zig"], setup, init });
    await nvim.input(`2Gf日${keys}:let g:done = 1<CR>`);
    await expect.poll(() => nvim.eval("exists('g:done')")).toBe(1);
    return nvim.call("getreg", '"');
  }

  test.each([
    ["+y", "日本"],
    ["++y", '"日本"'],
    ["3+y", 'g("é", "日本")'],
    ["+4+y", '{\n    g("é", "日本");\n}'],
    ["99+y", TEXT.trimEnd()],
    ["4+-y", 'g("é", "日本")'],
    ["4+2-y", '"日本"'],
    ["++--yl", "日"],
    ["vFé+y", 'g("é", "日本")'],
    ["V+y", '{\n    g("é", "日本");\n}'],
    ["vl-y", "日本"],
  ])("%s", async (keys, expected) => expect(await selected(keys)).toBe(expected));

  test("with selection=exclusive", async () => {
    expect(await selected("+++-y", "vim.o.selection = 'exclusive'")).toBe('"日本"');
  });
});
