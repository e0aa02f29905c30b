import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { attach } from "neovim";
import { declaredRoutes } from "../../src/analyzer/imports/add/exports";
import { findWords } from "../../src/analyzer/imports/add/words";
import { Sources } from "../../src/workspace/files/sources";
import { findZigFiles } from "../../src/workspace/files/walk";
import { random } from "../support/random";
import { median } from "./in-editor";

const NAMES_PER_FILE = 4;
const MAX_LETTERS = 6;
const KEY_PAUSE_MS = 80;

const SET_UP = `
  local root, std = ...
  vim.g.zig_std_dir, vim.g.zig_fmt_autosave = std, 0
  vim.opt.runtimepath:prepend(root)
  vim.cmd.runtime("plugin/zigtidy.lua")
  require("zigtidy").setup({ timeout_ms = 60000 })`;

const OPEN = `
  local path, row = ...
  vim.cmd.edit({ vim.fn.fnameescape(path), bang = true })
  assert(vim.wait(60000, function() return vim.lsp.get_clients({ bufnr = 0, name = "zigtidy" })[1] end))
  vim.api.nvim_win_set_cursor(0, { row, 0 })`;

/** Times one request at the cursor, as a completion plugin would make it. */
const COMPLETE = `
  local params = vim.lsp.util.make_position_params(0, "utf-8")
  local start, ms, list = vim.uv.hrtime(), nil, nil
  vim.lsp.buf_request(0, "textDocument/completion", params, function(_, result)
    ms, list = (vim.uv.hrtime() - start) / 1e6, result or { items = {} }
  end)
  assert(vim.wait(60000, function() return ms end, 1))
  return { ms = ms, isIncomplete = list.isIncomplete, labels = vim.tbl_map(function(item) return item.label end, list.items) }`;

/**
 * In a seeded sample of a project's files, types the start of names that other files import, on a new line of a
 * function. Each key is followed by a request, which is timed from Neovim's LSP client to its callback.
 */
export async function measureCompletion(setting, folder, fileCount = 15) {
  const places = samplePlaces(realpathSync(folder), fileCount);
  const [keys, firstKeys, lettersNeeded] = [[], [], []];
  const editor = await launch(setting);

  await editor.lua(OPEN, places[0].path, places[0].row);
  await editor.type("oqqq");
  const began = performance.now();
  const cold = await editor.lua(COMPLETE);
  while ((await editor.lua(COMPLETE)).isIncomplete) await setTimeout(KEY_PAUSE_MS);
  const indexedMs = performance.now() - began;
  await editor.type("<Esc>u");

  for (const { path, row, names } of places) {
    await editor.lua(OPEN, path, row);
    for (const name of names) {
      await editor.type("o_ = ");
      let needed = Infinity;
      for (const [index, letter] of [...name.slice(0, MAX_LETTERS)].entries()) {
        await setTimeout(KEY_PAUSE_MS);
        await editor.type(letter);
        const { ms, labels } = await editor.lua(COMPLETE);
        (name === names[0] && index === 0 ? firstKeys : keys).push(ms);
        if (labels.slice(0, 5).includes(name)) needed = Math.min(needed, index + 1);
      }
      lettersNeeded.push(needed);
      await editor.type("<Esc>u");
    }
  }
  await editor.quit();

  const all = [...keys, ...firstKeys].sort((a, b) => a - b);
  const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
  return {
    heading: [
      "Completion",
      "Requests",
      "Median",
      "95%",
      "First in a file",
      "First of all",
      "Indexed after",
      "Letters to the top five",
    ],
    rows: [
      [
        basename(folder),
        all.length,
        ms(median(all)),
        ms(all[Math.floor(all.length * 0.95)]),
        ms(median(firstKeys)),
        ms(cold.ms),
        ms(indexedMs),
        median(lettersNeeded),
      ],
    ],
  };
}

/** Files, each with the row that opens a function's body, and some names that it does not mention. */
function samplePlaces(folder, count) {
  const sources = new Sources(undefined);
  const imported = [];
  const places = [];
  for (const { path } of findZigFiles([folder], {
    ignores: true,
    isExcluded: () => false,
    onFailure: console.error,
  })) {
    const source = sources.read(path);
    if (!source) continue;
    const { tokens } = source;
    imported.push(...declaredRoutes(tokens, source.members()).keys());
    const body = source
      .members()
      .findLast((one) => one.kind === "fn" && one.body && tokens.endsLine(one.body))?.body;
    if (body) places.push({ path, row: tokens.row(body) + 1 });
  }
  const seeded = random(1);
  return seeded
    .shuffle(places)
    .slice(0, count)
    .map((place) => {
      const { tokens } = sources.read(place.path);
      const names = [...new Set(seeded.shuffle(imported).slice(0, 200))];
      return {
        ...place,
        names: names.filter((name) => findWords(tokens, name).length === 0).slice(0, NAMES_PER_FILE),
      };
    });
}

async function launch({ nvim: program, root, lib, zig }) {
  const scratch = mkdtempSync(join(tmpdir(), "zigtidy-bench-"));
  const env = { ...process.env, PATH: `${dirname(zig)}:${process.env.PATH}`, XDG_STATE_HOME: scratch };
  const child = spawn(program, ["--clean", "--headless", "--embed", "-n"], { env });
  // Without a logger of its own, the client takes over `console`.
  const ignore = () => {};
  const logger = { level: "error", info: ignore, debug: ignore, warn: ignore, error: ignore };
  const nvim = attach({ proc: child, options: { logger } });
  const lua = (source, ...values) => nvim.request("nvim_exec_lua", [source, values]);
  await lua(SET_UP, root, join(lib, "std"));
  return {
    lua,
    async type(keys) {
      await nvim.request("nvim_input", [keys]);
      await lua("");
    },
    async quit() {
      child.stdin.end();
      await once(child, "exit");
      rmSync(scratch, { recursive: true });
    },
  };
}
