-- Turns the features on and off in a buffer, as its filetype and the options change.
local actions = require("zigtidy.actions")
local buffer = require("zigtidy.buffer")
local diagnostics = require("zigtidy.diagnostics")
local fold = require("zigtidy.fold")
local connection = require("zigtidy.connection")
local keymaps = require("zigtidy.keymaps")
local mirror = require("zigtidy.mirror")

local M = {}

---@type table<integer, true>
local watched = {}

local group = vim.api.nvim_create_augroup("zigtidy.attach", {})

---@param buf integer
local function update(buf)
  local is_zig = buffer.is_zig(buf)
  if is_zig then
    connection.start()
  else
    mirror.forget(buf)
  end
  keymaps.update(buf, is_zig)
  fold.update(buf)
  diagnostics.update(buf)
  actions.update(buf)
end

---@param buf integer
function M.attach(buf)
  if buffer.is_zig(buf) then
    watched[buf] = true
    update(buf)
  end
end

--- After setup().
function M.update_all()
  connection.configure()
  for buf in pairs(watched) do
    if vim.api.nvim_buf_is_loaded(buf) then
      update(buf)
    end
  end
end

vim.api.nvim_create_autocmd({ "FileType", "BufFilePost", "BufWinEnter", "BufWipeout" }, {
  group = group,
  callback = function(event)
    if not watched[event.buf] then
      return
    elseif event.event == "BufWipeout" then
      watched[event.buf] = nil
    elseif event.event == "BufWinEnter" then
      fold.update(event.buf)
    elseif event.event == "BufFilePost" or not buffer.is_zig(event.buf) then
      update(event.buf)
    end
  end,
})

return M
