-- Hints on imports that are out of order or unused.
local buffer = require("zigtidy.buffer")
local config = require("zigtidy.config")
local follow = require("zigtidy.follow")

local M = {}

local DELAY_MS = 150

local namespace = vim.api.nvim_create_namespace("zigtidy")

---@type table<integer, fun(at_once?: boolean)>
local refreshers = {}

---@param buf integer
---@return boolean
local function is_wanted(buf)
  local wanted = config.options.diagnostics
  return (wanted.order or wanted.unused) and buffer.is_editable(buf)
end

---@param buf integer
---@param found? table[]
local function show(buf, found)
  for _, diagnostic in ipairs(found or {}) do
    diagnostic.severity, diagnostic.source = vim.diagnostic.severity.HINT, "zigtidy"
    -- What Neovim's LSP client sets to dim unnecessary code.
    diagnostic._tags = diagnostic.code == "unused" and { unnecessary = true } or nil
  end
  vim.diagnostic.set(namespace, buf, found or {})
end

---@param buf integer
---@return fun(at_once?: boolean)
local function watch(buf)
  local refresh
  refresh = follow.start(buf, {
    request = "diagnostics",
    delay_ms = DELAY_MS,
    with_unsaved = true,
    is_wanted = function()
      return refreshers[buf] == refresh and is_wanted(buf)
    end,
    on_answer = function(found)
      show(buf, found)
    end,
  })
  local function on_change()
    if refreshers[buf] ~= refresh then
      return true
    end
    refresh()
  end
  vim.api.nvim_buf_attach(buf, false, {
    on_lines = on_change,
    on_reload = on_change,
    on_detach = function()
      if refreshers[buf] == refresh then
        refreshers[buf] = nil
      end
    end,
  })
  return refresh
end

---@param buf integer
function M.update(buf)
  if is_wanted(buf) then
    refreshers[buf] = refreshers[buf] or watch(buf)
    refreshers[buf](true)
  elseif refreshers[buf] then
    refreshers[buf] = nil
    vim.diagnostic.reset(namespace, buf)
  end
end

return M
