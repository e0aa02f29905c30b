-- Hints on imports that are out of order or unused.
local buffer = require("zigtidy.buffer")
local config = require("zigtidy.config")
local follow = require("zigtidy.follow")

local M = {}

local DELAY_MS = 150

local namespace = vim.api.nvim_create_namespace("zigtidy")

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

local follower = follow.new({
  request = "diagnostics",
  delay_ms = DELAY_MS,
  with_unsaved = true,
  is_wanted = is_wanted,
  on_answer = show,
})

---@param buf integer
function M.update(buf)
  if is_wanted(buf) then
    follower.refresh(buf)
  elseif follower.follows(buf) then
    follower.stop(buf)
    vim.diagnostic.reset(namespace, buf)
  end
end

return M
