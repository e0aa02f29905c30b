-- Keeps an answer of the host current while buffers are edited.
local host = require("zigtidy.host")

local M = {}

---@class zigtidy.Following
---@field request string
---@field delay_ms integer How long edits must pause.
---@field with_unsaved? boolean
---@field is_wanted fun(buf: integer): boolean
---@field on_answer fun(buf: integer, result: any) Only ever for the present text. Nil if that is refused.
---@field on_lines? fun(buf: integer, first: integer, old_end: integer, new_end: integer)
---@field on_reload? fun(buf: integer)

---@class zigtidy.Follower
---@field follows fun(buf: integer): boolean
---@field refresh fun(buf: integer) Asks at once, and from then on after each edit.
---@field stop fun(buf: integer)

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

--- Gives a function that asks after a delay. At most one request is under way, and none in Insert mode.
---@param buf integer
---@param how zigtidy.Following
---@param is_followed fun(): boolean
---@return fun(delay_ms: integer)
local function asker(buf, how, is_followed)
  local is_asking, is_timed, due = false, false, 0
  local function is_wanted()
    return is_followed() and vim.api.nvim_buf_is_loaded(buf) and how.is_wanted(buf)
  end

  local function ask()
    if is_asking or not is_wanted() then
      return
    elseif is_inserting() then
      waiting[ask] = true
      return
    end
    local tick, asked_for = vim.api.nvim_buf_get_changedtick(buf), due
    is_asking = true
    host.request(how.request, { buf = buf, with_unsaved = how.with_unsaved }, function(result, failure)
      is_asking = false
      if (failure and failure.of_host) or not is_wanted() then
        return
      elseif vim.api.nvim_buf_get_changedtick(buf) == tick and due == asked_for and not is_inserting() then
        how.on_answer(buf, result)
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

  return function(delay_ms)
    due = vim.uv.hrtime() / 1e6 + delay_ms
    if not is_timed or delay_ms == 0 then
      is_timed = true
      vim.defer_fn(on_timer, delay_ms)
    end
  end
end

---@param how zigtidy.Following
---@return zigtidy.Follower
function M.new(how)
  ---@type table<integer, fun(delay_ms: integer)>
  local askers = {}

  ---@param buf integer
  local function watch(buf)
    local ask_after
    local function is_followed()
      return askers[buf] == ask_after
    end
    ---@param hook? function
    ---@return true? detach
    local function on_change(hook, ...)
      if not is_followed() then
        return true
      elseif hook then
        hook(buf, ...)
      end
      ask_after(how.delay_ms)
    end
    ask_after = asker(buf, how, is_followed)
    askers[buf] = ask_after
    vim.api.nvim_buf_attach(buf, false, {
      on_lines = function(_, _, _, first, old_end, new_end)
        return on_change(how.on_lines, first, old_end, new_end)
      end,
      on_reload = function()
        on_change(how.on_reload)
      end,
      on_detach = function()
        if is_followed() then
          askers[buf] = nil
        end
      end,
    })
  end

  return {
    follows = function(buf)
      return askers[buf] ~= nil
    end,
    refresh = function(buf)
      if not askers[buf] then
        watch(buf)
      end
      askers[buf](0)
    end,
    stop = function(buf)
      askers[buf] = nil
    end,
  }
end

return M
