-- Which buffers zigtidy serves, and turning its features on and off in them.
local host = require("zigtidy.host")
local keymaps = require("zigtidy.keymaps")
local message = require("zigtidy.message")
local mirror = require("zigtidy.mirror")

local M = {}

---@type table<integer, true>
local attached = {}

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

---@param bufnr? integer
---@return integer
function M.resolve(bufnr)
  return (bufnr == nil or bufnr == 0) and vim.api.nvim_get_current_buf() or bufnr
end

--- The current buffer if a command can work on it; otherwise the user is told.
---@param suits fun(buf: integer): boolean
---@return integer?
function M.for_command(suits)
  local buf = vim.api.nvim_get_current_buf()
  if suits(buf) then
    host.forgive()
    return buf
  end
  message.info(
    M.is_zig(buf) and "this buffer is ZON, special or not modifiable" or "this is not a Zig buffer"
  )
end

--- Brings a buffer's features in line with its filetype and the options.
---@param buf integer
local function update(buf)
  local is_zig = M.is_zig(buf)
  keymaps.update(buf, is_zig)
  if not is_zig then
    mirror.forget(buf)
  end
end

---@param buf integer
function M.attach(buf)
  if not M.is_zig(buf) then
    return
  end
  if not attached[buf] then
    attached[buf] = true
    vim.api.nvim_create_autocmd({ "FileType", "BufWipeout" }, {
      buffer = buf,
      callback = function(event)
        if event.event == "BufWipeout" then
          attached[buf] = nil
        elseif not M.is_zig(buf) then
          update(buf)
        end
      end,
    })
  end
  host.start()
  update(buf)
end

--- After setup().
function M.update_all()
  host.configure()
  for buf in pairs(attached) do
    M.attach(buf)
  end
end

return M
