-- The commands that edit imports.
local buffer = require("zigtidy.buffer")
local config = require("zigtidy.config")
local edit = require("zigtidy.edit")
local host = require("zigtidy.host")
local message = require("zigtidy.message")

local M = {}

--- Asks for a plan and applies it, unless the buffer has changed meanwhile.
---@param buf integer
---@param request string
---@return boolean changed
---@return zigtidy.Failure? failure
local function run(buf, request)
  local tick = vim.api.nvim_buf_get_changedtick(buf)
  local plan, failure = host.call(request, { buf = buf })
  if not plan or #plan == 0 then
    return false, failure
  elseif not buffer.is_editable(buf) or vim.api.nvim_buf_get_changedtick(buf) ~= tick then
    return false, { message = "the buffer changed meanwhile, and was left as it is" }
  end
  edit.apply(buf, plan)
  return true
end

--- Quiet unless the text is refused.
---@param buf integer
---@return boolean changed
function M.organize(buf)
  if not buffer.is_editable(buf) then
    return false
  end
  local changed, failure = run(buf, "Organize")
  if failure and not failure.of_host then
    message.warn_later(failure.message)
  end
  return changed
end

---@param buf integer
function M.on_save(buf)
  -- An error here would cancel the write.
  local ok, problem = pcall(function()
    local wanted = config.options.organize_on_save
    if wanted == true or (wanted and buffer.is_editable(buf) and wanted(buf)) then
      M.organize(buf)
    end
  end)
  if not ok then
    message.warn_later("not organized: " .. tostring(problem))
  end
end

function M.organize_command()
  local buf = buffer.for_command(buffer.is_editable)
  if buf then
    host.explain(select(2, run(buf, "Organize")))
  end
end

return M
