-- Which buffers zigtidy serves.
local connection = require("zigtidy.connection")
local message = require("zigtidy.message")

local M = {}

--- Zig or ZON.
---@param buf integer
---@return boolean
function M.is_zig(buf)
  return vim.api.nvim_buf_is_loaded(buf) and (vim.bo[buf].filetype == "zig" or vim.bo[buf].filetype == "zon")
end

--- Ordinary Zig source that may be changed.
---@param buf integer
---@return boolean
function M.is_editable(buf)
  return M.is_zig(buf)
    and vim.bo[buf].filetype == "zig"
    and vim.bo[buf].buftype == ""
    and vim.bo[buf].modifiable
    and not vim.endswith(vim.api.nvim_buf_get_name(buf), ".zon")
end

--- The current buffer if a command can work on it; otherwise the user is told.
---@param suits fun(buf: integer): boolean
---@return integer?
function M.for_command(suits)
  local buf = vim.api.nvim_get_current_buf()
  if suits(buf) then
    connection.forgive()
    return buf
  end
  message.info(
    M.is_zig(buf) and "this buffer is ZON, special or not modifiable" or "this is not a Zig buffer"
  )
end

return M
