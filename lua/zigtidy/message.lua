-- One-line messages that never end in a hit-enter prompt.
local M = {}

--- The text being shown, for :echomsg to read.
M.current = ""

---@return boolean
local function notify_is_builtin()
  local source = type(vim.notify) == "function" and debug.getinfo(vim.notify, "S").source or ""
  -- Some builds strip the names of their built-in Lua files.
  return source:find("vim/_") ~= nil or source:find("^=?%?$") ~= nil
end

---@param text string
---@param level integer
local function show(text, level)
  text = "zigtidy: " .. text:gsub("%c+", " ")
  if not notify_is_builtin() then
    vim.notify(text, level)
    return
  end
  -- The built-in vim.notify prompts when a message is too wide; :echomsg shortens it, and :messages has it whole.
  M.current = text
  local shortmess = vim.o.shortmess
  vim.cmd("noautocmd set shortmess+=T")
  vim.cmd.redraw()
  vim.cmd.echohl(level == vim.log.levels.WARN and "WarningMsg" or "None")
  vim.cmd([[echomsg luaeval("require('zigtidy.message').current")]])
  vim.cmd.echohl("None")
  vim.o.shortmess = shortmess
end

---@param text string
function M.info(text)
  show(text, vim.log.levels.INFO)
end

---@param text string
function M.warn(text)
  show(text, vim.log.levels.WARN)
end

--- Waits for the running command, such as a write, to finish: two messages at once would prompt.
M.warn_later = vim.schedule_wrap(M.warn)

return M
