import { expect } from "vitest";

/** The text of each floating window. */
export const floats = (nvim) =>
  nvim.lua(`
    local found = {}
    for _, win in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(win).relative ~= "" then
        found[#found + 1] = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(win), 0, -1, true), "\\n")
      end
    end
    return found`);

export const expectFloat = (nvim, pattern) =>
  expect.poll(() => floats(nvim)).toEqual([expect.stringMatching(pattern)]);
