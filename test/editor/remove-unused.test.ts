import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const [a, b, c, std] = [file("a"), file("b"), file("c"), pkg("std")];
const USES = "pub const all = .{ a, b, c };";

inEachNeovim((start) => {
  const open = (text, setup = "{}", files = {}) =>
    start({ files: { "x.zig": text, ...files }, args: ["x.zig"], setup });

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
});
