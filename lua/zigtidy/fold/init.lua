-- Folds: turning them on, the commands, and the text of a closed one.
local buffer = require("zigtidy.buffer")
local closed = require("zigtidy.fold.closed")
local config = require("zigtidy.config")
local host = require("zigtidy.host")
local levels = require("zigtidy.fold.levels")
local memory = require("zigtidy.fold.memory")
local message = require("zigtidy.message")
local sync = require("zigtidy.fold.sync")
local window = require("zigtidy.fold.window")

local M = {}

local KINDS = { "imports", "comment", "region", "test", "function" }
--- How long an edit of ours waits for new levels, so that closed folds do not flash open.
local REFOLD_WAIT_MS = 50
--- A longer buffer gets its fold method with its first levels, so that opening it runs no 'foldexpr'.
local PROMPT_LINES = 500

--- Brings a buffer's windows in line with its filetype and the options.
---@param buf integer
function M.update(buf)
  if not vim.api.nvim_buf_is_loaded(buf) then
    return
  end
  local is_zig, is_used = buffer.is_zig(buf), false
  window.each(buf, function()
    if not (is_zig and config.options.fold.enable) or window.is_overruled() then
      window.release()
    elseif window.is_free() and vim.fn.line("$") <= PROMPT_LINES then
      window.claim()
    end
    is_used = is_used or window.uses_levels() or (is_zig and window.is_free())
  end)
  if is_zig and is_used then
    sync.start(buf)
  elseif not is_used then
    sync.stop(buf)
  end
end

--- Runs an edit that replaces lines which may be in closed folds.
---@param buf integer
---@param edit fun()
function M.keep_closed(buf, edit)
  local any_closed = memory.keep(buf)
  edit()
  if any_closed then
    local old = levels.of[buf]
    sync.start(buf)
    message.wait_quietly(REFOLD_WAIT_MS, function()
      return levels.of[buf] ~= old
    end)
  end
end

---@param buf integer
---@return table[]
function M.get(buf)
  local flat, folds = buffer.is_zig(buf) and host.call("folds", { buf = buf }) or {}, {}
  for index = 1, #flat, 3 do
    folds[#folds + 1] = { startLine = flat[index], endLine = flat[index + 1], kind = flat[index + 2] or nil }
  end
  return folds
end

---@param kind string
---@param is_closed boolean
local function set_kind(kind, is_closed)
  if not vim.list_contains(KINDS, kind) then
    return message.warn(("%s is no kind of fold; it takes %s"):format(kind, table.concat(KINDS, ", ")))
  end
  local buf = buffer.for_command(buffer.is_zig)
  if not buf then
    return
  end
  local tick = vim.api.nvim_buf_get_changedtick(buf)
  local cells, failure = host.call("foldCells", { buf = buf })
  if not cells or vim.api.nvim_buf_get_changedtick(buf) ~= tick then
    return host.explain(failure)
  elseif window.uses_levels() or window.is_free() then
    sync.start(buf)
    sync.apply(buf, cells)
  end
  -- Inner folds close first and open last, so that none is hidden when its turn comes.
  for index = 1, #cells do
    local row = is_closed and #cells + 1 - index or index
    if type(cells[row]) == "table" and cells[row][2] == kind then
      closed.set(row, is_closed)
    end
  end
end

---@param kind string
function M.close_command(kind)
  set_kind(vim.trim(kind), true)
end

---@param kind string
function M.open_command(kind)
  set_kind(vim.trim(kind), false)
end

---@param lead string
---@return string[]
function M.complete(lead)
  return vim.tbl_filter(function(kind)
    return vim.startswith(kind, lead)
  end, KINDS)
end

---@param first integer
---@param last integer
---@return string
function M.text(first, last)
  local known = levels.of[vim.api.nvim_get_current_buf()]
  local cell = known and type(known.cells[first]) == "table" and known.cells[first] or {}
  local indent = (" "):rep(vim.fn.indent(first))
  local label = cell[4] or vim.trim(vim.fn.getline(first)):gsub(" {$", "")
  return indent .. label .. (cell[2] == "imports" and " " or (" ... %d lines "):format(last - first + 1))
end

return M
