-- Brings the host's levels into a buffer's windows, with the same folds closed as before.
local closed = require("zigtidy.fold.closed")
local config = require("zigtidy.config")
local follow = require("zigtidy.follow")
local levels = require("zigtidy.fold.levels")
local memory = require("zigtidy.fold.memory")
local window = require("zigtidy.fold.window")

local M = {}

local DELAY_MS = 30

--- Spares the fold under the cursor, unless that is still on line 1.
---@param cells zigtidy.Cell[]
local function close_on_open(cells)
  local cursor = vim.fn.line(".")
  for row = #cells, 1, -1 do
    if
      type(cells[row]) == "table" and vim.list_contains(config.options.fold.close_on_open, cells[row][2])
    then
      closed.set(row, true)
      if cursor > 1 and row <= cursor and cursor <= vim.fn.foldclosedend(row) then
        closed.set(row, false)
      end
    end
  end
end

--- Takes in the host's answer for the buffer's present text.
---@param buf integer
---@param cells zigtidy.Cell[]
function M.apply(buf, cells)
  local old = levels.of[buf] or { cells = {} }
  local first, last = levels.outdated(old, cells)
  local is_first, is_new = #old.cells == 0, not vim.b[buf].zigtidy_shown

  local before = {}
  window.each(buf, function(win)
    before[win] = window.uses_levels() and (first and closed.list(old.cells, first, last) or {}) or nil
  end)
  levels.of[buf] = { cells = cells }
  window.each(buf, function(win)
    local earlier = memory.recall(win, buf, old)
    if window.is_free() then
      window.claim()
    elseif not before[win] then
      return
    elseif first then
      window.refold(first, last)
    end
    if earlier then
      closed.restore(earlier, cells, 1, #cells)
    elseif first and before[win] and not is_first then
      closed.restore(before[win], cells, first, last, true)
    end
    if is_new then
      vim.b[buf].zigtidy_shown = true
      close_on_open(cells)
    end
  end)
end

local follower = follow.new({
  request = "foldCells",
  delay_ms = DELAY_MS,
  is_wanted = function(buf)
    return #vim.fn.win_findbuf(buf) > 0
  end,
  on_answer = function(buf, cells)
    M.apply(buf, cells or vim.fn["repeat"]({ 0 }, vim.api.nvim_buf_line_count(buf)))
  end,
  on_lines = function(buf, first, old_end, new_end)
    levels.shift(levels.of[buf], first, old_end, new_end)
  end,
  on_reload = function(buf)
    local known = levels.of[buf]
    -- The folds are still where the old text had them, so its levels must not be shifted yet.
    known.edited_at = math.huge
    memory.keep(buf)
    levels.shift(known, 0, #known.cells, vim.api.nvim_buf_line_count(buf))
  end,
})

--- Starts to follow a buffer if need be, and asks for its levels.
---@param buf integer
function M.start(buf)
  if not follower.follows(buf) then
    levels.of[buf] = { cells = {} }
  end
  follower.refresh(buf)
end

---@param buf integer
function M.stop(buf)
  follower.stop(buf)
  levels.of[buf] = nil
end

-- `:edit` unloads the buffer, and the folds with it.
vim.api.nvim_create_autocmd("BufUnload", {
  group = vim.api.nvim_create_augroup("zigtidy.fold", {}),
  callback = function(event)
    if levels.of[event.buf] and vim.v.exiting == vim.NIL then
      memory.keep(event.buf)
      M.stop(event.buf)
    end
  end,
})

return M
