-- Keeps an answer of the host current while a buffer is edited.
local host = require("zigtidy.host")

local M = {}

---@class zigtidy.Following
---@field request string
---@field delay_ms integer How long edits must pause.
---@field with_unsaved? boolean
---@field is_wanted fun(): boolean
---@field on_answer fun(result: any) Only ever for the buffer's present text. Nil if that is refused.

---@return boolean
local function is_inserting()
  return vim.api.nvim_get_mode().mode:find("^[iR]") ~= nil
end

--- What waits for Insert mode to end. Ctrl-C skips InsertLeave, but not ModeChanged.
---@type table<function, true>
local waiting = {}

vim.api.nvim_create_autocmd("ModeChanged", {
  group = vim.api.nvim_create_augroup("zigtidy.follow", {}),
  pattern = "[iR]*:*",
  callback = function()
    local resumed = waiting
    waiting = {}
    for ask in pairs(resumed) do
      vim.schedule(ask)
    end
  end,
})

--- Gives the function to call after each edit. At most one request is under way, and none in Insert mode.
---@param buf integer
---@param how zigtidy.Following
---@return fun(at_once?: boolean)
function M.start(buf, how)
  local is_asking, is_timed, due = false, false, 0

  local function ask()
    if is_asking or not (vim.api.nvim_buf_is_loaded(buf) and how.is_wanted()) then
      return
    elseif is_inserting() then
      waiting[ask] = true
      return
    end
    local tick, asked_for = vim.api.nvim_buf_get_changedtick(buf), due
    is_asking = true
    host.request(how.request, { buf = buf, with_unsaved = how.with_unsaved }, function(result, failure)
      is_asking = false
      if (failure and failure.of_host) or not (vim.api.nvim_buf_is_loaded(buf) and how.is_wanted()) then
        return
      elseif vim.api.nvim_buf_get_changedtick(buf) == tick and due == asked_for and not is_inserting() then
        how.on_answer(result)
      elseif not is_timed then
        ask()
      end
    end)
  end

  local function on_timer()
    local left = due - vim.uv.hrtime() / 1e6
    is_timed = left > 0
    if is_timed then
      vim.defer_fn(on_timer, math.ceil(left))
    else
      ask()
    end
  end

  return function(at_once)
    local delay = at_once and 0 or how.delay_ms
    due = vim.uv.hrtime() / 1e6 + delay
    if not is_timed then
      is_timed = true
      vim.defer_fn(on_timer, delay)
    end
  end
end

return M
