import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { ROOT } from "../support/toolchain";

const SIGNATURES = readFileSync(join(ROOT, "src/plugin/wire/signatures.ts"), "utf8");
const NAMES = [...SIGNATURES.matchAll(/^ {2}"?([\w.]+)"?\(/gm)].map(([, name]) => name);

/** `vim.fn` makes up a function for any name, so those are asked of Vimscript. */
const MISSING = `
return vim.tbl_filter(function(name)
  local module, member = name:match("^(zigtidy%.%w+)%.(.+)")
  if module then
    return require(module)[member] == nil
  elseif vim.startswith(name, "fn.") then
    return vim.fn.exists("*" .. name:sub(4)) == 0
  end
  return not vim.is_callable(vim.tbl_get(vim, unpack(vim.split(name, "%."))))
end, ...)`;

inEachNeovim((start) => {
  test("each function that the host has a signature for exists", async () => {
    const editor = await start();
    const madeUp = ["api.nvim_none", "fn.none", "lsp.none", "zigtidy.host.none"];
    expect(NAMES).toEqual(expect.arrayContaining(["api.nvim_cmd", "schedule", "zigtidy.request.ask"]));
    expect(await editor.lua(MISSING, [...NAMES, ...madeUp])).toEqual(madeUp);
  });
});
