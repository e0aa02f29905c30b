-- Remembers which folds were closed, across changes that Neovim's own folds do not survive.
local closed = require("zigtidy.fold.closed")
local levels = require("zigtidy.fold.levels")
local window = require("zigtidy.fold.window")

local M = {}

--- In a longer buffer, looking at every fold after every key would be felt.
local MAX_GLANCE_LINES = 5000

--- By window: what was closed before a change that was announced.
---@type table<integer, { buf: integer, folds: zigtidy.ClosedFold[] }>
local kept = {}

--- What was closed in the current window when Neovim was last idle, for changes that are not announced.
---@type { win: integer, levels: zigtidy.Levels, change: integer, folds: zigtidy.ClosedFold[] }?
local glance

--- Call before a reload, or an edit that replaces lines.
---@param buf integer
---@return boolean any_closed
function M.keep(buf)
  local cells, any_closed = levels.of[buf] and levels.of[buf].cells or {}, false
  window.each(buf, function(win)
    local folds = window.uses_levels() and closed.list_all(cells) or {}
    if #folds > 0 and not (kept[win] and kept[win].buf == buf) then
      kept[win] = { buf = buf, folds = folds }
    end
    any_closed = any_closed or #folds > 0
  end)
  return any_closed
end

--- The folds to close again in the current window, now that `old` levels are being replaced.
---@param win integer
---@param buf integer
---@param old zigtidy.Levels
---@return zigtidy.ClosedFold[]?
function M.recall(win, buf, old)
  local announced = kept[win]
  kept[win] = nil
  if announced and announced.buf == buf then
    return announced.folds
  end
  -- Lines that came and went at once were moved, filtered or formatted. Undo opens folds by 'foldopen'.
  local is_current = glance and glance.win == win and glance.levels == old
  if is_current and old.has_added and old.has_removed and vim.fn.changenr() > glance.change then
    return glance.folds
  end
end

vim.api.nvim_create_autocmd({ "SafeState", "InsertEnter" }, {
  group = vim.api.nvim_create_augroup("zigtidy.fold.memory", {}),
  callback = function(event)
    local known = levels.of[event.buf]
    if event.event == "InsertEnter" or vim.fn.mode() == "i" then
      glance = nil
    elseif known and not known.first and #known.cells <= MAX_GLANCE_LINES and window.uses_levels() then
      local folds, win = closed.list(known.cells, 1, #known.cells), vim.api.nvim_get_current_win()
      glance = #folds > 0 and { win = win, levels = known, change = vim.fn.changenr(), folds = folds } or nil
    end
  end,
})

return M
