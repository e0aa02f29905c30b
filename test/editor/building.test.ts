import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { project } from "../support/project";
import { nodeProgram } from "../support/shim";
import { file, lines } from "../support/text";
import { IS_WINDOWS, ROOT, searchPath } from "../support/toolchain";

const MESSY = lines(file("b"), file("a"));
const TIDY = lines(file("a"), file("b"));
const SCRIPT = { mode: 0o755 };

const told = async (nvim) => (await nvim.messages()).match(/^zigtidy: .*/gm) ?? [];

/** Wine makes no links. */
const ADD_PACKAGES = IS_WINDOWS
  ? `fs.cpSync(${JSON.stringify(join(ROOT, "node_modules"))}, "node_modules", { recursive: true });`
  : `fs.symlinkSync(${JSON.stringify(join(ROOT, "node_modules"))}, "node_modules");`;
const WAIT = `while (!fs.existsSync(__dirname + "/npm.go")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);`;
/** As lazy.nvim does it. */
const RUN_BUILD_LUA = `
  local build = coroutine.create(assert(loadfile(vim.env.PLUGIN_ROOT .. "/build.lua")))
  vim.wait(200000, function() return assert(coroutine.resume(build)) and coroutine.status(build) == "dead" end, 20)`;
const BUILDING = { timeout: 200_000 };
/** Where `npm` is. Its name means much to a shell. */
const BIN = "my bin (x86) & more";

/** A checkout of the plugin. Its `npm` logs its arguments, runs the code in `npm`, and then brings this project's packages. */
function checkout({ parts = [], npm = "" } = {}) {
  const folder = project();
  for (const part of ["lua", "plugin", "rplugin", "src", "package.json", "package-lock.json", ...parts])
    cpSync(join(ROOT, part), folder.path(`plugin/${part}`), { recursive: true });
  const log = `fs.appendFileSync(__dirname + "/npm.log", process.argv.slice(2).join(" ") + "\\n");`;
  nodeProgram(folder, `${BIN}/npm`, [log, npm, ADD_PACKAGES].join("\n"));
  const env = { PATH: searchPath(folder.path(BIN), dirname(process.execPath)) };
  return { ...folder, how: { root: folder.path("plugin"), env } };
}

inEachNeovim((start) => {
  const open = (how, options = "") =>
    start({
      files: { "x.zig": MESSY },
      args: ["x.zig"],
      setup: `{ organize_on_save = true, ${options} }`,
      ...how,
    });

  async function expectWorking(nvim) {
    await expect.poll(nvim.messages, BUILDING).toMatch(/built, and ready|failed/);
    await nvim.expectMessage("built, and ready");
    await expect.poll(() => nvim.call("foldlevel", 1)).toBe(1);
    await nvim.command("silent write");
    expect(nvim.read("x.zig")).toBe(TIDY);
  }

  /** Asserts that saves go through, that the user is told once, and that :checkhealth is not green. */
  async function expectFault(nvim, pattern, inHealth = pattern) {
    await nvim.command("silent write");
    await nvim.expectMessage(pattern);
    await nvim.command("silent write");
    expect(nvim.read("x.zig")).toBe(MESSY);
    expect((await told(nvim)).filter((line) => !line.includes("building itself"))).toHaveLength(1);
    expect((await nvim.health()).split("\n").find((line) => line.includes("ERROR"))).toMatch(inHealth);
  }

  describe("the plugin builds itself", () => {
    test("from the lock file and with no scripts, while saves go through", async () => {
      const copy = checkout({ npm: WAIT });
      const nvim = await open(copy.how);
      await nvim.expectMessage("building itself in the background");
      await nvim.command("call append('$', '') | silent write | $delete");
      expect(nvim.read("x.zig")).toBe(`${MESSY}\n`);
      copy.write(`${BIN}/npm.go`, "");
      await expectWorking(nvim);
      expect(copy.read(`${BIN}/npm.log`)).toMatch(/^ci .*--ignore-scripts.*\n$/);
      expect(await told(nvim)).toHaveLength(2);
    });

    test("again when a source has changed, with no install, and not otherwise", async () => {
      const copy = checkout({ parts: ["dist"] });
      execFileSync(process.execPath, ["-e", ADD_PACKAGES], { cwd: copy.how.root });
      const fresh = await open(copy.how);
      await fresh.command("silent write");
      expect([fresh.read("x.zig"), await told(fresh)]).toEqual([TIDY, []]);

      copy.write("plugin/src/plugin/host.ts", "\nprocess.title = 'edited';", { flag: "a" });
      await expectWorking(await open(copy.how));
      expect(copy.read("plugin/dist/host.js")).toContain("edited");
      expect(existsSync(copy.path(`${BIN}/npm.log`))).toBe(false);
    });

    test("once for two Neovims, and past the lock of a build that was killed", async () => {
      const copy = checkout({ npm: WAIT });
      copy.write("plugin/.build-lock", String(2 ** 22 + 1));
      const both = await Promise.all([open(copy.how), open(copy.how)]);
      for (const nvim of both) await nvim.expectMessage("building itself");
      copy.write(`${BIN}/npm.go`, "");
      for (const nvim of both) await expectWorking(nvim);
      expect(copy.read(`${BIN}/npm.log`).trim().split("\n")).toHaveLength(1);
    });

    test.each([
      ["at the first save", ""],
      ["by build.lua", RUN_BUILD_LUA],
    ])("%s, with no node or npm of the project's", async (_, init) => {
      const copy = checkout({ parts: ["build.lua"] });
      const folder = project({ "x.zig": MESSY });
      for (const name of ["node", "npm", "bin/node", "bin/npm"])
        nodeProgram(folder, name, `fs.writeFileSync(${JSON.stringify(folder.path("ran"))}, "")`);
      const PATH = ["bin", "", ".", copy.how.env.PATH].join(delimiter);
      const nvim = await open({ ...copy.how, folder, init, env: { PATH } }, `auto_build = ${!init}`);
      await expect.poll(() => nvim.call("foldlevel", 1), BUILDING).toBe(1);
      expect(existsSync(folder.path("ran"))).toBe(false);
    });

    test("but not with auto_build = false, where an old build is named", async () => {
      const copy = checkout({ parts: ["dist"] });
      copy.write("plugin/src/plugin/host.ts", "\n", { flag: "a" });
      await expectFault(
        await open(copy.how, "auto_build = false"),
        /older than the sources: run `npm run setup`/,
      );
      expect(existsSync(copy.path(`${BIN}/npm.log`))).toBe(false);
    });

    test("or says that there is no network", async () => {
      const copy = checkout({ npm: "console.error('npm error code EAI_AGAIN'); process.exit(1);" });
      await expectFault(await open(copy.how), /could not reach its registry \(EAI_AGAIN\)/, /not built/);
    });

    test("or that there is no npm", async () => {
      const copy = checkout();
      mkdirSync(copy.path("alone"));
      cpSync(process.execPath, copy.path(`alone/${basename(process.execPath)}`));
      await expectFault(
        await open({ ...copy.how, env: { PATH: copy.path("alone") } }),
        /not built, and npm was not found/,
      );
    });

    test.skipIf(IS_WINDOWS)("or that its folder is read-only", async () => {
      const copy = checkout();
      // Nothing is read-only to root.
      const lower = copy.write("lower.cjs", "if (process.getuid() === 0) process.setuid(65534);");
      chmodSync(copy.root, 0o755);
      chmodSync(copy.how.root, 0o555);
      try {
        const nvim = await open({
          ...copy.how,
          env: { ...copy.how.env, NODE_OPTIONS: `--require ${lower}` },
        });
        await expectFault(nvim, /not built, and its folder is read-only/);
      } finally {
        chmodSync(copy.how.root, 0o755);
      }
    });
  });

  describe("what is wrong with Node is named", () => {
    const withNode = (body) => {
      const node = project().write("node", `#!/bin/sh\n${body}\nexec "${process.execPath}" "$@"\n`, SCRIPT);
      return open({ env: { OTHER_NODE: node } }, "node = vim.env.OTHER_NODE");
    };

    test.skipIf(IS_WINDOWS).each([
      [
        '[ "$1" = --version ] && echo v16.20.2 && exit; echo SyntaxError >&2; exit 1',
        /is Node 16, which is too old/,
      ],
      ["echo 'No version is set for command node' >&2; exit 126", /status 126: No version is set/],
      ["echo 'Now using node v20'", /prints to its standard output.*Now using node v20/],
    ])("%s", async (body, pattern) => expectFault(await withNode(body), pattern));

    test("a preload that prints", async () => {
      const preload = project().write("loud.cjs", "console.log('tracing is on');");
      const nvim = await open({ env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } });
      await expectFault(nvim, /NODE_OPTIONS.*prints to its standard output.*tracing is on/);
    });

    test.skipIf(IS_WINDOWS)("`~` works in `node`", async () => {
      const nvim = await open({ args: [] }, "node = '~/my-node'");
      symlinkSync(process.execPath, nvim.home.path("my-node"));
      await nvim.command("silent edit x.zig | silent write");
      expect(nvim.read("x.zig")).toBe(TIDY);
    });
  });
});
