-- The connection to the host. One that dies or hangs is replaced, but not in a loop.
local config = require("zigtidy.config")
local message = require("zigtidy.message")
local mirror = require("zigtidy.mirror")
local process = require("zigtidy.process")

local M = {}

--- Hosts that may die young, in a row, before only a command starts another.
local MAX_DEATHS = 4
local YOUNG_MS = 30000
--- How long a host that missed a deadline has to show life.
local OVERDUE_KILL_MS = 5000

---@class zigtidy.Failure
---@field message string
---@field of_host? boolean The host is at fault, not the text. The user is told of that once.
---@field is_news? boolean This is that once.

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
---@param is_hopeless? boolean Another would fare no better.
local function drop(reason, is_hopeless)
  local old = host
  if not old then
    return
  end
  host = nil
  if reason then
    deaths = is_hopeless and MAX_DEATHS or vim.uv.now() - old.started < YOUNG_MS and deaths + 1 or 1
    if deaths >= MAX_DEATHS and not is_hopeless then
      reason = "the host keeps stopping; see :checkhealth zigtidy"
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
---@param status? integer Over 128 if a signal ended it.
local function on_exit(channel, status)
  if not host or host.channel ~= channel then
    return
  elseif host.ready or (status or 0) > 128 then
    drop("the host stopped; see :checkhealth zigtidy")
  else
    drop("the host failed to load; see :checkhealth zigtidy", true)
  end
end

--- Sends a request, if a host is running.
---@param name string
---@param request table
---@param receive? fun(reply: table)
function M.send(name, request, receive)
  local current = host
  if not current then
    return
  end
  last_id = last_id + 1
  current.pending[last_id] = receive
  local method = current.path .. ":function:Zigtidy_" .. name
  local is_sent = pcall(vim.rpcnotify, current.channel, method, { receive and last_id or 0, request })
  -- Only our own process reports its exit.
  if not is_sent and not current.node then
    on_exit(current.channel)
  end
end

local function send_options()
  M.send(
    "configure",
    { options = config.given, temporary = vim.fs.dirname(vim.fn.tempname()) },
    function(reply)
      for _, problem in ipairs(reply.result or {}) do
        message.warn_later(problem)
      end
    end
  )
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

---@return boolean
function M.is_overdue()
  return host ~= nil and host.overdue ~= nil
end

--- Notes a missed deadline. The host is replaced unless it shows life soon.
---@param milliseconds integer
---@return zigtidy.Failure
function M.time_out(milliseconds)
  local text = ("no answer within %d ms; see :checkhealth zigtidy"):format(milliseconds)
  local late, mark = host, {}
  if late and not late.overdue then
    late.overdue = mark
    vim.defer_fn(function()
      if host == late and late.overdue == mark then
        drop(text)
      end
    end, OVERDUE_KILL_MS)
  end
  return fail(text)
end

--- For a request that was under way when the host went.
---@return zigtidy.Failure
function M.loss()
  return { message = last_fault or "the host gave no answer", of_host = true }
end

mirror.on_forget = vim.schedule_wrap(function(buf)
  if not mirror.is_tracked(buf) then
    M.send("forget", { id = buf })
  end
end)

vim.api.nvim_create_autocmd("VimLeave", {
  group = vim.api.nvim_create_augroup("zigtidy.connection", {}),
  callback = function()
    drop()
  end,
})

return M
