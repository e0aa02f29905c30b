import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { file, lines, pkg } from "../support/text";

const [std, widget] = [pkg("std"), 'const Widget = @import("shapes.zig").Widget;'];
const FILES = { "build.zig": "", "shapes.zig": "pub const Widget = struct { pub fn init() void {} };" };
const body = (...statements) => ["fn f() void {", ...statements.map((one) => `    ${one}`), "}"];

/** `_G.list()` asks as a completion plugin does, and `_G.accept(item)` accepts as one does. */
const PLUGIN = `
  vim.o.completeopt = "menuone,noinsert"
  function _G.list()
    local params = vim.lsp.util.make_position_params(0, "utf-8")
    local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", params, 20000))
    return answer.result
  end
  function _G.accept(item)
    vim.lsp.util.apply_text_edits(item.additionalTextEdits, vim.fn.bufnr(), "utf-8")
    vim.lsp.buf_request(0, "workspace/executeCommand", item.command, function() end)
  end`;

inEachNeovim((start, version) => {
  async function open(text, { setup = "{}", files = {}, init = "" } = {}) {
    const nvim = await start({
      files: { ...FILES, ...files, "x.zig": text },
      args: ["x.zig"],
      setup,
      init: `${PLUGIN}\n${init}`,
    });
    const clients = (method?) =>
      nvim.lua("return #vim.lsp.get_clients({ bufnr = 0, method = ... })", ...(method ? [method] : []));
    await expect.poll(clients).toBe(1);
    return {
      ...nvim,
      clients,
      /** The items at the cursor, once the project is indexed. */
      async items() {
        await expect.poll(() => nvim.lua("return list().isIncomplete")).toBe(false);
        return nvim.lua("return list().items");
      },
      async openMenu() {
        await this.items();
        await nvim.input("<C-x><C-o>");
        await expect.poll(() => nvim.call("pumvisible")).toBe(1);
      },
    };
  }

  describe("Neovim's own menu", () => {
    test("adds the import with the name, and typing goes on in its place", async () => {
      const nvim = await open(lines(std, "", ...body("")));
      await nvim.type("4GAWidge");
      await nvim.openMenu();
      expect((await nvim.screen()).join("\n")).toMatch(/Widget .*shapes\.zig/);
      await nvim.type("<C-y>.init();");
      await expect.poll(nvim.text).toBe(lines(std, "", widget, "", ...body("Widget.init();")));
      await nvim.type(" // a<Esc>");
      await nvim.settle();
      expect(await nvim.text()).toBe(lines(std, "", widget, "", ...body("Widget.init(); // a")));
      await nvim.type("u");
      expect(await nvim.text()).toBe(lines(std, "", ...body("")));
      expect(await nvim.messages()).not.toContain("zigtidy");
    });

    test("adds it when the name is chosen by typing on", async () => {
      const nvim = await open(lines(...body("")), { init: "vim.o.completeopt = 'menuone,noselect'" });
      await nvim.type("2GAWidge");
      await nvim.openMenu();
      await nvim.type("<C-n>.init();<Esc>");
      await expect.poll(nvim.text).toBe(lines(widget, "", ...body("Widget.init();")));
    });

    test("waits for the next menu to close, under which Neovim would lose lines", async () => {
      const nvim = await open(lines(...body("alpha();", "")), {
        init: "vim.o.completeopt = 'menuone,noselect'",
      });
      await nvim.type("3GAWidge");
      await nvim.openMenu();
      await nvim.type("<C-n> + al<C-x><C-n>");
      await nvim.settle();
      await nvim.type("<C-n><C-y>;<Esc>");
      await expect.poll(nvim.text).toBe(lines(widget, "", ...body("alpha();", "Widget + alpha;")));
    });

    test("adds nothing when it is cancelled", async () => {
      const nvim = await open(lines(...body("")), { init: "vim.o.completeopt = 'menuone'" });
      await nvim.type("2GAWidge");
      await nvim.openMenu();
      await nvim.type("<C-e><Esc>");
      await nvim.settle();
      expect(await nvim.text()).toBe(lines(...body("Widge")));
    });

    test("brings std too, on the first line of a file that is half-typed", async () => {
      const nvim = await open("");
      await nvim.type('ifn @"é"(a: ArenaAllo');
      await nvim.openMenu();
      await nvim.type("<C-y>) void {");
      const arena = "const ArenaAllocator = std.heap.ArenaAllocator;";
      await expect.poll(nvim.text).toBe(lines(std, arena, "", 'fn @"é"(a: ArenaAllocator) void {'));
    });

    test("adds under the last line", async () => {
      const nvim = await open(lines(...body(""), "", std));
      await nvim.type("2GAWidge");
      await nvim.openMenu();
      await nvim.type("<C-y>;<Esc>");
      await expect.poll(nvim.text).toBe(lines(...body("Widget;"), "", std, "", widget));
    });

    test.skipIf(version === "0.10")(
      "opens by itself with vim.lsp.completion, and adds the import once",
      async () => {
        const nvim = await open(lines(...body("")));
        await nvim.lua(`
        local client = vim.lsp.get_clients()[1]
        client.server_capabilities.completionProvider.triggerCharacters = { "e" }
        vim.lsp.completion.enable(true, client.id, 0, { autotrigger = true })`);
        await nvim.type("2GAWidg");
        await nvim.items();
        await nvim.type("e");
        await expect.poll(() => nvim.call("pumvisible")).toBe(1);
        await nvim.type("<C-y>;<Esc>");
        await nvim.settle();
        expect(await nvim.text()).toBe(lines(widget, "", ...body("Widget;")));
      },
    );
  });

  describe("an item that is accepted after the buffer has changed", () => {
    async function acceptAfter(change) {
      const nvim = await open(lines(std, "", ...body("")));
      await nvim.type("4GAWidget");
      const [item] = await nvim.items();
      await nvim.call("append", 0, change);
      await nvim.lua("accept(...)", item);
      return nvim;
    }

    test("has its import put in the right place", async () => {
      const above = ["const text =", "    \\\\a", "    \\\\b", ";", ""];
      const nvim = await acceptAfter(above);
      await expect.poll(nvim.text).toBe(lines(...above, std, "", widget, "", ...body("Widget")));
    });

    test("declares nothing twice", async () => {
      const nvim = await acceptAfter([file("Widget")]);
      await expect.poll(nvim.text).toBe(lines(file("Widget"), std, "", ...body("Widget")));
    });
  });

  test("an item moves no line, and drops no blank one", async () => {
    const text = [file("z"), file("a"), "", "", "", ...body("ArenaAllocator")];
    const nvim = await open(lines(...text));
    await nvim.type("7GA");
    await nvim.lua("accept(...)", (await nvim.items())[0]);
    await nvim.settle();
    const added = [std, "const ArenaAllocator = std.heap.ArenaAllocator;", ""];
    expect(await nvim.text()).toBe(lines(...added, ...text));
  });

  test("a new file and an unsaved buffer count at the next key", async () => {
    const nvim = await open(lines(...body("")));
    const labels = async () => (await nvim.items()).map(({ label }) => label).sort();
    await nvim.type("2GAWidge");
    expect(await labels()).toEqual(["Widget"]);
    nvim.write("WidgetMap.zig", "");
    await nvim.lua(`
      local other = vim.fn.bufadd("shapes.zig")
      vim.fn.bufload(other)
      vim.fn.setbufline(other, 1, "pub const WidgetSet = u8;")`);
    expect(await labels()).toEqual(["WidgetMap", "WidgetSet"]);
  });

  test("`completion = false` turns it off, and a later setup() on", async () => {
    const nvim = await open(lines(...body("")), { setup: "{ completion = false }" });
    expect(await nvim.clients("textDocument/completion")).toBe(0);
    expect(await nvim.eval("&omnifunc")).toBe("");
    await nvim.lua("require('zigtidy').setup({ timeout_ms = 20000 })");
    await expect.poll(() => nvim.eval("&omnifunc")).toBe("v:lua.vim.lsp.omnifunc");
    await nvim.type("2GAWidge");
    expect(await nvim.items()).toHaveLength(1);
  });

  test("the user's 'omnifunc' stays", async () => {
    const init = "vim.cmd('autocmd FileType zig setlocal omnifunc=syntaxcomplete#Complete')";
    const nvim = await open("", { init });
    expect(await nvim.clients("textDocument/completion")).toBe(1);
    expect(await nvim.eval("&omnifunc")).toBe("syntaxcomplete#Complete");
  });
});
