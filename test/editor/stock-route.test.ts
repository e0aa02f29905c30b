import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { project } from "../support/project";
import { file, lines } from "../support/text";
import { ROOT } from "../support/toolchain";

const MESSY = lines(file("b"), file("a"));
const TIDY = lines(file("a"), file("b"));

inEachNeovim((start) => {
  /** A Neovim that starts with the manifest that :UpdateRemotePlugins wrote. */
  async function withManifest(init, args, root = ROOT, beforeStart = () => {}) {
    const folder = project({ "x.zig": MESSY });
    const how = {
      folder,
      root,
      clean: false,
      init: `vim.g.node_host_prog = vim.env.NODE_HOST\n${init}`,
      env: {
        NVIM_RPLUGIN_MANIFEST: folder.path("manifest.vim"),
        NODE_HOST: join(ROOT, "node_modules/neovim/bin/cli.js"),
      },
    };
    await (await start(how)).command("silent UpdateRemotePlugins");
    expect(folder.read("manifest.vim")).toMatch(/'name': 'ZigOrganizeImports'/);
    beforeStart();
    const setup = "{ organize_on_save = function() vim.g.saves = (vim.g.saves or 0) + 1 return true end }";
    return start({ ...how, setup, args });
  }
  const STOCK_ONLY = "vim.g.loaded_zigtidy = true";

  test.each([
    ["alone, on the provider's host", STOCK_ONLY, 1],
    ["beside the shim, on zigtidy's host", "", 0],
  ])("the manifest works %s, and nothing runs twice", async (_, init, providerRuns) => {
    const nvim = await withManifest(init, ["x.zig"]);
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.text()).toBe(TIDY);
    await nvim.type("ddp");
    await nvim.command("write");
    expect(nvim.read("x.zig")).toBe(TIDY);
    expect(await nvim.eval("g:saves")).toBe(1);
    expect(await nvim.hosts()).toHaveLength(1);
    expect(Number(await nvim.call("remote#host#IsRunning", "node"))).toBe(providerRuns);
  });

  test("a manifest alone still works after an update, which builds itself", async () => {
    const copy = project();
    for (const part of ["lua", "plugin", "rplugin", "src", "dist", "package.json", "package-lock.json"])
      cpSync(join(ROOT, part), copy.path(part), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), copy.path("node_modules"));
    const update = () => copy.write("src/plugin/host.ts", "\n", { flag: "a" });
    const nvim = await withManifest(STOCK_ONLY, ["x.zig"], copy.root, update);
    await nvim.expectMessage("built, and ready");
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.text()).toBe(TIDY);
  });

  test("the manifest's command works when it is the first way in", async () => {
    const nvim = await withManifest(STOCK_ONLY, []);
    await nvim.command("noautocmd edit x.zig | noautocmd set filetype=zig");
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.text()).toBe(TIDY);
  });
});
