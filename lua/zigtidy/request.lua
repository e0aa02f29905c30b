-- Facts go out to the host, and guarded batches of calls come in. See src/plugin/wire/ for the shapes.
local config = require("zigtidy.config")
local host = require("zigtidy.host")
local mirror = require("zigtidy.mirror")

local M = {}

---@alias zigtidy.Call any[] A function's name, under `vim` or in the shim, and its arguments.
---@alias zigtidy.Guard [zigtidy.Call, any][] Calls, and what each must give.
---@alias zigtidy.Reply { result?: any, message?: [string, integer], hasDrifted?: true, isLost?: true }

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
      pcall(M.run, value.unless and M.holds(value.unless) and {} or value["$run"])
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
  local results = (id == 0 or pending[id]) and M.holds(batch.guard) and M.run(batch.calls) or nil
  if results and batch.reply and pending[id] then
    pending[id](batch.reply)
  end
  return results
end

--- Starts a host unless one runs, or takes the node provider's as ours.
---@param channel? integer
---@param path? string The plugin's path, as the provider's host knows it.
function M.start(channel, path)
  channel = not host.current and (channel or host.spawn())
  if channel then
    local node = not path and config.options.node or nil
    host.current =
      { channel = channel, path = path or "", node = node, started = vim.uv.now(), writing = 0, pending = {} }
    mirror.reset()
    M.configure()
  end
end

--- Hands over the options. A host that is up has brought all buffers in line when this returns.
function M.configure()
  if host.current and host.current.node and host.current.node ~= config.options.node then
    host.stop()
  end
  local args = { options = config.given, buffers = config.zig_buffers(), temporary = vim.fn.tempname() }
  vim.tbl_map(require("zigtidy.wiring").map_keys, args.buffers)
  if host.current then
    (host.current.ready and M.wait or M.ask)("configure", args)
  else
    host.forgive(true)
    return args.buffers[1] and M.start()
  end
end

---@param buf integer
---@return table
local function facts(buf)
  local view = { window = vim.api.nvim_get_current_win(), cursor = vim.api.nvim_win_get_cursor(0) }
  view.mode, view.count = vim.fn.mode(), vim.v.count1
  return { buffer = mirror.take(buf), unsaved = vim.tbl_map(mirror.take, mirror.unsaved(buf)), view = view }
end

--- Asks without blocking.
---@param name string
---@param args? table
---@param buf? integer The buffer that it is about. Without one, no text goes out.
---@param grace_ms? integer How much longer than `timeout_ms` it may take. Without it, there is no limit.
---@param callback? fun(result: any) Runs once, perhaps at once.
---@return fun(is_interrupted?: boolean) expire Gives up on it, unless it is answered.
function M.ask(name, args, buf, grace_ms, callback)
  local pending, id, tries = {}, 0, 0
  local function receive(reply)
    pending[id] = nil
    if reply.hasDrifted then
      mirror.reset()
    end
    if (reply.isLost or reply.hasDrifted) and tries < 2 and (not buf or vim.api.nvim_buf_is_loaded(buf)) then
      M.start()
      local current = host.current
      if current then
        last_id, tries = last_id + 1, tries + 1
        id, pending = last_id, current.pending
        pending[id] = receive
        local request = { id = id, name = name, args = args or {}, facts = buf and facts(buf) }
        local is_sent =
          pcall(vim.rpcnotify, current.channel, current.path .. ":function:Zigtidy", { request })
        -- Only our own process reports its exit.
        return is_sent or current.node or host.stop("the host stopped")
      end
    elseif reply.message then
      host.say(unpack(reply.message))
    end
    return callback and callback(reply.result)
  end
  local function expire(is_interrupted)
    if pending[id] and not is_interrupted then
      host.time_out()
    end
    return pending[id] and receive({})
  end
  receive({ isLost = true })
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
