import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines } from "../support/text";

const [a, b] = ["a", "b"].map(file);

inEachNeovim((start) => {
  const open = (text, setup = "{}") => start({ setup, files: { "x.zig": text }, args: ["x.zig"] });

  test("imports.keep_pub holds pub declarations", async () => {
    const api = ["", `pub ${file("z")}`, `pub ${file("y")}`];
    const nvim = await open(lines(b, a, ...api), "{ imports = { keep_pub = true } }");
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.text()).toBe(lines(a, b, ...api));
  });

  test("removing a noted import takes its note, in a file with a block labelled true", async () => {
    const rest = ["", "pub const c = true: {", "    break :true a;", "};"];
    const nvim = await open(lines(a, "", "// Only for its tests.", b, ...rest));
    await nvim.command("ZigRemoveUnusedImports");
    await expect.poll(() => nvim.text()).toBe(lines(a, ...rest));
  });

  test("a file too large to scan at once is organized, and hover still reads it", async () => {
    const table = `const size = 7;\nconst table = .{\n${`    ${"0x00, ".repeat(50)}\n`.repeat(8000)}};`;
    const nvim = await open(lines(b, a, "", table), "{ timeout_ms = 60000, fold = { enable = false } }");
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.eval("getline(1, 2)")).toEqual([a, b]);
    expect(await nvim.lua("return require('zigtidy').get_hover(0, 4, 7).lines")).toContainEqual(
      expect.stringContaining("const size"),
    );
  });
});
