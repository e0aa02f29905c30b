import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { random } from "../support/random";
import { file, lines, pkg } from "../support/text";
import { IS_WINDOWS } from "../support/toolchain";

const BODY = ["", "fn f() void {", "    g();", "}"];
const MESSY = lines(file("b"), file("a"), pkg("std"), ...BODY);
const TIDY = lines(pkg("std"), "", file("a"), file("b"), ...BODY);

inEachNeovim((start) => {
  const open = (text = MESSY, how = {}) =>
    start({
      setup: "{ organize_on_save = true }",
      args: ["x.zig"],
      ...how,
      files: { "x.zig": text, ...how.files },
    });

  test("with autosave, undo and redo go all the way", async () => {
    const nvim = await open(TIDY, { init: "vim.cmd('autocmd TextChanged * ++nested silent update')" });
    const swapped = lines(pkg("std"), "", file("b"), file("a"), ...BODY);
    const expectAfter = async (keys, text) => {
      await nvim.input(keys);
      await expect
        .poll(async () => [await nvim.eval("&modified"), await nvim.text(), nvim.read("x.zig")])
        .toEqual([0, text, text]);
    };
    await nvim.input(":3move 4<CR>");
    await expect.poll(() => nvim.eval("[changenr(), &modified]")).toEqual([2, 0]);
    await expectAfter("u", swapped);
    await expectAfter("u", TIDY);
    await expectAfter("<C-r>", swapped);
    await expectAfter("<C-r>", TIDY);
    await expectAfter("u", swapped);
    await expectAfter(":$put _<CR>", `${TIDY}\n`);
  });

  describe("a save after an undo", () => {
    const NOTED = "// note\n";
    test.each([
      ["of a slip organizes", "Gxu", TIDY],
      ["of a slip after a change organizes", "Go// note<Esc>ggxu", TIDY + NOTED],
      ["of many slips organizes", "Gxu".repeat(300), TIDY],
      ["past a write does not", "Go// note<Esc>:noautocmd write<CR>u", MESSY],
      ["past a write, and then of a slip, does not", "Go// note<Esc>:noautocmd write<CR>uGxu", MESSY],
      ["past our own edit does not", ":ZigOrganizeImports<CR>u", MESSY],
      ["past the edit of a save does not", ":write<CR>u", MESSY],
      ["and a new change organizes", ":write<CR>uGo// note<Esc>ggxu", TIDY + NOTED],
    ])("%s", async (_, keys, expected) => {
      const nvim = await open();
      await nvim.feed(`${keys}:write<CR>`);
      expect(nvim.read("x.zig")).toBe(expected);
    });

    test("says nothing of a half-typed state that was written before", async () => {
      const nvim = await open(TIDY);
      await nvim.feed("Go{<Esc>o}<Esc>:silent write<CR>u:messages clear<CR>:silent write<CR>");
      await nvim.settle();
      expect([nvim.read("x.zig"), await nvim.messages()]).toEqual([`${TIDY}{\n`, ""]);
    });
  });

  test.each([
    ["quickfix list", "vimgrep", "cdo"],
    ["location list", "lvimgrep", "ldo"],
  ])("the entries of a %s follow their line through a save after each", async (_, grep, each) => {
    const names = random(3).shuffle(Array.from({ length: 12 }, (_, index) => `m${index}`));
    const text = lines(...names.map((name) => `const ${name} = @import("old/${name}.zig");`));
    const nvim = await open(text, { files: { "y.zig": text } });
    await nvim.command(`silent ${grep} /old/ x.zig y.zig`);
    await nvim.command(`silent ${each} s/old/new/ | update`);
    const wanted = lines(...names.toSorted().map((name) => `const ${name} = @import("new/${name}.zig");`));
    expect([nvim.read("x.zig"), nvim.read("y.zig")]).toEqual([wanted, wanted]);
  });

  test("extmarks, the jumplist and the marks of the last change and insertion follow their line", async () => {
    const nvim = await open();
    await nvim.type("1GA // mine<Esc>G");
    await nvim.lua("vim.api.nvim_buf_set_extmark(0, vim.api.nvim_create_namespace('t'), 2, 6, {})");
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.eval(`[line("'."), line("'^"), getjumplist()[0][-1].lnum]`)).toEqual([4, 4, 4]);
    expect(await nvim.eval("nvim_buf_get_extmarks(0, nvim_create_namespace('t'), 0, -1, {})")).toEqual([
      [1, 0, 6],
    ]);
  });

  test("lines in a closed fold move one by one, and no register changes", async () => {
    const nvim = await open(MESSY.replace("\n", "\n\n\n"), { init: "vim.o.foldmethod = 'manual'" });
    await nvim.type("Gyy:1,5fold<CR>");
    await nvim.command("silent write");
    expect([nvim.read("x.zig"), await nvim.eval('[@", @1, &foldenable]')]).toEqual([TIDY, ["}\n", "", 1]]);
  });

  test("a long shuffle keeps bytes that are not UTF-8, marks and one undo step", async () => {
    const sorted = Array.from({ length: 3000 }, (_, index) => `${file(`m${1000 + index}`)} // \xe9\0\xff`);
    const shuffled = random(1).shuffle([...sorted]);
    const nvim = await open(Buffer.from(lines(...shuffled), "latin1"), { init: "vim.o.binary = true" });
    await nvim.type("7Gma");
    await nvim.command("silent write");
    expect(nvim.read("x.zig", "latin1") === lines(...sorted)).toBe(true);
    expect(await nvim.eval(`[line("'a"), line("."), changenr()]`)).toEqual([
      ...Array(2).fill(sorted.indexOf(shuffled[6]) + 1),
      1,
    ]);
  });

  test.each([
    ["an excluded file", "", { "zigtidy.json": '{ "exclude": ["x.zig"] }' }],
    ["a generated file", "// Code generated by a tool. DO NOT EDIT.\n\n", {}],
  ])("%s is organized by the command alone", async (_, header, files) => {
    const nvim = await open(header + MESSY, { files });
    await nvim.command("silent write");
    expect(nvim.read("x.zig")).toBe(header + MESSY);
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.text()).toBe(header + TIDY);
  });

  test("typing goes on where it was after a save in Insert mode", async () => {
    const nvim = await open();
    await nvim.input("A // mi<Cmd>silent write<CR>ne<Esc>");
    await expect.poll(nvim.text).toBe(TIDY.replace(file("b"), `${file("b")} // mine`));
  });

  test("a save under an open completion menu moves nothing, as Neovim would then lose lines", async () => {
    const nvim = await open(MESSY, { init: "vim.o.completeopt = 'menuone,noselect'" });
    await nvim.input("6GAvo<C-n><Cmd>silent write<CR><C-n><C-y><Esc>");
    await expect.poll(nvim.text).toBe(MESSY.replace("g();", "g();void"));
    expect(nvim.read("x.zig")).toBe(MESSY.replace("g();", "g();vo"));
  });

  describe("only a whole buffer that goes to its own file is organized", () => {
    test.each(["write copy.zig", "1,3write part.zig", "write >> y.zig", "write !cat"])(
      "not by :%s",
      async (command) => {
        const nvim = await open(MESSY, { files: { "y.zig": "" } });
        await nvim.command(`silent ${command}`);
        expect(await nvim.text()).toBe(MESSY);
      },
    );

    test.each([
      ["saveas new.zig", "new.zig"],
      ["write ./x.zig", "x.zig"],
      ["enew | 0read x.zig | $delete | write new.zig", "new.zig"],
      ...(IS_WINDOWS ? [] : [["edit link.zig | write", "x.zig"]]),
    ])("by :%s", async (command, name) => {
      const nvim = await open(MESSY, {
        args: command.includes("link") ? [] : ["x.zig"],
        init: "vim.o.fileformats, vim.o.fileformat = 'unix', 'unix'",
      });
      if (command.includes("link")) symlinkSync("x.zig", nvim.path("link.zig"));
      for (const part of command.split(" | ")) await nvim.command(`silent ${part}`);
      expect(nvim.read(name)).toBe(TIDY);
    });

    test("not a buffer that a plugin writes elsewhere, by the range that a write marks", async () => {
      const nvim = await open();
      await nvim.command(
        `autocmd BufWriteCmd staged://* doautocmd BufWritePre | silent '[,']write! staged.zig`,
      );
      await nvim.command("silent file staged:///x.zig | silent write");
      expect([await nvim.text(), nvim.read("staged.zig")]).toEqual([MESSY, MESSY]);
    });

    test("and later handlers find '[ and '] around the whole of it", async () => {
      const nvim = await open();
      await nvim.command(`autocmd BufWritePre * let g:range = [line("'["), line("']")]`);
      await nvim.command("silent write");
      expect([nvim.read("x.zig"), await nvim.eval("g:range")]).toEqual([TIDY, [1, 8]]);
    });
  });
});
