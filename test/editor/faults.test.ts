import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAX_FILE_BYTES } from "../../src/analyzer/limits";
import { encode } from "../../src/analyzer/syntax/bytes";
import { Mirrors } from "../../src/plugin/wire/mirrors";
import { inEachNeovim } from "../support/editor";
import { randomEdits } from "../support/edits";
import { randomFile } from "../support/generate";
import { isRunning } from "../support/processes";
import { project } from "../support/project";
import { file, lines } from "../support/text";
import { ROOT } from "../support/toolchain";

const MESSY = lines(file("b"), file("a"));
const TIDY = lines(file("a"), file("b"));

/** A copy of the plugin to break. */
function copyOfPlugin(parts, name = "plugin") {
  const folder = project();
  for (const part of ["lua", "plugin", "rplugin", ...parts])
    cpSync(join(ROOT, part), folder.path(`${name}/${part}`), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), folder.path(`${name}/node_modules`));
  return { ...folder, root: folder.path(name) };
}

const told = async (nvim) => (await nvim.messages()).match(/^zigtidy: .*/gm) ?? [];

inEachNeovim((start) => {
  const open = (options = "", how = {}) =>
    start({
      files: { "x.zig": MESSY, "y.zig": MESSY },
      args: ["x.zig"],
      setup: `{ organize_on_save = true, ${options} }`,
      ...how,
    });

  /** Saves twice, and asserts that the text is whole and that the user was told once. */
  async function expectSavesAndOneMessage(nvim, pattern) {
    for (const mark of ["// 1", "// 2"]) {
      await nvim.call("append", "$", mark);
      await nvim.command("write");
      await nvim.expectMessage(pattern);
    }
    expect(nvim.read("x.zig")).toBe(MESSY + lines("// 1", "// 2"));
    expect(await told(nvim)).toHaveLength(1);
  }

  test("no Node", async () => {
    const nvim = await open("node = 'no-such-node'");
    await expectSavesAndOneMessage(nvim, "install Node 20 or later");
    expect(await nvim.health()).toMatch(/ERROR.* no-such-node was not found/);
    await nvim.lua("require('zigtidy').setup({ organize_on_save = true, timeout_ms = 20000 })");
    await nvim.command("silent buffer x.zig | silent write");
    expect(nvim.read("x.zig")).toContain(TIDY);
  });

  test("not built", async () => {
    const nvim = await open("", { root: copyOfPlugin([]).root });
    await expectSavesAndOneMessage(nvim, "run `npm run setup`");
    expect(await nvim.health()).toMatch(/ERROR.* not built/);
  });

  test("a host that fails to load is not started again until a command asks", async () => {
    const copy = copyOfPlugin(["dist"]);
    const working = copy.read("plugin/dist/plugin.js");
    copy.write(
      "plugin/dist/plugin.js",
      'require("fs").appendFileSync(__dirname + "/starts", "x"); throw new Error("broken on purpose");',
    );
    const nvim = await open("", { root: copy.root });
    await expectSavesAndOneMessage(nvim, "failed to load; see :checkhealth zigtidy");
    expect(copy.read("plugin/dist/starts")).toBe("x");
    expect(
      await nvim.lua("return table.concat(vim.fn.readfile(require('zigtidy.host').log_path))"),
    ).toContain("broken on purpose");
    copy.write("plugin/dist/plugin.js", working);
    await nvim.command("ZigOrganizeImports");
    expect(await nvim.text()).toContain(TIDY);
  });

  test("a folder with a space and a colon in its name is no fault", async () => {
    const nvim = await open("", { root: copyOfPlugin(["dist"], "a: b").root });
    await nvim.command("silent write");
    expect(nvim.read("x.zig")).toBe(TIDY);
  });

  test("a killed host is replaced, but not for ever", async () => {
    const nvim = await open();
    for (let kills = 1; kills <= 4; kills++) {
      await nvim.settle();
      const [pid] = await nvim.hosts();
      process.kill(pid, "SIGKILL");
      await nvim.call("setline", 1, MESSY.trimEnd().split("\n"));
      await nvim.command("silent write");
      expect(nvim.read("x.zig")).toBe(kills < 4 ? TIDY : MESSY);
    }
    expect(await nvim.hosts()).toEqual([]);
    await nvim.expectMessage("the host keeps stopping");
    expect(await told(nvim)).toHaveLength(2);
  });

  test("a host that is killed while it starts is replaced too", async () => {
    const nvim = await open("", { args: [] });
    await nvim.lua(`
      vim.cmd.edit("x.zig")
      for _, channel in ipairs(vim.api.nvim_list_chans()) do
        if channel.stream == "job" then vim.uv.kill(vim.fn.jobpid(channel.id), "sigkill") end
      end
      vim.cmd("silent write")`);
    expect(nvim.read("x.zig")).toBe(TIDY);
  });

  test("a frozen host lets saves through, and its late reply changes nothing", async () => {
    const nvim = await open("timeout_ms = 300");
    await nvim.settle();
    const [pid] = await nvim.hosts();
    process.kill(pid, "SIGSTOP");
    await expectSavesAndOneMessage(nvim, "no answer within 300 ms");
    process.kill(pid, "SIGCONT");
    await nvim.settle();
    expect(await nvim.text()).toBe(MESSY + lines("// 1", "// 2"));
  });

  test("a host that stays frozen is replaced", async () => {
    const nvim = await open("timeout_ms = 300");
    await nvim.settle();
    const [pid] = await nvim.hosts();
    process.kill(pid, "SIGSTOP");
    await nvim.command("silent write");
    await expect.poll(() => isRunning(pid)).toBe(false);
    await nvim.settle();
    expect(await nvim.hosts()).toHaveLength(1);
  });

  test("a hover that a frozen host never answers is reported", async () => {
    const nvim = await open("timeout_ms = 300");
    await nvim.settle();
    process.kill((await nvim.hosts())[0], "SIGSTOP");
    await nvim.type("w:ZigHover<CR>");
    await nvim.expectMessage("no answer within");
  });

  test("an edit made while waiting wins over the reply", async () => {
    const nvim = await open();
    await nvim.lua(
      "vim.schedule(function() vim.fn.append(0, '// new') end) require('zigtidy').organize_imports()",
    );
    expect(await nvim.text()).toBe(`// new\n${MESSY}`);
  });

  test.each(["quits", "quits with a frozen host", "is killed"])(
    "no process outlives a Neovim that %s",
    async (how) => {
      const nvim = await open();
      await nvim.settle();
      const [pid] = await nvim.hosts();
      if (how.includes("frozen")) process.kill(pid, "SIGSTOP");
      if (how === "is killed") nvim.child.kill("SIGKILL");
      else await nvim.input(":quit<CR>");
      await nvim.exited;
      await expect.poll(() => isRunning(pid)).toBe(false);
    },
  );

  describe("limits", () => {
    test.each([
      [
        "nesting",
        `${MESSY}const deep = ${"(".repeat(100_000)}`,
        "x.zig:3: brackets nest deeper than the limit of 256",
      ],
      [
        "size",
        MESSY + `// ${"x".repeat(1020)}\n`.repeat(MAX_FILE_BYTES / 1024),
        "the file is over the limit of 32 MB",
      ],
    ])("past that of %s comes a refusal, and other buffers go on", async (_, text, message) => {
      const nvim = await open("", {
        files: { "x.zig": text, "y.zig": MESSY },
        init: "vim.cmd('syntax off') vim.o.wrap = false",
      });
      await nvim.type(":ZigOrganizeImports<CR>");
      await nvim.expectMessage(message);
      await nvim.command("silent edit y.zig | silent write");
      expect(nvim.read("y.zig")).toBe(TIDY);
    });

    test("a generated file of 10 MB is within them", async () => {
      const table = `const table = .{\n${"    0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07,\n".repeat(200_000)}};\n`;
      const nvim = await open("", { files: { "x.zig": `${MESSY}\n${table}` } });
      await nvim.command("silent write");
      expect(nvim.read("x.zig") === `${TIDY}\n${table}`).toBe(true);
    });
  });

  test.each([1, 2])("the host's copy cannot drift: seed %i", async (seed) => {
    // All that goes to the host goes to a second set of copies too, which the test can read.
    const mirrors = new Mirrors();
    const init = `
      vim.o.report, vim.o.more, vim.o.cmdheight, _G.sent = 999, false, 4, {}
      local notify = vim.rpcnotify
      vim.rpcnotify = function(channel, method, args)
        local state = args[1].facts and args[1].facts.buffer
        _G.sent[#_G.sent + 1] = state and state.hasText and state or nil
        return notify(channel, method, args)
      end`;
    const nvim = await open("organize_on_save = false", {
      files: { "x.zig": randomFile(seed) + randomFile(seed + 9) },
      init,
    });
    const upheavals = [
      ":silent! edit!<CR>",
      ":silent write!<CR>",
      ":silent! execute 'saveas!' rand() .. '.zig'<CR>",
      ":set filetype=text<CR>dd:set filetype=zig<CR>",
      ":%delete<CR>u",
      ":%delete<CR>:silent 0read x.zig<CR>",
      ":silent %!tac<CR>",
      ":call writefile(reverse(getline(1, '$')), bufname()) | setlocal nomodified | silent checktime<CR>",
    ];
    for (const [index, steps] of randomEdits(seed, 400, upheavals).entries()) {
      for (const keys of steps) await nvim.feed(keys);
      if (index % 3 === 0) continue;
      const [text, sent] = await nvim.lua(`
        require("zigtidy").get_folds(0)
        local sent = _G.sent
        _G.sent = {}
        return { table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\\n"), sent }`);
      const copies = sent.map((state) => mirrors.update(state));
      expect(copies, `after ${index}: ${steps}`).not.toContain(undefined);
      expect(copies.at(-1), `after ${index}: ${steps}`).toBe(encode(text));
    }
    expect(await nvim.health()).toContain("copies of 1 buffer");
  });

  test("the host forgets wiped buffers", async () => {
    const nvim = await open();
    const report = () => nvim.lua("return vim.inspect(require('zigtidy.request').wait('health'))");
    await nvim.command("silent write | silent edit y.zig | silent write | silent buffer x.zig");
    expect(await report()).toContain("copies of 2 buffers");
    await nvim.command("bwipeout y.zig");
    await expect.poll(report).toContain("copies of 1 buffer");
  });

  test(":checkhealth reports each part", async () => {
    const report = await (await open("colour = 1")).health();
    for (const part of [
      /Neovim 0\.1/,
      /Node v\d\d/,
      /Built in/,
      /Grammar: /,
      /Host: /,
      /Zig 0.16.0, with std/,
      /colour is not an option/,
      /Log: /,
    ]) {
      expect(report).toMatch(part);
    }
    expect(await (await open("zig = 'no-such-zig'")).health()).toMatch(
      /no-such-zig was not found[\s\S]*Install Zig/,
    );
  });
});
