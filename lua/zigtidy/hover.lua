-- Asks what is under the cursor, and keeps the float open for as long as the cursor stays.
local buffer = require("zigtidy.buffer")
local float = require("zigtidy.float")
local config = require("zigtidy.config")
local connection = require("zigtidy.connection")
local host = require("zigtidy.host")
local message = require("zigtidy.message")

local M = {}

--- Nobody is held up by a slow hover, so it may take this much longer than a save.
local GRACE_MS = 3000

---@type zigtidy.Float?
local shown
--- Counts requests, so that only the last one is answered.
local asked = 0

--- All that must stay the same for an answer to still apply.
---@return table
local function whereabouts()
  local buf = vim.api.nvim_get_current_buf()
  return { vim.api.nvim_get_current_win(), buf, vim.api.nvim_win_get_cursor(0), vim.b[buf].changedtick }
end

---@param opened zigtidy.Float
local function close_on_movement(opened)
  local group = vim.api.nvim_create_augroup("zigtidy.hover", {})
  local origin, was_inserting = whereabouts(), vim.fn.mode() == "i"
  local function check()
    local stays = vim.deep_equal(whereabouts(), origin) and (was_inserting or vim.fn.mode() ~= "i")
    if shown == opened and not stays and vim.api.nvim_get_current_win() ~= opened.win then
      pcall(vim.api.nvim_win_close, opened.win, true)
    end
  end
  local events = { "CursorMoved", "CursorMovedI", "InsertEnter", "TextChanged", "BufEnter", "WinEnter" }
  vim.api.nvim_create_autocmd(events, { group = group, callback = vim.schedule_wrap(check) })
  vim.api.nvim_create_autocmd(
    { "CursorMoved", "CursorMovedI" },
    { group = group, callback = check, nested = true }
  )
  vim.api.nvim_buf_attach(opened.buf, false, {
    -- However the window goes, its buffer is wiped.
    on_detach = function()
      if shown == opened then
        shown = nil
        connection.send("cancelLayout", { closed = true })
        vim.api.nvim_clear_autocmds({ group = group })
      end
    end,
  })
end

---@param lines string[]
---@return zigtidy.Float
local function show(lines)
  shown = float.open(lines)
  close_on_movement(shown)
  return shown
end

--- Goes into the open float, or back out of it.
---@return boolean was_open
local function toggle_focus()
  local win = vim.api.nvim_get_current_win()
  if shown and win == shown.win and vim.api.nvim_win_is_valid(shown.source) then
    vim.api.nvim_set_current_win(shown.source)
  elseif shown and win == shown.source and vim.deep_equal(vim.api.nvim_win_get_cursor(0), shown.cursor) then
    vim.api.nvim_set_current_win(shown.win)
  else
    return false
  end
  return true
end

function M.open()
  local buf = not toggle_focus() and buffer.for_command(buffer.is_zig)
  if not buf then
    return
  elseif shown then
    vim.api.nvim_win_close(shown.win, true)
  end
  asked = asked + 1
  local id, origin, mode, cursor = asked, whereabouts(), vim.fn.mode(), vim.api.nvim_win_get_cursor(0)
  local params = { buf = buf, with_unsaved = true, row = cursor[1] - 1, column = cursor[2] }
  local is_answered = false
  vim.defer_fn(function()
    if not is_answered then
      connection.time_out(config.options.timeout_ms)
    end
  end, config.options.timeout_ms + GRACE_MS)
  host.request("hover", params, function(hover, failure)
    is_answered = true
    local now = vim.fn.mode()
    if id ~= asked or not vim.deep_equal(whereabouts(), origin) or (now ~= mode and now ~= "n") then
      return
    elseif failure then
      return host.explain(failure)
    elseif not hover then
      return message.info("nothing to show here")
    end
    local opened = show(hover.lines)
    if hover.hasLayout then
      host.request("layout", params, function(lines)
        if lines and shown == opened and vim.api.nvim_win_is_valid(opened.source) then
          float.update(opened, lines)
          vim.cmd.redraw()
        end
      end)
    end
  end)
end

---@param buf integer
---@param row integer
---@param col integer
---@return table?
function M.get(buf, row, col)
  local hover = buffer.is_zig(buf)
    and host.call("hover", { buf = buf, with_unsaved = true, row = row - 1, column = col })
  return hover and { lines = hover.lines, definition = hover.definition } or nil
end

return M
