import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { expectFloat, floats } from "../support/floats";
import { PEER_SERVER } from "../support/peer-server";
import { isRunning } from "../support/processes";
import { shim } from "../support/shim";
import { code } from "../support/text";
import { IS_WINDOWS } from "../support/toolchain";

const MAIN = code`
  const lib = @import("lib.zig");
  const text = "é日本🙂" ++ lib.Point; // Long enough for Neovim 0.10.4
  const lost = lib.absent;
`;
const LIB = 'const s = "🙂"; pub const Point = extern struct { x: u8, y: u64 };\n';
const ON_POINT = "2GfP";

/** What most configurations do, here once at once and once a moment later. */
const HANDLER = `
  vim.api.nvim_create_autocmd("LspAttach", { callback = function(event)
    local function map()
      vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = event.buf })
      vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = event.buf })
    end
    map()
    vim.defer_fn(function() map() vim.g.mapped = true end, 150)
  end })`;

const clients = (nvim) =>
  nvim.lua("return vim.tbl_map(function(client) return client.name end, vim.lsp.get_clients({ bufnr = 0 }))");
const place = async (nvim) => [await nvim.call("expand", "%:t"), ...(await nvim.cursor())];
/** Our client's answer to a request at the cursor. */
const answerTo = (nvim, method) =>
  nvim.lua(
    `local client = vim.lsp.get_clients({ name = "zigtidy" })[1]
    local params, answer = vim.lsp.util.make_position_params(0, client.offset_encoding), nil
    client.rpc.request(..., params, function(error, result) answer = { error = error, result = result, came = true } end)
    vim.wait(15000, function() return answer ~= nil end)
    return answer`,
    method,
  );

inEachNeovim((start, version) => {
  async function open({ init = "", setup = "{ hover = { layout = false } }", files = {}, env = {} } = {}) {
    const nvim = await start({
      files: { "main.zig": MAIN, "lib.zig": LIB, ...files },
      args: ["main.zig"],
      init: `${PEER_SERVER}\n${init}`,
      setup,
      env,
    });
    await expect.poll(() => clients(nvim)).toContain("zigtidy");
    return nvim;
  }

  describe("alone", () => {
    test("K shows the hover", async () => {
      const nvim = await open();
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /pub const Point/);
    });

    test.skipIf(IS_WINDOWS)("K shows the hover with its sizes, with no configuration", async () => {
      const nvim = await open({ setup: "{}" });
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /pub const Point[\s\S]*size 16, align 8/);
    });

    describe.skipIf(IS_WINDOWS)("with a slow compiler", () => {
      async function openSlow(init = "") {
        const zig = shim('[ "$1" = build-obj ] && until [ -e "$0.go" ]; do sleep 0.05; done');
        const nvim = await open({ init, setup: "{ zig = vim.env.SHIM }", env: { SHIM: zig.path } });
        await nvim.type(`${ON_POINT}K`);
        await expectFloat(nvim, /pub const Point/);
        await expect.poll(zig.probes).toHaveLength(1);
        expect((await floats(nvim))[0]).not.toContain("size 16");
        return { nvim, zig, finish: () => zig.folder.write("zig.go", "") };
      }
      const screen = async (nvim) => (await nvim.screen()).join("\n");

      test("K opens without sizes, and its float grows to show them", async () => {
        const border = "vim.keymap.set('n', 'K', function() vim.lsp.buf.hover({ border = 'single' }) end)";
        const { nvim, finish } = await openSlow(border);
        finish();
        await expect
          .poll(() => screen(nvim))
          .toMatch(/pub const Point[\s\S]*size 16, align 8[\s\S]*lib.zig:1/);
        expect([await floats(nvim), await nvim.eval("winnr()")]).toEqual([[expect.anything()], 1]);
      });

      test("a second K enters the float, and does not start the compiler again", async () => {
        const { nvim, zig, finish } = await openSlow();
        await nvim.type("K");
        await expect.poll(() => nvim.eval("win_gettype()")).toBe("popup");
        finish();
        await expectFloat(nvim, /size 16, align 8/);
        expect(zig.probes()).toHaveLength(1);
      });

      test("the sizes go into no other float, and the next K has them", async () => {
        const { nvim, zig, finish } = await openSlow();
        await nvim.lua("vim.lsp.util.open_floating_preview({ 'another' }, '', {})");
        finish();
        await expect.poll(() => isRunning(zig.probes()[0])).toBe(false);
        await nvim.settle();
        expect(await floats(nvim)).toEqual(["another"]);
        await nvim.type("K");
        await expectFloat(nvim, /size 16, align 8/);
        expect(zig.probes()).toHaveLength(1);
      });
    });

    describe("tags", () => {
      const files = { tags: "Point\tmain.zig\t1\nabsent\tmain.zig\t2\nlost\tmain.zig\t3\n" };

      test.each(["", "lua require('zigtidy').setup({ lsp = false, timeout_ms = 20000 })"])(
        ":tag, taglist(), completion, and CTRL-] on what we do not know go by the tags file: %j",
        async (command) => {
          const nvim = await open({ files });
          await nvim.command(command);
          await nvim.type(":tag lost<CR>");
          expect(await place(nvim)).toEqual(["main.zig", 3, 0]);
          expect(await nvim.eval("map(taglist('^[aP]'), 'v:val.name')")).toEqual(["Point", "absent"]);
          await nvim.feed("$b<C-]>");
          expect(await place(nvim)).toEqual(["main.zig", 2, expect.anything()]);
          await nvim.feed("Goab<C-x><C-]><Esc>");
          expect([await nvim.call("getline", "$"), await nvim.messages()]).toEqual(["absent", ""]);
        },
      );

      test("CTRL-] prefers the definition", async () => {
        const nvim = await open({ files });
        await nvim.feed(`${ON_POINT}<C-]>`);
        expect(await nvim.call("expand", "%:t")).toBe("lib.zig");
      });

      test("a server that attaches later is asked for its symbols, for as long as it is there", async () => {
        const nvim = await open({ files });
        await nvim.lua("attach_peer('utf-8')");
        await expect.poll(() => clients(nvim)).toHaveLength(2);
        const names = () => nvim.eval("map(taglist('lost'), 'v:val.name')");
        expect(await names()).toEqual(["the peer's symbol"]);
        await nvim.lua("vim.lsp.get_clients({ name = 'peer' })[1].rpc.terminate()");
        await expect.poll(() => clients(nvim)).toEqual(["zigtidy"]);
        expect([await names(), await nvim.messages()]).toEqual([["lost"], ""]);
      });
    });

    test.each([
      "vim.o.omnifunc, vim.o.tagfunc = 'Mine', 'Mine'",
      "vim.cmd('autocmd FileType zig setlocal omnifunc=Mine tagfunc=Mine')",
      "vim.api.nvim_create_autocmd('FileType', { callback = function() vim.bo.omnifunc, vim.bo.tagfunc = 'Mine', 'Mine' end })",
    ])("the user's 'omnifunc' and 'tagfunc' stay: %s", async (init) => {
      const nvim = await open({ init });
      await nvim.settle();
      expect(await nvim.eval("[&omnifunc, &tagfunc]")).toEqual(["Mine", "Mine"]);
    });

    test("with no other 'omnifunc', CTRL-X CTRL-O reaches us", async () => {
      const nvim = await open();
      await nvim.type("Goconst point = Poin");
      // The project's names are read in the background.
      const complete = () =>
        nvim
          .type("<C-x><C-o>")
          .then(nvim.settle)
          .then(() => nvim.call("getline", "."));
      await expect.poll(complete).toBe("const point = Point");
    });

    test.each([
      ["<C-]>", ""],
      ["gd", HANDLER],
    ])("%s goes to the name that is declared", async (keys, init) => {
      const nvim = await open({ init });
      // Neovim gives CTRL-] one second, too short for a first answer on a loaded test machine.
      await nvim.lua("require('zigtidy').get_hover(0, 2, vim.fn.getline(2):find('Point'))");
      await nvim.input(ON_POINT + keys);
      await expect.poll(() => place(nvim)).toEqual(["lib.zig", 1, Buffer.from(LIB).indexOf("Point")]);
    });

    test("long docs go on under the declaration", async () => {
      const docs = Array.from({ length: 40 }, (_, index) => `/// Line ${index + 1}.\n`).join("");
      const nvim = await open({ files: { "lib.zig": `${docs}pub fn Point() type {}` } });
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /^Line 1\.[\s\S]*pub fn Point\(\) type[\s\S]*Line 40\.$/);
      expect((await nvim.screen()).join("\n")).toContain("pub fn Point() type");
    });

    test("a key in `keymaps` stays ours against a handler of LspAttach", async () => {
      const nvim = await open({ init: HANDLER, setup: "{ keymaps = { hover = 'K' } }" });
      await expect.poll(() => nvim.eval("exists('g:mapped')")).toBe(1);
      await expect.poll(() => nvim.call("maparg", "K", "n")).toBe("<Plug>(ZigHover)");
    });

    test("it is mapped again for 3 seconds, and is then the user's to change", async () => {
      const init = `
        local start = vim.fn.timer_start
        vim.fn.timer_start = function(ms, callback, how)
          vim.g.span = ms * how["repeat"]
          return start(ms, callback, how)
        end`;
      const nvim = await open({ init, setup: "{ keymaps = { hover = 'K' } }" });
      await expect.poll(() => nvim.eval("[get(g:, 'span'), timer_info()]")).toEqual([3000, []]);
      await nvim.command("nnoremap <buffer> K j");
      await nvim.settle();
      expect(await nvim.call("maparg", "K", "n")).toBe("j");
    });

    test("an unknown method gets an error, and is not left pending", async () => {
      const nvim = await open();
      expect((await answerTo(nvim, "textDocument/references")).error.code).toBe(-32601);
      await nvim.lua("vim.lsp.buf_request(0, 'zig/other', {}, function(error) vim.g.code = error.code end)");
      await expect.poll(() => nvim.eval("get(g:, 'code')")).toBe(-32601);
      expect(await nvim.lua("return vim.tbl_count(vim.lsp.get_clients()[1].requests)")).toBe(0);
    });

    test.skipIf(["0.10", "0.11"].includes(version))("there is one client after :lsp restart", async () => {
      const nvim = await open();
      const ids = () =>
        nvim.lua("return vim.tbl_map(function(client) return client.id end, vim.lsp.get_clients())");
      await nvim.command("lsp restart");
      await expect.poll(ids).toEqual([2]);
      await nvim.command("edit lib.zig");
      await expect.poll(() => clients(nvim)).toEqual(["zigtidy"]);
      expect(await ids()).toEqual([2]);
      await nvim.type("fPK");
      await expectFloat(nvim, /pub const Point/);
    });

    test.skipIf(IS_WINDOWS)("a setup() that outlasts its wait still takes effect", async () => {
      const nvim = await open();
      await nvim.settle();
      const [pid] = await nvim.hosts();
      process.kill(pid, "SIGSTOP");
      await nvim.lua("require('zigtidy').setup({ code_actions = false, timeout_ms = 1 })");
      process.kill(pid, "SIGCONT");
      await expect.poll(() => clients(nvim)).toEqual([]);
    });

    test.each(["lsp", "code_actions"])("%s = false means no client", async (name) => {
      const nvim = await start({
        files: { "x.zig": MAIN },
        args: ["x.zig"],
        setup: `{ ${name} = false }`,
      });
      await nvim.settle();
      expect(await nvim.lua("return #vim.lsp.get_clients({ _uninitialized = true })")).toBe(0);
    });
  });

  describe.each([
    [
      "first",
      "vim.api.nvim_create_autocmd('FileType', { pattern = 'zig', once = true, callback = function() attach_peer('utf-16') end })",
    ],
    ["second", ""],
  ])("beside a server that attaches %s", (_, init) => {
    async function beside(setup?) {
      const nvim = await open({ init, setup });
      if (!init) await nvim.lua("attach_peer('utf-16')");
      await expect.poll(() => clients(nvim)).toHaveLength(2);
      return nvim;
    }

    test("K and definition are that server's alone, with no word of encodings, and ours again when it goes", async () => {
      const nvim = await beside();
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /^the peer's hover$/);
      await nvim.lua("vim.lsp.buf.definition()");
      await expect.poll(() => place(nvim)).toEqual(["main.zig", 1, 0]);
      expect(
        await nvim.lua("return vim.tbl_map(function(c) return c.offset_encoding end, vim.lsp.get_clients())"),
      ).toEqual(["utf-16", "utf-16"]);
      await nvim.type("Go<Esc>");
      expect(await nvim.messages()).toBe("");

      await nvim.lua("vim.lsp.get_clients({ name = 'peer' })[1].rpc.terminate()");
      await expect.poll(() => clients(nvim)).toEqual(["zigtidy"]);
      await nvim.type(`${ON_POINT}K`);
      await expectFloat(nvim, /pub const Point/);
    });

    test(":ZigHover shows ours, and that server's where we have nothing", async () => {
      const nvim = await beside();
      await nvim.type(`${ON_POINT}:ZigHover<CR>`);
      await expectFloat(nvim, /pub const Point/);
      await nvim.type("3G$b");
      await expect.poll(() => floats(nvim)).toEqual([]);
      await nvim.type(":ZigHover<CR>");
      await expectFloat(nvim, /^the peer's hover$/);
    });

    test.skipIf(IS_WINDOWS)("a frozen host does not hold back that server's code actions", async () => {
      const nvim = await beside("{ timeout_ms = 300 }");
      await nvim.settle();
      process.kill((await nvim.hosts())[0], "SIGSTOP");
      await nvim.lua(
        "vim.ui.select = function(items, how) vim.g.titles = vim.tbl_map(how.format_item, items) end vim.lsp.buf.code_action()",
      );
      await expect
        .poll(() => nvim.eval("get(g:, 'titles', [])"), { timeout: 4000 })
        .toEqual([expect.stringContaining("The peer's action")]);
    });
  });
});
