-- The table that 'foldexpr' reads, and the closing of its folds. It shifts with each edit until the host renews it.
local M = {}

local get_buf, line_count = vim.api.nvim_get_current_buf, vim.api.nvim_buf_line_count

--- A line's level or, where a fold starts, { level, identity, label? }. Imports have the identity 0.
---@alias zigtidy.Cell integer|[integer, integer, string?]

---@class zigtidy.Levels
---@field cells zigtidy.Cell[]
---@field first? integer The rows in which Neovim's folds may not match `cells`.
---@field last? integer
---@field edited_at? integer Where an edit seems to be that has not been reported yet.

---@type table<integer, zigtidy.Levels>
M.of = {}

--- The level for new lines before a row: inside only those folds that reach across.
---@param cells zigtidy.Cell[]
---@param row integer
---@return integer
local function level_before(cells, row)
  local above, below = cells[row - 1] or 0, cells[row] or 0
  return math.min(tonumber(above) or above[1], tonumber(below) or below[1] - 1)
end

---@param levels zigtidy.Levels
---@param first integer
---@param last integer
local function mark(levels, first, last)
  levels.first, levels.last = math.min(levels.first or first, first), math.max(levels.last or last, last)
end

--- Neovim updates folds before it reports an edit, starting one line above it. Unshifted levels would
--- make it rebuild every fold below, and forget which were closed.
---@param levels zigtidy.Levels
---@param row integer
---@param added integer
---@return zigtidy.Cell?
local function guess(levels, row, added)
  levels.edited_at = levels.edited_at or row + 1
  mark(levels, row - math.max(added, 0), row - math.min(added, 0))
  if row < levels.edited_at then
    return levels.cells[row]
  elseif row < levels.edited_at + added then
    return level_before(levels.cells, levels.edited_at)
  end
  return levels.cells[row - added]
end

---@param row? integer
---@return string|integer
function M.level_at(row)
  local buf = get_buf()
  local levels = M.of[buf]
  row = row or vim.api.nvim_get_vvar("lnum")
  if not levels then
    return 0
  end
  local added = line_count(buf) - #levels.cells
  local cell = added == 0 and levels.cells[row] or guess(levels, row, added) or 0
  return type(cell) == "table" and ">" .. cell[1] or cell
end

-- Neovim compiles a `v:lua` 'foldexpr' anew for each line, and calls this one directly.
vim.g.Foldexpr_zigtidy = M.level_at

---@param first integer
---@param last integer
---@return string
function M.text(first, last)
  local cell = vim.tbl_get(M.of, get_buf(), "cells", first)
  cell = type(cell) == "table" and cell or {}
  local label = cell[3] or vim.trim(vim.fn.getline(first)):gsub(" {$", "")
  local ending = cell[2] == 0 and " " or (" ... %d lines "):format(last - first + 1)
  return (" "):rep(vim.fn.indent(first)) .. label .. ending
end

--- Follows an edit, in the terms of `on_lines`.
---@param buf integer
---@param first integer
---@param old_end integer
---@param new_end integer
function M.shift(buf, first, old_end, new_end)
  local levels, added = M.of[buf], new_end - old_end
  if not levels then
    return
  end
  if added ~= 0 then
    local cells = vim.list_slice(levels.cells, 1, math.min(old_end, new_end))
    for row = old_end + 1, new_end do
      cells[row] = level_before(levels.cells, old_end + 1)
    end
    levels.cells = vim.list_extend(cells, levels.cells, old_end + 1)
  end
  levels.edited_at = nil
  -- New lines may have pushed down the rows that were marked before.
  mark(levels, first, math.max(new_end + 1, (levels.last or 0) + added))
end

--- For the host: how far the table is out of date.
---@param buf integer
---@return table
function M.state(buf)
  local levels = M.of[buf] or { cells = {} }
  return { count = #levels.cells, first = levels.first, last = levels.last }
end

--- Takes in the host's cells from a row on, which makes the table right.
---@param buf integer
---@param first integer
---@param cells zigtidy.Cell[]
function M.store(buf, first, cells)
  local all = #cells < line_count(buf) and M.of[buf].cells or {}
  for index, cell in ipairs(cells) do
    all[first + index - 1] = cell
  end
  M.of[buf] = { cells = all }
end

---@param buf integer
function M.drop(buf)
  M.of[buf] = nil
end

--- Sets which of the current window's folds are closed.
---@param starts integer[] Their first rows, ascending.
---@param wanted? integer[] Those to close, ascending. Without them, all stay as they were.
---@return integer[] closed Those that were, also inside others.
function M.close(starts, wanted)
  local closed = {}
  for _, row in ipairs(starts) do
    while vim.fn.foldclosed(row) ~= -1 and vim.fn.foldclosed(row) ~= closed[#closed] do
      closed[#closed + 1] = vim.fn.foldclosed(row)
      vim.cmd.foldopen({ range = { row } })
    end
  end
  for index = #(wanted or closed), 1, -1 do
    pcall(vim.cmd.foldclose, { range = { (wanted or closed)[index] } })
  end
  return closed
end

--- Tells the host what is closed, before a change that Neovim's folds may not survive.
---@param buf integer
---@return boolean has_closed
function M.keep(buf)
  -- A missing table counts as out of date, so that the host goes by what it was told before.
  local levels, starts, folds = M.of[buf] or { cells = {}, first = 1 }, {}, {}
  -- After a reload the folds are still where the old text had them.
  levels.edited_at = line_count(buf) ~= #levels.cells and math.huge or nil
  for row, cell in ipairs(levels.cells) do
    if type(cell) == "table" then
      starts[#starts + 1] = row
    end
  end
  local request = require("zigtidy.request")
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    for _, row in ipairs(request.run_in("win", win, { { "zigtidy.folds.close", starts } })[1]) do
      folds[#folds + 1] = { window = win, row = row, cell = levels.cells[row] }
    end
  end
  request.ask("keepFolds", { buffer = buf, folds = folds, first = levels.first })
  return #folds > 0
end

return M
