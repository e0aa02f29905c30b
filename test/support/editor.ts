import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { attach } from "neovim";
import { describe, expect, onTestFinished } from "vitest";
import { project } from "./project";
import { IS_WINDOWS, NEOVIMS, ROOT, STD, searchPath, ZIG } from "./toolchain";

const ignore = () => {};
const logger = { level: "error", info: ignore, debug: ignore, warn: ignore, error: ignore };

export interface Launch {
  files?: Record<string, string | Buffer>;
  /** The Lua source of the argument to setup(). Without it, setup() is not called. */
  setup?: string;
  /** More of init.lua, run before setup(). */
  init?: string;
  args?: string[];
  env?: Record<string, string>;
  /** The plugin's folder. */
  root?: string;
  /** A project to start in again. */
  folder?: ReturnType<typeof project>;
  clean?: boolean;
}

export type Editor = Awaited<ReturnType<typeof launch>>;

/** Declares tests once for each Neovim. */
export function inEachNeovim(declare: (start: (how?: Launch) => Promise<Editor>, version: string) => void) {
  describe.each(NEOVIMS)("Neovim $version", ({ path, version }) =>
    declare((how) => launch(path, how), version),
  );
}

/** A fresh Neovim with an 80x24 screen, in a folder of its own, for one test. */
async function launch(
  program,
  { files, setup, init = "", args = [], env, root = ROOT, clean = true, ...how }: Launch = {},
) {
  const folder = how.folder ?? project(files);
  const home = project({
    "init.lua": [
      "vim.opt.runtimepath:prepend(vim.env.PLUGIN_ROOT)",
      "vim.g.zig_fmt_autosave, vim.g.zig_std_dir, vim.o.swapfile = 0, vim.env.STD, false",
      clean ? "vim.g.loaded_node_provider = 0" : "",
      // Wine's cmd.exe cannot redirect a filter to a file.
      IS_WINDOWS ? "vim.o.shelltemp = false" : "",
      init,
      // A loaded test machine must not turn a slow answer into a missing one.
      setup ? `require("zigtidy").setup(vim.tbl_extend("keep", ${setup}, { timeout_ms = 20000 }))` : "",
    ].join("\n"),
  });
  const child = spawn(
    program,
    ["--embed", ...(clean ? ["--clean"] : ["-i", "NONE"]), "-u", home.path("init.lua"), ...args],
    {
      cwd: folder.root,
      env: {
        PATH: searchPath(dirname(ZIG), dirname(process.execPath)),
        HOME: home.root,
        ...(IS_WINDOWS && windowsVariables(home.root)),
        LANG: "C.UTF-8",
        PLUGIN_ROOT: root,
        STD,
        // Or each test would have the compiler read std anew.
        ZIG_GLOBAL_CACHE_DIR: join(ROOT, ".tools/zig-cache"),
        ...env,
      },
    },
  );
  const exited = once(child, "exit");
  child.stdin.on("error", ignore);
  onTestFinished(async () => {
    // Not end(), which flushes in a thread: Wine's server crashes if the pipe is closed meanwhile.
    child.stdin.destroy();
    await exited;
    const logs = readdirSync(home.root, { recursive: true }).filter((name) => name.endsWith("zigtidy.log"));
    for (const log of logs) expect(home.read(log)).not.toContain("internal error");
  });
  const nvim = attach({ proc: child, options: { logger } });
  // A request that arrived along with this one would run before init.lua.
  await nvim.request("nvim_ui_attach", [80, 24, { ext_linegrid: true }]);

  const lua = (source, ...values) => nvim.request("nvim_exec_lua", [source, values]);
  const call = (name, ...values) => nvim.request("nvim_call_function", [name, values]);
  const editor = {
    ...folder,
    folder,
    home,
    child,
    exited,
    lua,
    call,
    command: (line) => nvim.request("nvim_command", [line]),
    eval: (expression) => nvim.request("nvim_eval", [expression]),
    mode: () => nvim.request("nvim_get_mode", []),
    /** Types keys, without waiting for them. */
    input: (keys) => nvim.request("nvim_input", [keys]),
    /** Types keys. Neovim answers the request after them only once it has run them. */
    async type(keys) {
      await editor.input(keys);
      await editor.eval("0");
    },
    /** Runs keys to their end, even those that wait for the host. Insert mode does not outlast them. */
    feed: (keys) => lua("vim.api.nvim_feedkeys(vim.keycode(...), 'ntx', false)", keys),
    text: async (buffer = 0) =>
      lua("return table.concat(vim.api.nvim_buf_get_lines(..., 0, -1, true), '\\n') .. '\\n'", buffer),
    cursor: () => nvim.request("nvim_win_get_cursor", [0]),
    messages: async (): Promise<string> => (await call("execute", "messages")).trim(),
    screen: (): Promise<string[]> =>
      lua(`
        vim.cmd.redraw()
        local rows = {}
        for row = 1, vim.o.lines do
          local cells = {}
          for col = 1, vim.o.columns do cells[col] = vim.fn.screenstring(row, col) end
          rows[row] = table.concat(cells):gsub("%s+$", "")
        end
        return rows`),
    /** Waits for a message, and asserts that it did not end in a prompt. */
    async expectMessage(pattern) {
      await expect
        .poll(async () => ((await editor.mode()).blocking ? "<prompt>" : editor.messages()))
        .toMatch(pattern);
    },
    /** Waits until the host has answered all that was asked so far. */
    settle: () =>
      lua(`
        local host, done = require("zigtidy.host"), false
        require("zigtidy.request").ask("getFolds", {}, vim.fn.bufnr(), nil, function() done = true end)
        assert(vim.wait(20000, function() return done and not (host.current and next(host.current.pending)) end, 1))`),
    async health() {
      await editor.command("silent checkhealth zigtidy");
      return editor.text();
    },
    /** The Node processes that this Neovim runs. */
    hosts: (): Promise<number[]> =>
      lua(`
        local pids = {}
        for _, channel in ipairs(vim.api.nvim_list_chans()) do
          if channel.stream == "job" and channel.mode == "rpc" then
            local alive, pid = pcall(vim.fn.jobpid, channel.id)
            pids[#pids + 1] = alive and pid or nil
          end
        end
        return pids`),
  };
  return editor;
}

function windowsVariables(home: string) {
  const { ComSpec, PATHEXT } = process.env;
  return { ComSpec, PATHEXT, USERPROFILE: home, LOCALAPPDATA: join(home, "AppData/Local") };
}
