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
local function echo(text, level)
  -- The built-in vim.notify prompts when a message is too wide; :echomsg shortens it, and :messages has it whole.
  M.current = text
  local shortmess = vim.o.shortmess
  vim.cmd("noautocmd set shortmess+=T")
  vim.cmd.redraw()
  vim.cmd.echohl(level == vim.log.levels.WARN and "WarningMsg" or "None")
  vim.cmd([[unsilent echomsg luaeval("require('zigtidy.message').current")]])
  vim.cmd.echohl("None")
  vim.o.shortmess = shortmess
end

--- What waits for the running command to finish.
---@type fun()[]
local queue = {}
local holds = 0

local flush = vim.schedule_wrap(function()
  while holds == 0 and #queue > 0 do
    table.remove(queue, 1)()
  end
end)

---@param text string
---@param level integer
---@param may_wait? boolean
local function show(text, level, may_wait)
  text = "zigtidy: " .. text:gsub("%c+", " ")
  local deliver = notify_is_builtin() and echo or vim.notify
  -- Inside a typed command, not even :echomsg shortens.
  if may_wait or (deliver == echo and vim.api.nvim_strwidth(text) >= vim.v.echospace) then
    queue[#queue + 1] = function()
      deliver(text, level)
    end
    flush()
  else
    deliver(text, level)
  end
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
---@param text string
function M.warn_later(text)
  show(text, vim.log.levels.WARN, true)
end

--- `vim.wait`, which would otherwise let waiting messages out in the middle of a command.
---@param milliseconds number
---@param is_done fun(): boolean
---@return boolean
---@return integer?
function M.wait_quietly(milliseconds, is_done)
  holds = holds + 1
  local ok, done, status = pcall(vim.wait, math.max(math.floor(milliseconds), 0), is_done)
  holds = holds - 1
  if #queue > 0 then
    flush()
  end
  return ok and done, status
end

return M
