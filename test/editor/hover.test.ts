import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { expectFloat, floats } from "../support/floats";
import { isRunning } from "../support/processes";
import { project } from "../support/project";
import { code, file, lines } from "../support/text";
import { IS_WINDOWS, STD, ZIG } from "../support/toolchain";

const MAIN = code`
  const std = @import("std");
  const lib = @import("lib.zig");
  const text = "é日本🙂" ++ lib.Point;
  const List = std.ArrayList(u8);
`;
const LIB = "/// A place.\npub const Point = extern struct { x: u8, y: u64 };\n";
const ON_POINT = "3G$b";

const groupsAtCursor = (nvim) =>
  nvim.lua(`
    local found = vim.inspect_pos()
    local groups = vim.tbl_map(function(mark) return mark.opts.hl_group end, found.extmarks)
    return vim.list_extend(groups, vim.tbl_map(function(capture) return "@" .. capture.capture end, found.treesitter))`);

inEachNeovim((start, version) => {
  const open = (options = "hover = { layout = false }", how = {}) =>
    start({
      files: { "main.zig": MAIN, "lib.zig": LIB },
      args: ["main.zig"],
      setup: `{ keymaps = { hover = "K" }, ${options} }`,
      ...how,
    });

  describe("the float", () => {
    test("shows docs, highlighted code and the place, after non-ASCII text", async () => {
      const nvim = await open();
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /Point/);
      const column = (await nvim.call("wincol")) - 1;
      expect((await nvim.screen()).slice(3, 11).map((row) => row.slice(column).trimEnd())).toEqual([
        "A place.",
        "",
        "pub const Point = extern struct {",
        "    x: u8,",
        "    y: u64,",
        "}",
        "",
        "lib.zig:2",
      ]);
      await nvim.type("K/struct<CR>");
      expect(await groupsAtCursor(nvim)).toContain("@keyword");
    });

    test("a second call enters it, a third leaves it, and q closes it", async () => {
      const nvim = await open();
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /Point/);
      await nvim.type("Kj");
      expect(await nvim.call("win_gettype")).toBe("popup");
      await nvim.type(":ZigHover<CR>");
      expect([await nvim.call("win_gettype"), (await floats(nvim)).length]).toEqual(["", 1]);
      await nvim.type("Kq");
      expect([await nvim.call("bufname"), await floats(nvim)]).toEqual(["main.zig", []]);
    });

    test.each(["h", "i", "x", ":enew<CR>", ":split<CR>"])("closes on %s", async (keys) => {
      const nvim = await open();
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /Point/);
      await nvim.type(keys);
      await expect.poll(() => floats(nvim)).toEqual([]);
    });

    test("a reply for a place that the cursor has left is dropped", async () => {
      const nvim = await open();
      await nvim.type(ON_POINT);
      await nvim.lua("require('zigtidy').hover() vim.cmd('normal! gg')");
      await nvim.settle();
      await nvim.settle();
      expect(await floats(nvim)).toEqual([]);
    });

    const LONG_DOCS = Array.from(
      { length: 40 },
      (_, index) => `/// Words and more words, number ${index + 1}.\n`,
    ).join("");
    const onScreen = async (nvim) => (await nvim.screen()).join("\n");

    test("fits the screen, and a narrow split does not squeeze it", async () => {
      const nvim = await open(undefined, { files: { "main.zig": `${LONG_DOCS}const x = 1;` } });
      await nvim.type(":20vsplit<CR>GwK");
      await expectFloat(nvim, /const x/);
      const { width, height } = await nvim.eval("nvim_win_get_config(win_getid(winnr('$')))");
      expect([width, height]).toEqual([
        "Words and more words, number 40.".length,
        (await nvim.call("winline")) - 1,
      ]);
    });

    test("long docs give way to the declaration, and are all there inside", async () => {
      const text = `const y = far(1);${"\n".repeat(30)}${LONG_DOCS}fn far(only: u8) u8 {}`;
      const nvim = await open(undefined, { files: { "main.zig": text } });
      await nvim.type("ffK");
      await expectFloat(nvim, /number 40/);
      const outside =
        /number 1\.\n(.*number \d+\.\n){16}.*… 23 more lines\n\n.*fn far\(only: u8\) u8\n\n.*main.zig:71/;
      expect(await onScreen(nvim)).toMatch(outside);
      await nvim.type("K30G");
      expect(await onScreen(nvim)).toMatch(/number 30\./);
      expect(await onScreen(nvim)).not.toContain("more lines");
      await nvim.type("K");
      expect(await onScreen(nvim)).toMatch(outside);
    });

    test("Markdown is rendered, and code in docs is highlighted", async () => {
      const docs = "/// Is **bold** and `raw`.\n/// ```\n/// try go(a * b * c);\n/// ```\n";
      const nvim = await open(undefined, {
        files: { "main.zig": `const y = x;${"\n".repeat(30)}${docs}const x = 1;` },
      });
      await nvim.type("fxK");
      await expectFloat(nvim, /bold/);
      await expect.poll(() => onScreen(nvim)).toMatch(/Is bold and raw\.\s+try go\(a \* b \* c\);/);
      await nvim.type("K/try<CR>");
      expect(await groupsAtCursor(nvim)).toContain("@keyword");
    });

    test.each([
      ["no Markdown parser", "vim.opt.runtimepath = { vim.env.PLUGIN_ROOT, vim.env.VIMRUNTIME }"],
      ["syntax off", "vim.cmd('syntax off')"],
    ])("opens in a Neovim with %s", async (_, init) => {
      const nvim = await open(undefined, { init });
      await nvim.type(`${ON_POINT}K`);
      await expect.poll(() => onScreen(nvim)).toMatch(/A place\.[\s\S]*y: u64,[\s\S]*lib.zig:2/);
      expect(await nvim.messages()).toBe("");
    });

    test("opens in a window of one line, and with a border from a wrapper", async () => {
      const init = `
        local open = vim.lsp.util.open_floating_preview
        vim.lsp.util.open_floating_preview = function(lines, syntax, how)
          return open(lines, syntax, vim.tbl_extend("keep", how, { border = "double" }))
        end`;
      const nvim = await open(undefined, { init });
      await nvim.type(`${ON_POINT}K`);
      await expect.poll(() => onScreen(nvim)).toMatch(/║A place\. +║/);
      await nvim.type(":1split<CR>K");
      await expect.poll(() => onScreen(nvim)).toMatch(/A place\.[^║]*y: u64/);
    });

    test.skipIf(version === "0.10")("respects 'winborder'", async () => {
      const nvim = await open();
      await nvim.type(`:set winborder=double<CR>${ON_POINT}K`);
      await expect.poll(async () => (await nvim.screen()).join("\n")).toMatch(/║A place\. +║/);
    });

    test("says in one line when there is nothing to show", async () => {
      const nvim = await open();
      await nvim.type("$K");
      await nvim.expectMessage(/^zigtidy: nothing to show here$/);
    });

    test("leaves K alone unless asked", async () => {
      const nvim = await open(undefined, { setup: "{ code_actions = false }" });
      await nvim.settle();
      expect(await nvim.call("maparg", "K", "n")).toBe("");
    });
  });

  describe("get_hover()", () => {
    const get = (nvim, row, word) =>
      nvim.lua(
        "local row, word = ... return require('zigtidy').get_hover(0, row, vim.fn.getline(row):find(word) - 1)",
        row,
        word,
      );

    test("reaches std", async () => {
      const nvim = await open();
      // It does not wait long for `zig env`, which takes a second under Wine.
      await expect.poll(() => get(nvim, 4, "ArrayList")).not.toBeNull();
      const hover = await get(nvim, 4, "ArrayList");
      expect(hover.definition.path).toBe(join(STD, "std.zig"));
      expect(hover.lines).toContain("pub fn ArrayList(comptime T: type) type");
    });

    test("prefers an unsaved buffer to the disk, and reads a changed file again", async () => {
      const nvim = await open();
      expect((await get(nvim, 3, "Point")).definition).toEqual({ path: nvim.path("lib.zig"), row: 2 });
      nvim.write("lib.zig", `\n${LIB}`);
      expect((await get(nvim, 3, "Point")).definition.row).toBe(3);
      await nvim.type(":edit lib.zig<CR>yyP:buffer main.zig<CR>");
      expect((await get(nvim, 3, "Point")).definition.row).toBe(4);
      await nvim.command("bwipeout! lib.zig");
      expect((await get(nvim, 3, "Point")).definition.row).toBe(3);
    });

    test("works without zig, but for std", async () => {
      const nvim = await open("zig = 'no-such-zig'");
      expect(await get(nvim, 4, "ArrayList")).toBeNull();
      expect((await get(nvim, 3, "Point")).lines).toContain("A place.");
    });
  });

  describe.skipIf(IS_WINDOWS)("figures", () => {
    /** A `zig` that logs its process and first argument, then runs `body`. */
    function fakeZig(body) {
      const folder = project();
      const path = folder.write(
        "zig",
        `#!/bin/sh\necho "$$ $1" >> "$0.log"\n${body}\nexec "$REAL_ZIG" "$@"\n`,
        { mode: 0o755 },
      );
      const calls = () =>
        existsSync(`${path}.log`) ? readFileSync(`${path}.log`, "utf8").trim().split("\n") : [];
      const probes = () =>
        calls()
          .filter((call) => call.endsWith("build-obj"))
          .map((call) => Number.parseInt(call, 10));
      return {
        probes,
        calls,
        option: "zig = vim.env.FAKE_ZIG",
        how: { env: { FAKE_ZIG: path, REAL_ZIG: ZIG, TMPDIR: folder.root } },
        folder,
      };
    }

    test("come in place, for unsaved text, and are cached until an import changes", async () => {
      const { probes, option, how } = fakeZig("");
      const nvim = await open(option, how);
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(
        nvim,
        /y: u64, \/\/ offset 8, size 8\n[\s\S]*\nsize 16, align 8, padding 7 \(\w+-\w+-\w+, Debug\)/,
      );
      await nvim.type("hlK");
      await nvim.settle();
      await expectFloat(nvim, /size 16/);
      expect(probes()).toHaveLength(1);

      nvim.write("lib.zig", LIB.replace("u64", "u32"));
      await nvim.type(`gg<Ignore>${ON_POINT}hK`);
      await nvim.type("lK");
      await expectFloat(nvim, /size 8, align 4, padding 3/);
      await nvim.type("Govar v: [3]lib.Point = undefined;<Esc>0wK");
      await expectFloat(nvim, /size 24, align 4/);
      expect(readdirSync(nvim.root).sort()).toEqual(["lib.zig", "main.zig"]);
    });

    test("hover.layout = false starts no compiler", async () => {
      const { calls, option, how } = fakeZig("");
      const nvim = await open(`${option}, hover = { layout = false }`, how);
      await nvim.type("4G$F.lK");
      await expectFloat(nvim, /pub fn ArrayList/);
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /Point/);
      await nvim.type(":quit<CR>");
      await nvim.exited;
      expect(calls().map((call) => call.replace(/^\d+ /, ""))).toEqual(["env", "build-exe"]);
    });

    test("a zig that hangs holds up neither hover nor saving, and is stopped with the float and with Neovim", async () => {
      const { probes, calls, option, how, folder } = fakeZig("sleep 600");
      const nvim = await open(`${option}, organize_on_save = true`, how);
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /Point/);
      await expect.poll(probes).toHaveLength(1);
      await nvim.command("silent write");
      expect(nvim.read("main.zig")).toContain(lines('const std = @import("std");', "", file("lib")));
      await expect.poll(() => isRunning(probes()[0])).toBe(false);

      await nvim.type("G0wK");
      await expect.poll(probes).toHaveLength(2);
      await nvim.input(":qall<CR>");
      await nvim.exited;
      await expect
        .poll(() =>
          calls()
            .map((call) => Number.parseInt(call, 10))
            .filter(isRunning),
        )
        .toEqual([]);
      expect(
        readdirSync(folder.root, { recursive: true }).filter((name) => name.includes("zigtidy")),
      ).toEqual([]);
    });

    test(":checkhealth gives the reason when there are none", async () => {
      const nvim = await open("", { files: { "main.zig": 'const S = struct { a: @import("absent").T };' } });
      await nvim.type("wK");
      await expectFloat(nvim, /struct/);
      await expect
        .poll(() => nvim.lua("return vim.inspect(require('zigtidy.request').wait('health'))"))
        .toContain("without sizes");
      expect(await nvim.health()).toMatch(/without sizes: .*main.zig:1:\d+: error: no module named 'absent'/);
    });
  });
});
