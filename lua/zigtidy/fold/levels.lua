-- The table that 'foldexpr' reads. It shifts with each edit until the host's next answer replaces it.
local M = {}

--- A line's level or, where a fold starts, { level, kind, identity, label? }.
---@alias zigtidy.Cell integer|[integer, string, integer, string?]

---@class zigtidy.Levels
---@field cells zigtidy.Cell[] Empty until the first answer.
---@field first? integer The rows in which Neovim's folds may not match `cells`.
---@field last? integer
---@field has_added? boolean Whether lines came since the last answer.
---@field has_removed? boolean Whether lines went.
---@field edited_at? integer Where an edit seems to be that has not been reported yet.

--- Bounds the work after an edit inside a huge fold, in lines each way.
local MAX_WIDENING = 1000

---@type table<integer, zigtidy.Levels>
M.of = {}

--- Called when 'foldexpr' is used in a buffer that has no table, as when the user sets it by hand.
---@param buf integer
local function on_demand(buf)
  M.of[buf] = { cells = {} }
  vim.schedule(function()
    require("zigtidy.fold").update(buf)
  end)
end

---@param cell? zigtidy.Cell
---@return integer
function M.level(cell)
  return type(cell) == "table" and cell[1] or cell or 0
end

--- The level for new lines before a row: inside only those folds that reach across.
---@param cells zigtidy.Cell[]
---@param row integer
---@return integer
local function level_before(cells, row)
  local next_level = M.level(cells[row]) - (type(cells[row]) == "table" and 1 or 0)
  return math.min(M.level(cells[row - 1]), next_level)
end

---@param levels zigtidy.Levels
---@param first integer
---@param last integer
function M.mark(levels, first, last)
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
  M.mark(levels, row - math.max(added, 0), row - math.min(added, 0))
  if row < levels.edited_at then
    return levels.cells[row]
  end
  return row < levels.edited_at + added and level_before(levels.cells, levels.edited_at)
    or levels.cells[row - added]
end

---@param row integer
---@return string|integer
function M.level_at(row)
  local buf = vim.api.nvim_get_current_buf()
  local levels = M.of[buf]
  if not levels then
    on_demand(buf)
  end
  if not levels or #levels.cells == 0 then
    return 0
  end
  local added = vim.api.nvim_buf_line_count(buf) - #levels.cells
  local cell = added == 0 and levels.cells[row] or guess(levels, row, added) or 0
  return type(cell) == "table" and ">" .. cell[1] or cell
end

--- Follows an edit, in the terms of `on_lines`.
---@param levels zigtidy.Levels
---@param first integer
---@param old_end integer
---@param new_end integer
function M.shift(levels, first, old_end, new_end)
  local cells, added = levels.cells, new_end - old_end
  local count = #cells
  levels.edited_at = nil
  levels.has_added = levels.has_added or new_end - first > math.min(old_end - first, 1)
  levels.has_removed = levels.has_removed or old_end - first > math.min(new_end - first, 1)
  if count == 0 then
    return
  elseif added ~= 0 then
    local filler = level_before(cells, old_end + 1)
    table.move(cells, old_end + 1, count, new_end + 1)
    for row = old_end + 1, new_end do
      cells[row] = filler
    end
    for row = count, count + added + 1, -1 do
      cells[row] = nil
    end
  end
  if levels.last and levels.last >= old_end then
    levels.last = levels.last + added
  end
  M.mark(levels, first, new_end + 1)
end

--- The rows in which Neovim's folds must be made again for new cells. They reach out to whole
--- top-level folds, because Neovim can misplace the end of one that it updates only in part.
---@param levels zigtidy.Levels
---@param cells zigtidy.Cell[]
---@return integer? first
---@return integer? last
function M.outdated(levels, cells)
  for row = 1, #cells do
    local old, new = levels.cells[row], cells[row]
    if
      old ~= new
      and not (type(old) == "table" and type(new) == "table" and old[1] == new[1] and old[3] == new[3])
    then
      M.mark(levels, row, row)
    end
  end
  if not levels.first then
    return nil, nil
  end
  local first, last = math.max(1, math.min(levels.first, #cells)), math.min(levels.last, #cells)
  local highest, lowest = math.max(1, first - MAX_WIDENING), math.min(#cells, last + MAX_WIDENING)
  while first > highest and (level_before(cells, first) > 0 or level_before(levels.cells, first) > 0) do
    first = first - 1
  end
  while last < lowest and (level_before(cells, last + 1) > 0 or level_before(levels.cells, last + 1) > 0) do
    last = last + 1
  end
  return first, last
end

return M
