-- Facts go out to the host, and guarded batches of calls come in. See src/plugin/wire/ for the shapes.
local config = require("zigtidy.config")
local host = require("zigtidy.host")
local mirror = require("zigtidy.mirror")

local M = {}

---@alias zigtidy.Call any[] A function's name, under `vim` or in the shim, and its arguments.
---@alias zigtidy.Guard [zigtidy.Call, any][] Calls, and what each must give.
---@alias zigtidy.Reply { result?: any, mustRepeat?: true }

---@class zigtidy.Request
---@field name string
---@field args table
---@field buf? integer
---@field receive fun(reply: zigtidy.Reply)
---@field id integer That of its last sending.
---@field pending table<integer, function> Holds that id until the request ends.
---@field is_whole? boolean Whether all of the text goes with it, as it does the second and last time.

--- How long a wait lasts while the host still owes an earlier answer, so that :wall is not held up for each buffer.
local OVERDUE_WAIT_MS = 100
local last_id = 0

--- Makes a value or a callback of an argument that stands for one.
---@param value any
---@return any
local function revive(value)
  if type(value) ~= "table" then
    return value
  elseif value["$result"] then
    return M.run({ value["$result"] })[1]
  elseif value["$ask"] then
    return function(_, index)
      M.ask(value["$ask"], vim.tbl_extend("force", value.args, { index = index }), value.buffer)
    end
  elseif value["$run"] then
    return function()
      if M.holds(value.guard) then
        pcall(M.run, value["$run"])
      end
    end
  end
  value.callback = revive(value.callback)
  return value
end

---@param calls zigtidy.Call[]
---@return any[] results
function M.run(calls)
  local results = {}
  for index, call in ipairs(calls) do
    local module, name = call[1]:match("^(zigtidy%.%w+)%.(.+)")
    local callee = module and require(module)[name] or vim.tbl_get(vim, unpack(vim.split(call[1], "%.")))
    local result = callee(unpack(vim.tbl_map(revive, { unpack(call, 2) })))
    results[index] = (result == nil or type(result) == "function") and vim.NIL or result
  end
  return results
end

---@param scope "win"|"buf"
---@param handle integer
---@param calls zigtidy.Call[]
---@return any[] results
function M.run_in(scope, handle, calls)
  return vim.api["nvim_" .. scope .. "_call"](handle, function()
    return M.run(calls)
  end)
end

---@param guard zigtidy.Guard
---@return boolean
function M.holds(guard)
  return vim.iter(guard):all(function(fact)
    local ok, results = pcall(M.run, { fact[1] })
    return ok and vim.deep_equal(results[1], fact[2])
  end)
end

--- The host's one way in. A batch of a request that is no longer waited for does not run.
---@param id integer 0 for a batch of no request.
---@param batch { guard: zigtidy.Guard, calls: zigtidy.Call[], reply?: zigtidy.Reply }
---@return any[]? results Nil unless it ran.
function M.receive(id, batch)
  local pending = host.current and host.current.pending
  if not pending then
    return
  end
  host.shows_life()
  if (id ~= 0 and not pending[id]) or not M.holds(batch.guard) then
    return nil
  end
  local results = M.run(batch.calls)
  if batch.reply and pending[id] then
    pending[id](batch.reply)
  end
  return results
end

--- Starts a host unless one runs, or takes the node provider's as ours.
---@param channel? integer
---@param path? string The plugin's path, as the provider's host knows it.
function M.start(channel, path)
  if host.current then
    return
  end
  channel = channel or host.spawn()
  if channel then
    host.current = { channel = channel, path = path or "", started = vim.uv.now(), writing = 0, pending = {} }
    host.current.node = not path and config.options.node or nil
    M.configure()
  end
end

--- Hands over the options. A host that is up has brought all buffers in line when this returns.
function M.configure()
  if host.current and host.current.node and host.current.node ~= config.options.node then
    host.stop()
  end
  local args = { options = config.given, buffers = config.zig_buffers(), temporary = vim.fn.tempname() }
  for _, buf in ipairs(args.buffers) do
    require("zigtidy.wiring").map_keys(buf)
  end
  if not host.current then
    host.forgive(true)
    if #args.buffers > 0 then
      M.start()
    end
  elseif host.current.ready then
    M.wait("configure", args)
  else
    M.ask("configure", args)
  end
end

--- Sends a request to the host, which is started if need be. Without one, the request ends at once.
---@param request zigtidy.Request
local function send(request)
  M.start()
  local current, buf = host.current, request.buf
  if not current or (buf and not vim.api.nvim_buf_is_loaded(buf)) then
    return request.receive({})
  end
  last_id = last_id + 1
  request.id, request.pending = last_id, current.pending
  current.pending[last_id] = request.receive
  local facts = buf and mirror.facts(buf, request.is_whole)
  local message = { id = last_id, name = request.name, args = request.args, facts = facts }
  local is_sent = pcall(vim.rpcnotify, current.channel, current.path .. ":function:Zigtidy", { message })
  -- Only our own process reports its exit.
  if not is_sent and not current.node then
    host.stop("the host stopped")
  end
end

--- Asks without blocking.
---@param name string
---@param args? table
---@param buf? integer|false The buffer that it is about. Without one, no text goes out.
---@param grace_ms? integer How much longer than `timeout_ms` it may take. Without it, there is no limit.
---@param callback? fun(result: any) Runs once, perhaps at once.
---@param is_whole? boolean Whether to send all of the text.
---@return fun(is_interrupted?: boolean) expire Gives up on it, unless it is answered.
function M.ask(name, args, buf, grace_ms, callback, is_whole)
  local request = { name = name, args = args or {}, buf = buf, is_whole = is_whole, id = 0, pending = {} }
  function request.receive(reply)
    request.pending[request.id] = nil
    if reply.mustRepeat and not request.is_whole then
      request.is_whole = true
      send(request)
    elseif callback then
      callback(reply.result)
    end
  end
  local function expire(is_interrupted)
    if request.pending[request.id] then
      request.receive({})
      if not is_interrupted then
        host.time_out()
      end
    end
  end
  send(request)
  if grace_ms then
    vim.defer_fn(expire, config.options.timeout_ms + grace_ms)
  end
  return expire
end

--- Asks and waits, for at most `timeout_ms`.
---@param name string
---@param args? table
---@param buf? integer
---@param is_patient? boolean Whether the request goes on after the wait.
---@return any result
function M.wait(name, args, buf, is_patient)
  local began, is_done, result = vim.uv.hrtime(), false, nil
  local expire = M.ask(name, args, buf, nil, function(answer)
    is_done, result = true, answer
  end)
  host.holds = host.holds + 1
  local _, _, status = pcall(vim.wait, config.options.timeout_ms, function()
    local spent, is_overdue = (vim.uv.hrtime() - began) / 1e6, host.current and host.current.overdue
    return is_done or spent > (is_overdue and OVERDUE_WAIT_MS or config.options.timeout_ms)
  end, 10)
  host.holds = host.holds - 1
  if not is_patient then
    expire(status == -2)
  end
  return result
end

return M
