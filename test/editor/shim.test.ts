// What the shim passes on to the host.
import { join } from "node:path";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { project } from "../support/project";
import { ROOT } from "../support/toolchain";

/** Keeps the last request of each name, or LSP method, in `_G.sent`. */
const SPY = `
  local notify = vim.rpcnotify
  _G.sent = {}
  vim.rpcnotify = function(channel, method, args)
    _G.sent[args[1].args.method or args[1].name] = args[1]
    return notify(channel, method, args)
  end`;
const sent = (nvim, name) => nvim.lua("return vim.tbl_get(_G.sent, ..., 'args')", name);

inEachNeovim((start) => {
  const open = (setup = "{}") => start({ files: { "x.zig": "" }, args: ["x.zig"], init: SPY, setup });

  test.each([
    ["", false],
    ["!", true],
  ])(":ZigMoveFile%s passes on its bang, also as the manifest's command", async (mark, bang) => {
    const folder = project({ "x.zig": "" });
    const how = {
      folder,
      clean: false,
      init: `vim.g.node_host_prog, vim.g.loaded_zigtidy = vim.env.NODE_HOST, true\n${SPY}`,
      env: {
        NVIM_RPLUGIN_MANIFEST: folder.path("manifest.vim"),
        NODE_HOST: join(ROOT, "node_modules/neovim/bin/cli.js"),
      },
    };
    await (await start(how)).command("silent UpdateRemotePlugins");
    const nvim = await start(how);
    await nvim.command("noautocmd edit x.zig | noautocmd set filetype=zig");
    for (const argument of ["first.zig", "second.zig"]) {
      await nvim.command(`ZigMoveFile${mark} ${argument}`);
      expect(await sent(nvim, "ZigMoveFile")).toEqual({ argument, bang });
    }
  });

  test("a rename is passed on after the file manager has deleted the last Zig buffer", async () => {
    const nvim = await open();
    await expect.poll(() => nvim.lua("return #vim.lsp.get_clients({ bufnr = 0 })")).toBe(1);
    await nvim.command("bwipeout!");
    await nvim.settle();
    await nvim.lua("vim.lsp.get_clients()[1].rpc.notify('workspace/didRenameFiles', { files = {} })");
    await expect.poll(() => sent(nvim, "workspace/didRenameFiles")).toMatchObject({ params: { files: [] } });
  });

  test.each([
    ["'added'", true],
    ["function() return 'added' end", true],
    ["true", false],
  ])("a save says what organize_on_save = %s decided", async (rule, onlyAdded) => {
    const nvim = await open(`{ organize_on_save = ${rule} }`);
    await nvim.command("silent write");
    expect(await sent(nvim, "save")).toMatchObject({ file: nvim.path("x.zig"), onlyAdded });
  });
});
