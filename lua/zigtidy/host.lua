-- Requests to the host. Every wait has a limit, and a host that dies or hangs is replaced.
local config = require("zigtidy.config")
local message = require("zigtidy.message")
local mirror = require("zigtidy.mirror")
local process = require("zigtidy.process")

local M = {}

--- Hosts that may die young, in a row, before only a command starts another.
local MAX_DEATHS = 4
local YOUNG_MS = 30000
--- How long a host that missed a deadline has to show life: before a wait gives up, and before it is replaced.
local OVERDUE_WAIT_MS = 100
local OVERDUE_KILL_MS = 5000

---@class zigtidy.Failure
---@field message string
---@field of_host? boolean The host is at fault, not the text. The user is told of that once.
---@field is_news? boolean This is that once.

---@alias zigtidy.Callback fun(result: any, failure?: zigtidy.Failure)

---@class zigtidy.Host
---@field channel integer
---@field path string The start of its method names.
---@field node? string The program that runs it; nil for the node provider's host.
---@field started integer
---@field ready? boolean
---@field overdue? table Set from a missed deadline until the next reply.
---@field pending table<integer, fun(reply: table)>

---@type zigtidy.Host?
local host
local deaths, last_id = 0, 0
--- What the user was last told, until the host is well again.
---@type string?
local last_fault

---@param text string
---@return zigtidy.Failure
local function fail(text)
  local is_news = text ~= last_fault and vim.v.exiting == vim.NIL
  if is_news then
    message.warn_later(text)
  end
  last_fault = text
  return { message = text, of_host = true, is_news = is_news }
end

---@param reason? string Nil if it was stopped on purpose.
local function drop(reason)
  local old = host
  if not old then
    return
  end
  host = nil
  if reason then
    deaths = not old.ready and MAX_DEATHS or vim.uv.now() - old.started < YOUNG_MS and deaths + 1 or 1
    if deaths >= MAX_DEATHS and old.ready then
      reason = "the host keeps stopping, and stays off until a command; see :checkhealth zigtidy"
    end
    fail(reason)
  end
  if old.node then
    process.stop(old.channel)
  end
  for _, receive in pairs(old.pending) do
    receive({ lost = true })
  end
end

---@param channel integer
local function on_exit(channel)
  if host and host.channel == channel then
    drop(
      host.ready and "the host stopped and is being restarted; see :checkhealth zigtidy"
        or "the host failed to load; see :checkhealth zigtidy"
    )
  end
end

---@param name string
---@param request table
---@param receive? fun(reply: table)
local function send(name, request, receive)
  local current = assert(host)
  last_id = last_id + 1
  current.pending[last_id] = receive
  local method = current.path .. ":function:Zigtidy_" .. name
  if not pcall(vim.rpcnotify, current.channel, method, { receive and last_id or 0, request }) then
    on_exit(current.channel)
  end
end

local function send_options()
  send("configure", { options = config.given, temporary = vim.fs.dirname(vim.fn.tempname()) }, function(reply)
    if reply.result and #reply.result > 0 then
      message.warn_later("option " .. table.concat(reply.result, "; "))
    end
  end)
end

---@param channel integer
---@param path string
---@param node? string
local function connect(channel, path, node)
  host = { channel = channel, path = path, node = node, started = vim.uv.now(), pending = {} }
  mirror.reset()
  send_options()
end

--- Starts the host, without waiting for it, unless it runs or keeps dying.
---@return zigtidy.Failure?
function M.start()
  if not host and deaths < MAX_DEATHS and vim.v.exiting == vim.NIL then
    local channel, fault = process.start(on_exit)
    if not channel then
      return fail(assert(fault))
    end
    connect(channel, "zigtidy", config.options.node)
  end
  if not host then
    return fail(last_fault or "the host is not running; see :checkhealth zigtidy")
  end
end

--- Lets the next request try again: the user asked for something, and may have mended the fault.
function M.forgive()
  deaths = math.min(deaths, MAX_DEATHS - 1)
end

---@param channel integer
---@param path string
function M.adopt(channel, path)
  if not host then
    connect(channel, path)
  end
end

--- After setup().
function M.configure()
  deaths = 0
  if host and host.node and host.node ~= config.options.node then
    drop()
  elseif host then
    send_options()
  end
end

--- Called by the host.
---@param id integer
---@param reply table
function M.receive(id, reply)
  local receive = host and host.pending[id]
  if host and receive then
    host.pending[id], host.ready, host.overdue = nil, true, nil
    if deaths == 0 or vim.uv.now() - host.started > YOUNG_MS then
      last_fault = nil
    end
    receive(reply)
  end
end

--- Sends a request to a running host, and wants no reply.
---@param name string
---@param params table
function M.notify(name, params)
  if host then
    send(name, params)
  end
end

---@class zigtidy.Params
---@field buf? integer The buffer that it is about.
---@field with_unsaved? boolean Whether the answer may depend on other buffers.

--- Asks without blocking. `callback` runs once, perhaps at once.
---@param name string
---@param params zigtidy.Params|table
---@param callback zigtidy.Callback
function M.request(name, params, callback)
  local function attempt(retries)
    local failure = M.start()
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
    send(name, request, function(reply)
      if reply.drifted then
        mirror.reset()
      end
      if (reply.drifted or reply.lost) and retries > 0 then
        attempt(retries - 1)
      elseif reply.result == nil then
        callback(
          nil,
          { message = reply.refusal or last_fault or "the host gave no answer", of_host = reply.lost }
        )
      else
        callback(reply.result ~= vim.NIL and reply.result or nil)
      end
    end)
  end
  attempt(1)
end

---@param late zigtidy.Host
local function mark_overdue(late)
  if late.overdue then
    return
  end
  local mark = {}
  late.overdue = mark
  vim.defer_fn(function()
    if host == late and late.overdue == mark then
      drop(last_fault or "the host hung and is being restarted; see :checkhealth zigtidy")
    end
  end, OVERDUE_KILL_MS)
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
    return done or not (host and host.overdue)
  end)
  local left = shows_life and timeout - (vim.uv.hrtime() - began) / 1e6 or 0
  local _, status = message.wait_quietly(left, function()
    return done
  end)
  if done then
    return result, failure
  elseif status == -2 then
    return nil, { message = "interrupted" }
  elseif host then
    mark_overdue(host)
  end
  return nil,
    fail(("no answer within %d ms: raise `timeout_ms`, or see :checkhealth zigtidy"):format(timeout))
end

--- Tells why a command failed, unless that message is on its way already.
---@param failure? zigtidy.Failure
function M.explain(failure)
  if failure and not failure.is_news then
    message.warn(failure.message)
  end
end

mirror.on_forget = vim.schedule_wrap(function(buf)
  if not mirror.is_tracked(buf) then
    M.notify("forget", { id = buf })
  end
end)

vim.api.nvim_create_autocmd("VimLeave", {
  group = vim.api.nvim_create_augroup("zigtidy.host", {}),
  callback = function()
    drop()
  end,
})

return M
