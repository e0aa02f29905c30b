import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { expectFloat } from "../support/floats";
import { code } from "../support/text";

const MAIN = code`
  const builtin = @import("builtin");
  const os = builtin.os.tag;
  /// Halves it.
  fn half(n: u7) error{Odd}!u7 {
      return @divExact(n, 2);
  }
  test half {
  ${"    _ = try half(84);\n".repeat(45)}}
`;

inEachNeovim((start) => {
  const open = () =>
    start({
      files: { "main.zig": MAIN },
      args: ["main.zig"],
      setup: `{ keymaps = { hover = "K" }, hover = { layout = false } }`,
    });

  test.each([
    ["a keyword", "5G^", /^Leaves the function/],
    ["a primitive", "4Gfu", /u7 \/\/ 0 to 127/],
    ["a builtin and its result", "5Gf@", /@divExact\(numerator: T, denominator: T\) T\n\/\/ returns u7/],
    ["the target", "2G$b", /tag: Tag\n\/\/ = \.\w+\n.* on \w+-\w+-\w+$/s],
  ])("the float shows %s", async (_, keys, pattern) => {
    const nvim = await open();
    await nvim.type(`${keys}K`);
    await expectFloat(nvim, pattern);
  });

  test("a long doctest leaves the signature in view", async () => {
    const nvim = await open();
    await nvim.type("4GwK");
    await expectFloat(nvim, /test half/);
    await expect
      .poll(async () => (await nvim.screen()).slice(4).join("\n"))
      .toMatch(/Halves it\..*half\(84\).*fn half\(n: u7\) error\{Odd\}!u7.*main\.zig:4/s);
  });

  test("get_hover() gives a word of the language its own place", async () => {
    const nvim = await open();
    await expect
      .poll(() => nvim.lua(`return require("zigtidy").get_hover(0, 4, vim.fn.getline(4):find("u7"))`))
      .toEqual({
        lines: ["An unsigned integer of 7 bits.", "", "```zig", "u7 // 0 to 127", "```"],
        definition: { path: expect.stringMatching(/main\.zig$/), row: 4 },
      });
  });
});
