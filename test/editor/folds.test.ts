import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { randomEdits } from "../support/edits";
import { code } from "../support/text";
import { IS_WINDOWS, STD } from "../support/toolchain";

const MAIN = code`
  const b = @import("b.zig");
  const a = @import("a.zig");
  const std = @import("std");

  //#region Helpers
  fn one(
      x: u8,
  ) void {
      if (x > 0) {
          a.go();
      }
  }
  //#endregion

  fn two() void {
      b.go();
  }

  test "three" {
      two();
  }
`;

const levels = (nvim) => nvim.eval("map(range(1, line('$')), 'foldlevel(v:val)')");
/** The first line of each closed fold that shows. */
const closed = (nvim) =>
  nvim.eval("map(filter(range(1, line('$')), 'foldclosed(v:val) == v:val'), 'trim(getline(v:val))')");
const isSettled = (nvim) =>
  nvim.lua(
    "local known = require('zigtidy.folds').of[vim.fn.bufnr()] return known and not known.first and vim.b.zigtidy_shown and vim.wo.foldmethod == 'expr'",
  );
const settle = (nvim) => expect.poll(() => isSettled(nvim)).toBe(true);
const options = (nvim) => nvim.eval("[&foldmethod, &foldexpr, &foldtext, &foldlevel]");
const UNTOUCHED = ["manual", "0", "foldtext()", 0];

inEachNeovim((start) => {
  const launch = (how = {}) =>
    start({ files: { "x.zig": MAIN, "y.txt": "text" }, args: ["x.zig"], setup: "{}", ...how });
  async function open(how = {}) {
    const nvim = await launch(how);
    await settle(nvim);
    return nvim;
  }

  test("a Zig buffer gets folds, all open, with no setup()", async () => {
    const nvim = await open({ setup: undefined });
    expect((await levels(nvim)).join("")).toBe("111012223332101110111");
    expect(await closed(nvim)).toEqual([]);
  });

  test("so does a long one, with its first levels, but not one past the limit", async () => {
    const files = {
      "x.zig": MAIN + "\nvar a = 1;".repeat(1000),
      "huge.zig": MAIN + "\nvar a = 1;".repeat(50_000),
    };
    const nvim = await open({ files, setup: "{ fold = { close_on_open = { 'test' } } }" });
    expect([await nvim.call("foldlevel", 10), await closed(nvim)]).toEqual([3, ['test "three" {']]);
    await nvim.command("silent edit huge.zig");
    expect(await nvim.lua("return #require('zigtidy').get_folds(0)")).toBe(6);
    expect(await options(nvim)).toEqual(UNTOUCHED);
  });

  test("so does a .zon buffer", async () => {
    const nvim = await open({ files: { "x.zon": ".{\n    .a = 1,\n}\n" }, args: ["x.zon"] });
    expect(await levels(nvim)).toEqual([1, 1, 1]);
  });

  test("get_folds() gives LSP's shape and kinds", async () => {
    expect(await (await launch()).lua("return require('zigtidy').get_folds(0)")).toEqual([
      { startLine: 0, endLine: 2, kind: "imports" },
      { startLine: 4, endLine: 12, kind: "region" },
      { startLine: 5, endLine: 11 },
      { startLine: 8, endLine: 10 },
      { startLine: 14, endLine: 16 },
      { startLine: 18, endLine: 20 },
    ]);
  });

  test("folds close and open by kind, and show what they hold", async () => {
    const nvim = await launch({ init: "vim.opt.fillchars = { fold = ' ' }" });
    await nvim.command(
      "ZigFoldClose region | ZigFoldClose function | ZigFoldClose function | ZigFoldClose imports",
    );
    const rest = ["", "fn two() void ... 3 lines", "", 'test "three" {'];
    expect((await nvim.screen()).slice(0, 7)).toEqual([
      "3 imports: b, a, std",
      "",
      "Helpers ... 9 lines",
      ...rest,
    ]);
    await nvim.command("ZigFoldOpen region");
    expect((await nvim.screen()).slice(2, 5)).toEqual([
      "//#region Helpers",
      "fn one(x: u8) void ... 7 lines",
      "//#endregion",
    ]);
    await nvim.type(":ZigFoldClose all<CR>");
    await nvim.expectMessage("it takes imports, comment, region, test, function");
    expect(await nvim.call("getcompletion", "ZigFoldOpen re", "cmdline")).toEqual(["region"]);
  });

  describe("window options", () => {
    test.each([
      ["vim.o.foldmethod = 'marker'", "marker"],
      ["vim.o.foldmethod = 'manual'", "manual"],
      ["vim.cmd('autocmd FileType zig setlocal foldmethod=indent')", "indent"],
      ["require('zigtidy').setup({ fold = { enable = false } })", "manual"],
    ])("are left alone after %s", async (init, method) => {
      const nvim = await launch({ init, setup: undefined });
      await nvim.settle();
      expect(await options(nvim)).toEqual([method, ...UNTOUCHED.slice(1)]);
    });

    test("a modeline's method wins", async () => {
      const nvim = await launch({
        files: { "x.zig": `${MAIN}\n// vim: foldmethod=marker\n` },
        init: "vim.o.modeline = true",
      });
      await nvim.settle();
      expect(await options(nvim)).toEqual(["marker", ...UNTOUCHED.slice(1)]);
    });

    test.each([
      "edit y.txt",
      "split y.txt",
      "tabnew",
      "set filetype=text",
      "lua require('zigtidy').setup({ fold = { enable = false } })",
    ])("are gone after :%s", async (command) => {
      const nvim = await open();
      await nvim.command(command);
      expect(await options(nvim)).toEqual(UNTOUCHED);
      expect(Math.max(...(await levels(nvim)))).toBe(0);
    });

    test.each([
      "set filetype=text | set filetype=zig",
      "edit y.txt | buffer x.zig",
      "bdelete | edit x.zig",
      "edit y.zig | 0read x.zig",
    ])("come back after :%s", async (command) => {
      const nvim = await open();
      await nvim.command(`silent ${command}`);
      await expect.poll(() => nvim.call("foldlevel", 10)).toBe(3);
    });

    test("foldexpr() works when set by hand, and makes no request", async () => {
      const nvim = await launch({ setup: "{ fold = { enable = false } }" });
      await nvim.command("setlocal foldmethod=expr foldexpr=v:lua.require'zigtidy'.foldexpr()");
      await expect.poll(() => nvim.call("foldlevel", 10)).toBe(3);
      const calls =
        "local n = 0 vim.rpcnotify = function() n = n + 1 end vim.rpcrequest = vim.rpcnotify vim.cmd('normal! ddzx') return n";
      expect(await nvim.lua(calls)).toBe(0);
    });
  });

  describe("closed folds stay closed, and open ones open", () => {
    const EXPECTED = [expect.stringContaining("@import"), "if (x > 0) {", 'test "three" {'];
    test.each([
      ["typing", "16Gomore();<CR>if (y) {<CR>"],
      ["half-written code", "14Gofn half(<Esc>"],
      ["typing that ends in Ctrl-C", ["14Gofn g() void {<CR>}", "<C-c>"]],
      ["deleting", "16Gdd4Gdd"],
      ["pasting", "15G4yyP"],
      ["undo and redo", ["15G4yyP", "u", "<C-r>"]],
      ["joining", "15GJJ"],
      ["organizing", ":ZigOrganizeImports<CR>"],
      ["a reload", ":silent edit!<CR>"],
      [
        "a reload of a changed file",
        [":call writefile(['', ''] + getline(1, '$'), 'x.zig')<CR>", ":silent checktime<CR>"],
      ],
      ["moving a line up past them", ":18move 4<CR>"],
      ["moving one of them", ":19,21move 13<CR>"],
      ["formatting by a filter", ":silent %!zig fmt --stdin<CR>"],
      ["a split", ":split<CR>14GO<Esc><C-w>j"],
      ["a visit elsewhere", [":edit y.txt<CR>", ":buffer x.zig<CR>"]],
    ])("across %s", async (name, steps) => {
      const nvim = await open();
      await nvim.type("1Gzc9Gzc19Gzc14G");
      for (const keys of [steps].flat()) {
        await nvim.type(keys);
        if (!/reload|organizing|visit|moving|filter/.test(name)) expect(await closed(nvim)).toEqual(EXPECTED);
      }
      await nvim.type("<Esc>");
      await settle(nvim);
      expect(await closed(nvim)).toEqual(EXPECTED);
    });
  });

  test.skipIf(IS_WINDOWS).each(["<Esc>", "<C-c>"])(
    "folds catch up if %s comes before the host has read of the typing",
    async (key) => {
      const nvim = await open();
      await nvim.settle();
      const [host] = await nvim.hosts();
      process.kill(host, "SIGSTOP");
      await nvim.lua(`
        local send = vim.rpcnotify
        vim.rpcnotify = function(channel, method, messages)
          _G.is_told = _G.is_told or messages[1].name == "changed"
          return send(channel, method, messages)
        end`);
      await nvim.type("Gofn g() void {<CR>}");
      await expect.poll(() => nvim.lua("return _G.is_told")).toBe(true);
      await nvim.type(key);
      process.kill(host, "SIGCONT");
      await settle(nvim);
      expect((await levels(nvim)).slice(-2)).toEqual([1, 1]);
    },
  );

  test("a closed fold stays closed when its first line is edited, and inside another across a reload", async () => {
    const nvim = await open();
    await nvim.type("15Gzc:silent %s/fn two/fn deux/<CR>");
    await settle(nvim);
    expect(await closed(nvim)).toEqual(["fn deux() void {"]);
    await nvim.type("zo9Gzczc:silent edit!<CR>");
    await settle(nvim);
    await nvim.type("6Gzo");
    expect(await closed(nvim)).toEqual(["if (x > 0) {"]);
  });

  test.skipIf(IS_WINDOWS).each([
    [5000, ["fn two() void {"]],
    [5001, []],
  ])("of %i lines, a filter leaves closed %j", async (length, expected) => {
    const text = MAIN + "\n".repeat(length - MAIN.split("\n").length + 1);
    const nvim = await open({ files: { "x.zig": text } });
    await nvim.type("15Gzc:silent %!cat<CR>");
    await settle(nvim);
    expect([await nvim.call("line", "$"), await closed(nvim)]).toEqual([length, expected]);
  });

  describe("in diff mode", () => {
    const files = { "x.zig": MAIN, "old.zig": MAIN.replace("two();", "one(1);") };

    test("the diff's folds have Neovim's text", async () => {
      const nvim = await open({ files });
      await nvim.command("vertical diffsplit old.zig | wincmd p");
      expect(await nvim.call("foldtextresult", 1)).toMatch(/^\+-- +13 lines: const b = /);
    });

    test.each([
      ["none", "", []],
      ["two", "9Gzc19Gzc", ["if (x > 0) {", 'test "three" {']],
      [
        "all but one, by 'foldlevel'",
        "zM5Gzo",
        ['const b = @import("b.zig");', "fn one(", "fn two() void {", 'test "three" {'],
      ],
    ])("afterwards ours are as they were, with %s closed", async (_, keys, expected) => {
      const nvim = await open({ files });
      await nvim.type(keys);
      const level = await nvim.eval("&foldlevel");
      for (const steps of [
        [":diffsplit old.zig<CR>", ":diffoff!<CR>", ":close<CR>"],
        ["<Cmd>diffthis<CR>", "<Cmd>split old.zig | diffthis | wincmd p<CR>", "zRzMzr", "<Cmd>only<CR>"],
        ["<Cmd>diffthis | diffoff<CR>"],
        [":diffsplit old.zig<CR><C-w>p", "4GO<Esc>O<Esc>", "<Cmd>diffoff! | only<CR>"],
      ]) {
        for (const step of steps) {
          await nvim.type(step);
          await nvim.settle();
        }
        await expect.poll(() => nvim.eval("[&foldmethod, w:zigtidy_diffed]")).toEqual(["expr", 0]);
        expect([await closed(nvim), await nvim.eval("&foldlevel")], String(steps)).toEqual([expected, level]);
      }
    });

    test("so is a closed fold inside another", async () => {
      const nvim = await open({ files });
      await nvim.type("9Gzczc:diffthis<CR>:diffoff<CR>");
      await expect.poll(() => closed(nvim)).toEqual(["fn one("]);
      await nvim.type("6Gzo");
      expect(await closed(nvim)).toEqual(["if (x > 0) {"]);
    });
  });

  describe("close_on_open", () => {
    const setup = "{ fold = { close_on_open = { 'imports', 'test' } } }";
    test("acts once", async () => {
      const nvim = await open({ setup });
      expect(await closed(nvim)).toHaveLength(2);
      await nvim.type("zR:edit y.txt<CR>:buffer x.zig<CR>:silent edit<CR>");
      await settle(nvim);
      expect(await closed(nvim)).toEqual([]);
    });

    test("spares the fold under the cursor", async () => {
      expect(await closed(await open({ setup, args: ["+2", "x.zig"] }))).toEqual(['test "three" {']);
    });
  });

  describe("with a fold method of the user's", () => {
    const init = "vim.o.foldmethod = 'indent' vim.o.foldlevel = 99";
    const WHY = /'foldmethod' is set to indent.*fold.enable = "always"/;

    test("close_on_open, the command and :checkhealth say why they can do nothing", async () => {
      const nvim = await launch({ init, setup: "{ fold = { close_on_open = { 'imports' } } }" });
      await nvim.expectMessage(new RegExp(`close_on_open does nothing, as ${WHY.source}`));
      await nvim.type(":messages clear<CR>:ZigFoldClose imports<CR>");
      await nvim.expectMessage(WHY);
      expect(await closed(nvim)).toEqual([]);
      expect(await nvim.health()).toMatch(WHY);
    });

    test("the command closes those of its folds that start in the same place", async () => {
      const nvim = await launch({ init: "vim.o.foldmethod = 'manual'" });
      await nvim.command("19,21fold | %foldopen | ZigFoldClose test");
      expect([await closed(nvim), await nvim.messages()]).toEqual([['test "three" {'], ""]);
    });

    test('"always" folds Zig all the same, and nothing else', async () => {
      const nvim = await open({
        init,
        setup: "{ fold = { enable = 'always', close_on_open = { 'test' } } }",
      });
      expect(await closed(nvim)).toEqual(['test "three" {']);
      expect(await nvim.health()).not.toMatch(WHY);
      await nvim.command("buffer x.zig | set filetype=text");
      expect(await options(nvim)).toEqual(["indent", "0", "foldtext()", 99]);
    });
  });

  test("an edit makes Neovim read the levels near it, and not all", async () => {
    const nvim = await open({ files: { "x.zig": MAIN + "\nvar a = 1;".repeat(1000) } });
    await nvim.lua(
      "local level = require('zigtidy.folds').level_at _G.reads = 0 vim.g.Foldexpr_zigtidy = function() _G.reads = _G.reads + 1 return level() end",
    );
    await nvim.type("16Gyyp");
    await settle(nvim);
    expect(await nvim.call("foldlevel", 18)).toBe(1);
    expect(await nvim.lua("return _G.reads")).toBeLessThan(50);
  });

  test("buffers and windows that go while their folds are on the way leave no error", async () => {
    const nvim = await open({
      setup: "{ fold = { close_on_open = { 'test' } }, diagnostics = { order = true } }",
    });
    await nvim.lua(`
      for pause = 0, 40 do
        vim.fn.writefile(vim.fn.getline(1, "$"), "brief.zig")
        vim.cmd("silent split brief.zig")
        vim.wait(pause % 20, function() return false end)
        vim.cmd(pause % 2 == 0 and "bwipeout" or "close | bdelete brief.zig")
      end`);
    await nvim.settle();
    expect([await nvim.messages(), await closed(nvim)]).toEqual(["", ['test "three" {']]);
  });

  test("a 'foldlevelstart' of the user's is respected", async () => {
    const nvim = await open({ init: "vim.o.foldlevelstart = 1" });
    expect([await nvim.eval("&foldlevel"), await closed(nvim)]).toEqual([1, ["fn one("]]);
  });

  describe("closed folds come back in another Neovim", () => {
    const setup = "{ fold = { close_on_open = { 'imports' } } }";
    const init = "vim.o.viewdir = vim.fn.getcwd() .. '/views'";
    test.each([
      ["by a session", "mksession", { args: ["-S"] }],
      ["by a view", "mkview", { args: ["x.zig", "-c", "loadview"] }],
      ["by a view in a file", "mkview mine.vim", { args: ["x.zig", "-S", "mine.vim"] }],
      [
        "by automatic views",
        "mkview",
        { init: `${init} vim.cmd('autocmd BufWinEnter *.zig silent! loadview')` },
      ],
    ])("%s", async (_, command, how) => {
      const first = await open({ init, setup });
      await first.type("zR9Gzc19Gzc14G");
      await first.command(command);
      const second = await open({ folder: first.folder, init, setup, ...how });
      await second.settle();
      expect(await closed(second)).toEqual(["if (x > 0) {", 'test "three" {']);
      expect(await second.messages()).not.toMatch(/E\d+:|zigtidy/);
    });
  });

  test.each([1, 2, 22])(
    "after random edits the folds are those of the same text freshly opened: seed %i",
    async (seed) => {
      const text = readFileSync(join(STD, "SemanticVersion.zig"), "utf8");
      const nvim = await open({
        files: { "x.zig": text },
        init: "vim.o.report = 999 vim.o.more = false vim.o.cmdheight = 4",
      });
      const folds = async () => {
        await settle(nvim);
        // Levels alone would miss two folds that have run together.
        await nvim.command("split | setlocal foldlevel=0 | silent! %foldclose!");
        const ends = await nvim.eval("map(range(1, line('$')), 'foldclosedend(v:val)')");
        await nvim.command("close");
        return [await levels(nvim), ends];
      };
      for (const [index, steps] of randomEdits(seed, 120).entries()) {
        for (const keys of steps) await nvim.feed(keys);
        if (index % 2 === 0) continue;
        const edited = await folds();
        nvim.write("fresh.zig", await nvim.text());
        await nvim.command("silent tabedit fresh.zig");
        expect(edited, `after ${index}: ${steps}`).toEqual(await folds());
        await nvim.command("bwipeout");
      }
    },
  );
});
