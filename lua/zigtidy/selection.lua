-- Grows the Visual selection along the syntax, and retraces its steps.
local buffer = require("zigtidy.buffer")
local host = require("zigtidy.host")

local M = {}

---@class zigtidy.Selection
---@field mode string "n" for just the cursor.
---@field anchor integer[] Row from 1 and byte column from 0, as for the cursor.
---@field cursor integer[]

--- The selections that expanding went through, for as long as nothing else changes the selection or the text.
---@type { buf?: integer, tick?: integer, steps: zigtidy.Selection[] }
local trail = { steps = {} }

---@return zigtidy.Selection
local function current()
  local anchor = vim.fn.getpos("v")
  local mode = vim.fn.mode():match("^[vV\22]") or "n"
  return { mode = mode, anchor = { anchor[2], anchor[3] - 1 }, cursor = vim.api.nvim_win_get_cursor(0) }
end

---@param selection zigtidy.Selection
local function select(selection)
  if current().mode ~= "n" then
    vim.cmd.normal({ "\27", bang = true })
  end
  vim.api.nvim_win_set_cursor(0, selection.anchor)
  if selection.mode ~= "n" then
    vim.cmd.normal({ selection.mode, bang = true })
    vim.api.nvim_win_set_cursor(0, selection.cursor)
  end
end

--- As the host takes it: rows from 0, and the end excluded.
---@param selection zigtidy.Selection
---@return integer[] from
---@return integer[] to
local function to_range(selection)
  local from, to = selection.anchor, selection.cursor
  if from[1] > to[1] or (from[1] == to[1] and from[2] > to[2]) then
    from, to = to, from
  end
  local last_line = vim.fn.getline(to[1])
  if selection.mode == "V" then
    return { from[1] - 1, (vim.fn.getline(from[1]):find("%S") or 1) - 1 }, { to[1] - 1, #last_line }
  end
  local includes_end = selection.mode ~= "n" and vim.o.selection ~= "exclusive" and to[2] < #last_line
  local width = includes_end and vim.str_utf_end(last_line, to[2] + 1) + 1 or 0
  return { from[1] - 1, from[2] }, { to[1] - 1, to[2] + width }
end

---@param range integer[][]
---@return zigtidy.Selection
local function from_range(range)
  local from, to = range[1], range[2]
  local column = to[2]
  if vim.o.selection ~= "exclusive" and column > 0 then
    column = column - 1 + vim.str_utf_start(vim.fn.getline(to[1] + 1), column)
  end
  return { mode = "v", anchor = { from[1] + 1, from[2] }, cursor = { to[1] + 1, column } }
end

---@param buf integer
---@return zigtidy.Selection[]
local function steps_to_here(buf)
  local tick, here = vim.api.nvim_buf_get_changedtick(buf), current()
  if trail.buf ~= buf or trail.tick ~= tick or not vim.deep_equal(trail.steps[#trail.steps], here) then
    trail = { buf = buf, tick = tick, steps = { here } }
  end
  return trail.steps
end

function M.expand()
  local count = vim.v.count1
  local buf = buffer.for_command(buffer.is_zig)
  if not buf then
    return
  end
  local steps = steps_to_here(buf)
  local from, to = to_range(steps[#steps])
  local ranges, failure = host.call("selections", { buf = buf, from = from, to = to })
  host.explain(failure)
  if vim.api.nvim_buf_get_changedtick(buf) ~= trail.tick then
    return
  end
  for _, range in ipairs(vim.list_slice(ranges or {}, 1, count)) do
    select(from_range(range))
    steps[#steps + 1] = current()
  end
end

function M.shrink()
  local steps = steps_to_here(vim.api.nvim_get_current_buf())
  for _ = 1, math.min(vim.v.count1, #steps - 1) do
    steps[#steps] = nil
  end
  select(steps[#steps])
end

return M
