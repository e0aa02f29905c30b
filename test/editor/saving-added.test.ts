import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const [a, b, c, m, z] = ["a", "b", "c", "m", "z"].map(file);
const withBody = (...imports) => lines(...imports, "", "fn f() void {}");
const MESSY = withBody(z, a, m);
/** Keys that type a line above all others. */
const typing = (line) => `ggO${line}<Esc>`;
const WRITE = ":silent write!<CR>";

inEachNeovim((start) => {
  const open = (how = {}) =>
    start({ setup: '{ organize_on_save = "added" }', args: ["x.zig"], files: { "x.zig": MESSY }, ...how });

  test.each([
    ["moves nothing with no new import", "", MESSY],
    ["places a new import alone", typing(b), withBody(z, a, b, m)],
    ["leaves one that an earlier save has placed", `${typing(b)}${WRITE}:3move 0<CR>`, withBody(b, z, a, m)],
    [
      "leaves one that was written unplaced",
      `${typing(b)}${WRITE}u${WRITE}${typing(c)}`,
      withBody(b, c, z, a, m),
    ],
    [
      "places one that was written only to a copy",
      `${typing(b)}:silent write y.zig<CR>`,
      withBody(z, a, b, m),
    ],
    ["places one after a slip", `${typing(b)}Gxu`, withBody(z, a, b, m)],
    ["leaves one that was deleted and brought back", "ggddGkP", lines(a, m, z, "", "fn f() void {}")],
  ])("a save %s", async (_, keys, expected) => {
    const nvim = await open();
    await nvim.feed(keys + WRITE);
    expect(nvim.read("x.zig")).toBe(expected);
  });

  test("a function may choose it", async () => {
    const nvim = await open({ setup: '{ organize_on_save = function() return "added" end }' });
    await nvim.feed(typing(b) + WRITE);
    expect(nvim.read("x.zig")).toBe(withBody(z, a, b, m));
  });

  test("what :ZigAddImport has placed stays", async () => {
    const nvim = await open({ files: { "x.zig": MESSY, "b.zig": "pub const x = 1;\n" } });
    await nvim.lua("vim.ui.select = function(items, _, choose) choose(items[1], 1) end");
    await nvim.command("ZigAddImport b");
    await expect.poll(nvim.text).toBe(withBody(z, a, b, m));
    await nvim.feed(WRITE);
    expect(nvim.read("x.zig")).toBe(withBody(z, a, b, m));
  });

  test("all the imports of a new file are new", async () => {
    const nvim = await open({
      args: ["new.zig"],
      init: "vim.o.fileformats, vim.o.fileformat = 'unix', 'unix'",
    });
    await nvim.feed(`i${z}<CR>${a}<CR>${pkg("std")}<Esc>${WRITE}`);
    expect(nvim.read("new.zig")).toBe(lines(pkg("std"), "", a, z));
  });

  test("those of a file that gets a new name are not", async () => {
    const nvim = await open();
    await nvim.feed(`${typing(b)}:silent saveas y.zig<CR>`);
    expect(nvim.read("y.zig")).toBe(withBody(z, a, b, m));
  });

  test.each([
    ["changed", (nvim) => nvim.write("x.zig", withBody(b))],
    ["deleted", (nvim) => rmSync(nvim.path("x.zig"))],
  ])("a file that was %s on disk is no guide", async (_, change) => {
    const nvim = await open();
    await nvim.eval("0");
    change(nvim);
    await nvim.feed(typing(b) + WRITE);
    expect(nvim.read("x.zig")).toBe(withBody(z, a, b, m));
  });

  test.each(["edit!", "checktime"])("the imports that :%s brings are not new", async (reload) => {
    const nvim = await open();
    await nvim.settle();
    // Of the same size, so that only the reload tells the host's copy from the buffer.
    await nvim.command("call delete('x.zig')");
    nvim.write("x.zig", withBody(c, z, a));
    await nvim.lua("vim.uv.fs_utime('x.zig', 1, 1)");
    await nvim.command(`silent ${reload} | call append(0, '${b}') | silent write!`);
    expect(nvim.read("x.zig")).toBe(withBody(c, z, a, b));
  });

  test("a host that has replaced another goes by the disk", async () => {
    const nvim = await open();
    await nvim.feed(typing(b));
    await nvim.lua("require('zigtidy.host').stop()");
    await nvim.feed(WRITE);
    expect(nvim.read("x.zig")).toBe(withBody(z, a, b, m));
  });

  test("with autosave, undo and redo go all the way", async () => {
    const nvim = await open({ init: "vim.cmd('autocmd TextChanged * ++nested silent update')" });
    for (const [keys, text] of [
      [`:call append(0, '${b}')<CR>`, withBody(z, a, b, m)],
      ["u", withBody(b, z, a, m)],
      ["u", MESSY],
      ["<C-r>", withBody(b, z, a, m)],
      ["<C-r>", withBody(z, a, b, m)],
    ]) {
      await nvim.input(keys);
      await expect.poll(async () => [await nvim.text(), nvim.read("x.zig")]).toEqual([text, text]);
    }
  });
});
