-- Reads and sets which folds are closed, in the current window.
local M = {}

---@class zigtidy.ClosedFold
---@field row integer
---@field id? integer Its identity, from its cell.

---@param row integer
---@param command "foldopen"|"foldclose"
local function at(row, command)
  pcall(vim.cmd[command], { range = { row } })
end

--- Opens or closes the fold that starts on a row, and leaves those around it as they were.
---@param row integer
---@param closed boolean
function M.set(row, closed)
  local around = {}
  local start = vim.fn.foldclosed(row)
  while start ~= -1 and start < row and start ~= around[#around] do
    around[#around + 1] = start
    at(row, "foldopen")
    start = vim.fn.foldclosed(row)
  end
  if not closed and start == row then
    at(row, "foldopen")
  elseif closed and start == -1 then
    at(row, "foldclose")
    -- With another fold method, that may have been some other fold.
    if vim.fn.foldclosed(row) ~= row and vim.fn.foldclosed(row) ~= -1 then
      at(row, "foldopen")
    end
  end
  for index = #around, 1, -1 do
    at(around[index], "foldclose")
  end
end

--- The closed folds that show, and start in a range of rows.
---@param cells zigtidy.Cell[]
---@param first integer
---@param last integer
---@return zigtidy.ClosedFold[]
function M.list(cells, first, last)
  local found = {}
  for row = first, last do
    local cell = cells[row]
    if type(cell) == "table" and vim.fn.foldclosed(row) == row then
      found[#found + 1] = { row = row, id = cell[3] }
    end
  end
  return found
end

--- All the closed folds, also those inside closed ones, which show only once those are opened.
---@param cells zigtidy.Cell[]
---@return zigtidy.ClosedFold[]
function M.list_all(cells)
  local found = {}
  for row, cell in ipairs(cells) do
    if type(cell) == "table" and vim.fn.foldclosed(row) == row then
      found[#found + 1] = { row = row, id = cell[3] }
      at(row, "foldopen")
    end
  end
  for index = #found, 1, -1 do
    at(found[index].row, "foldclose")
  end
  return found
end

--- Closes the folds that were closed, wherever in a range they are now, and opens any other that is.
---@param before zigtidy.ClosedFold[]
---@param cells zigtidy.Cell[]
---@param first integer
---@param last integer
---@param in_place? boolean Whether `before` has rows of the present text.
function M.restore(before, cells, first, last, in_place)
  local rows_by_id, wanted = {}, {}
  for row = first, #before > 0 and last or 0 do
    local cell = cells[row]
    if type(cell) == "table" then
      rows_by_id[cell[3]] = rows_by_id[cell[3]] or {}
      table.insert(rows_by_id[cell[3]], row)
    end
  end
  for _, fold in ipairs(before) do
    local nearest
    for _, row in ipairs(rows_by_id[fold.id] or {}) do
      if not wanted[row] and (not nearest or math.abs(row - fold.row) < math.abs(nearest - fold.row)) then
        nearest = row
      end
    end
    -- With no match, its first line was edited.
    wanted[nearest or in_place and fold.row or 0] = true
  end

  for row = first, last do
    if type(cells[row]) == "table" then
      local start = vim.fn.foldclosed(row)
      if (start == row) ~= (wanted[row] == true) then
        M.set(row, start ~= row)
      end
    end
  end
end

return M
