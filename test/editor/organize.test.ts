import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const BODY = ["", "fn f() void {", "    g();", "}"];
const MESSY = lines(file("b"), file("a"), pkg("std"), ...BODY);
const TIDY = lines(pkg("std"), "", file("a"), file("b"), ...BODY);
const ON_SAVE = "{ organize_on_save = true }";

inEachNeovim((start) => {
  const open = (text, how = {}) =>
    start({ setup: "{}", ...how, files: { "x.zig": text, ...how.files }, args: ["x.zig"] });

  describe(":ZigOrganizeImports", () => {
    test("needs no setup() and no provider, and is done when it returns", async () => {
      const nvim = await open(MESSY, { setup: undefined });
      await nvim.settle();
      await nvim.command("ZigOrganizeImports");
      expect(await nvim.text()).toBe(TIDY);
    });

    test("is one undo step of its own", async () => {
      const nvim = await open(MESSY);
      await nvim.command("call append('$', '// end') | ZigOrganizeImports | call append('$', '// more')");
      await nvim.type("uu");
      expect(await nvim.text()).toBe(`${MESSY}// end\n`);
    });

    test("leaves a tidy buffer untouched", async () => {
      const nvim = await open(TIDY);
      const tick = await nvim.eval("b:changedtick");
      expect(await nvim.lua("return require('zigtidy').organize_imports()")).toBe(false);
      expect(await nvim.eval("[b:changedtick, &modified, undotree().seq_last]")).toEqual([tick, 0, 0]);
    });

    test("cursors and marks follow their line", async () => {
      const nvim = await open(MESSY);
      await nvim.type("1G3|ma2G4|mB3G5|mc6G5|md:split<CR>3G9|<C-w>j1G7|");
      expect(await nvim.lua("return require('zigtidy').organize_imports(0)")).toBe(true);
      const marks = await nvim.eval(`map(["'a", "'B", "'c", "'d", "."], 'getpos(v:val)[1:2]')`);
      expect(marks).toEqual([
        [4, 3],
        [3, 4],
        [1, 5],
        [7, 5],
        [4, 7],
      ]);
      expect(await nvim.eval("getcurpos(win_getid(1))[1:2]")).toEqual([1, 9]);
    });

    test("so do the jump mark, and the cursor of a hidden buffer", async () => {
      const nvim = await open(MESSY, { setup: ON_SAVE });
      await nvim.feed("2G9|G:ZigOrganizeImports<CR>``");
      expect(await nvim.cursor()).toEqual([3, 8]);
      await nvim.feed("u1GA // mine<Esc>:enew<CR>:silent wall<CR>:buffer x.zig<CR>");
      expect(await nvim.call("getline", ".")).toBe(`${file("b")} // mine`);
    });

    test("the view, extmarks and manual folds elsewhere stay", async () => {
      const filler = Array.from({ length: 80 }, (_, index) => `var v${index} = 0;`);
      const nvim = await open(MESSY + lines(...filler), { init: "vim.o.foldmethod = 'manual'" });
      await nvim.type(":50,53fold<CR>45Gzt5j");
      await nvim.lua("vim.api.nvim_buf_set_extmark(0, vim.api.nvim_create_namespace('t'), 5, 4, {})");
      const before = (await nvim.screen()).slice(0, 22);
      await nvim.command("ZigOrganizeImports");
      expect((await nvim.screen()).slice(0, 22)).toEqual(before);
      expect(await nvim.eval("foldclosed(52)")).toBe(51);
      expect(await nvim.eval("nvim_buf_get_extmarks(0, nvim_create_namespace('t'), 0, -1, {})")).toEqual([
        [1, 6, 4],
      ]);
    });

    test("has a <Plug> map, which `keymaps` binds in Zig buffers only", async () => {
      const nvim = await open(MESSY, { setup: "{ keymaps = { organize = 'go' } }" });
      await nvim.type("go");
      await expect.poll(nvim.text).toBe(TIDY);
      await nvim.command("set filetype=text");
      expect(await nvim.call("maparg", "go", "n")).toBe("");
    });

    test("a later setup() replaces the maps and options", async () => {
      const nvim = await open(MESSY, { setup: "{ keymaps = { organize = 'go' } }" });
      await nvim.settle();
      await nvim.lua(
        "require('zigtidy').setup({ keymaps = { organize = 'gO' }, imports = { groups = 'keep' } })",
      );
      expect(await nvim.call("maparg", "go", "n")).toBe("");
      await nvim.type("gO");
      await expect.poll(nvim.text).toBe(TIDY.replace("\n\n", "\n"));
    });

    test.each([
      ["a .zon file", "file x.zon"],
      ["a special buffer", "set buftype=nofile"],
      ["an unmodifiable buffer", "set nomodifiable"],
      ["another filetype", "set filetype=c"],
    ])("leaves %s alone", async (_, command) => {
      const nvim = await open(MESSY, { setup: ON_SAVE });
      await nvim.command(`${command} | ZigOrganizeImports | doautocmd BufWritePre`);
      expect(await nvim.text()).toBe(MESSY);
    });
  });

  describe("on save", () => {
    test("is off by default", async () => {
      const nvim = await open(MESSY);
      await nvim.command("write");
      expect(nvim.read("x.zig")).toBe(MESSY);
    });

    test(":wq as the first thing after start-up", async () => {
      const nvim = await start({
        files: { "a: b.zig": MESSY },
        setup: ON_SAVE,
        args: ["a: b.zig", "-c", "wq"],
      });
      await nvim.exited;
      expect(nvim.read("a: b.zig")).toBe(TIDY);
    });

    test(":wall organizes hidden buffers", async () => {
      const nvim = await open(MESSY, { setup: ON_SAVE, files: { "y.zig": MESSY } });
      await nvim.type("Go// x<Esc>:edit y.zig<CR>Go// y<Esc>:enew<CR>");
      await nvim.command("silent wall");
      expect([nvim.read("x.zig"), nvim.read("y.zig")]).toEqual([`${TIDY}// x\n`, `${TIDY}// y\n`]);
      expect(await nvim.eval("getbufinfo({'bufmodified': 1})")).toEqual([]);
    });

    test("a function decides by buffer, and one that throws does not stop the write", async () => {
      const nvim = await open(MESSY, {
        setup: "{ organize_on_save = function(buf) return vim.b[buf].wanted.now end }",
      });
      await nvim.type("Go// x<Esc>:w<CR>");
      await nvim.expectMessage("not organized");
      expect(nvim.read("x.zig")).toBe(`${MESSY}// x\n`);
      await nvim.command("let b:wanted = { 'now': v:true } | write");
      expect(nvim.read("x.zig")).toBe(`${TIDY}// x\n`);
    });

    const format = `vim.api.nvim_create_autocmd("BufWritePre", { command = "silent %!zig fmt --stdin" })`;
    test.each([
      ["before", format],
      ["after", `vim.api.nvim_create_autocmd("VimEnter", { callback = function() ${format} end })`],
      ["from the ftplugin, where there is one", `vim.g.zig_fmt_autosave = 1 ${format}`],
    ])("gets along with zig fmt %s", async (_, init) => {
      const nvim = await open(MESSY.replace("    g", "g").replace("b =", "b   ="), { setup: ON_SAVE, init });
      await nvim.command("write");
      expect(nvim.read("x.zig")).toBe(TIDY);
      await nvim.command("write");
      expect(nvim.read("x.zig")).toBe(TIDY);
    });

    test("a refused file is written as it is, with a message and no prompt", async () => {
      const name = `${"long-".repeat(15)}.zig`;
      const nvim = await start({ files: { [name]: MESSY }, setup: ON_SAVE, args: [name] });
      await nvim.type("2G$x:w<CR>");
      await nvim.expectMessage(`zigtidy: ${name}:2: syntax error in or beside an import`);
      expect(nvim.read(name)).toBe(MESSY.replace('a.zig");', 'a.zig")'));
    });

    test.each([
      ["CRLF", (text) => text.replaceAll("\n", "\r\n"), ""],
      ["a byte-order mark", (text) => `\xef\xbb\xbf${text}`, ""],
      ["no final newline", (text) => text.trimEnd(), "vim.o.fixendofline = false"],
      ["CRLF read as text", (text) => text.replaceAll("\n", "\r\n"), "vim.o.fileformats = 'unix'"],
      ["Latin-1", (text) => text.replaceAll(".zig", "\xe9.zig"), ""],
      [
        "bytes that are not UTF-8",
        (text) => text.replaceAll('");', '"); // \xe9\0\xff'),
        "vim.o.binary = true",
      ],
      ["a bad byte before a quote", (text) => text.replace("g()", 'g("\xe9")'), "vim.o.binary = true"],
      ["an empty file", () => "", ""],
    ])("keeps the form: %s", async (_, form, init) => {
      const nvim = await open(Buffer.from(form(MESSY), "latin1"), { setup: ON_SAVE, init });
      await nvim.command("write");
      expect(nvim.read("x.zig", "latin1")).toBe(form(TIDY));
    });

    test("UTF-16 is named", async () => {
      const nvim = await open(Buffer.from(`\ufeff${MESSY}`, "utf16le"), { setup: ON_SAVE });
      await nvim.type(":w<CR>");
      await nvim.expectMessage("UTF-16");
      expect(await nvim.text()).toBe(MESSY);
    });
  });

  describe("options", () => {
    test("zigtidy.json wins over the editor's, and is read again when it changes", async () => {
      const files = { "zigtidy.json": '{ "imports": { "groups": "keep" } }' };
      const nvim = await open(MESSY, { setup: "{ imports = { placement = 'bottom' } }", files });
      await nvim.command("ZigOrganizeImports");
      expect(await nvim.text()).toBe(TIDY.replace("\n\n", "\n"));
      nvim.write("zigtidy.json", '{ "imports": {} }');
      await nvim.command("ZigOrganizeImports");
      expect(await nvim.text()).toBe(TIDY);
    });

    test("a wrong one is reported with its path and values, and nothing moves by it", async () => {
      const nvim = await open(MESSY, {
        setup: "{ imports = { placement = 'up' }, fold = 3, keymaps = { hover = print } }",
      });
      await nvim.expectMessage('imports.placement is "up"; it takes "auto", "top", "bottom" or "in_place"');
      await nvim.expectMessage("fold is 3");
      await nvim.command("ZigOrganizeImports");
      expect(await nvim.text()).toBe(MESSY);
    });

    test("Lua's defaults are the schema's", async () => {
      const { DEFAULTS } = await import("../../src/options/options");
      const { keymaps, ...defaults } = await (await start()).lua("return require('zigtidy.config').defaults");
      expect(keymaps).toEqual([]);
      expect(DEFAULTS).toMatchObject(defaults);
    });
  });
});
