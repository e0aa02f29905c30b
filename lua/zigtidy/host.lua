-- Requests to the host. Every wait has a limit.
local config = require("zigtidy.config")
local connection = require("zigtidy.connection")
local message = require("zigtidy.message")
local mirror = require("zigtidy.mirror")

local M = {}

--- How long a wait lasts while the host still owes an earlier answer.
local OVERDUE_WAIT_MS = 100

---@alias zigtidy.Callback fun(result: any, failure?: zigtidy.Failure)

---@class zigtidy.Params
---@field buf? integer The buffer that it is about.
---@field with_unsaved? boolean Whether the answer may depend on other buffers.

--- Asks without blocking. `callback` runs once, perhaps at once.
---@param name string
---@param params zigtidy.Params|table
---@param callback zigtidy.Callback
function M.request(name, params, callback)
  local function attempt(retries)
    local failure = connection.start()
    if failure then
      return callback(nil, failure)
    elseif params.buf and not vim.api.nvim_buf_is_loaded(params.buf) then
      return callback(nil, { message = "the buffer is not loaded" })
    elseif params.buf and not mirror.fits(params.buf) then
      return callback(nil, { message = ("the file is over the limit of %d MB"):format(mirror.MAX_MB) })
    end
    local request = vim.tbl_extend("force", params, {
      buffer = params.buf and mirror.state(params.buf),
      unsaved = params.with_unsaved and vim.tbl_map(mirror.state, mirror.unsaved(params.buf)) or nil,
    })
    connection.send(name, request, function(reply)
      if reply.drifted then
        mirror.reset()
      end
      if (reply.drifted or reply.lost) and retries > 0 then
        attempt(retries - 1)
      elseif reply.result == nil then
        callback(nil, reply.refusal and { message = reply.refusal } or connection.loss())
      else
        callback(reply.result ~= vim.NIL and reply.result or nil)
      end
    end)
  end
  attempt(1)
end

--- Asks and waits, for at most `timeout_ms`. A later reply is dropped.
---@param name string
---@param params zigtidy.Params|table
---@return any result
---@return zigtidy.Failure? failure
function M.call(name, params)
  local timeout = config.options.timeout_ms
  local began = vim.uv.hrtime()
  local done, result, failure = false, nil, nil
  M.request(name, params, function(...)
    done, result, failure = true, ...
  end)

  -- So that :wall does not wait out the limit for each buffer.
  local shows_life = message.wait_quietly(math.min(timeout, OVERDUE_WAIT_MS), function()
    return done or not connection.is_overdue()
  end)
  local left = shows_life and timeout - (vim.uv.hrtime() - began) / 1e6 or 0
  local _, status = message.wait_quietly(left, function()
    return done
  end)
  if done then
    return result, failure
  elseif status == -2 then
    return nil, { message = "interrupted" }
  end
  return nil, connection.time_out(timeout)
end

--- Tells why a command failed, unless that message is on its way already.
---@param failure? zigtidy.Failure
function M.explain(failure)
  if failure and not failure.is_news then
    message.warn(failure.message)
  end
end

return M
