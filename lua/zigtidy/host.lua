-- The host's life, and telling the user of it. One that dies or hangs is replaced, but not in a loop.
local config = require("zigtidy.config")
local program = require("zigtidy.program")

---@class zigtidy.Hosting
---@field current? zigtidy.Host
---@field is_recovering? boolean Whether a host that did not load is being looked into, or built.
local M = {}

--- The folder of the remote plugin's entry and its launcher.
M.folder = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h") .. "/rplugin/node/zigtidy"
M.log_path = vim.fs.joinpath(vim.fn.stdpath("log"), "zigtidy.log")

--- Hosts that may die young, in a row, before only a command starts another.
local MAX_DEATHS, YOUNG_MS = 4, 30000
--- How long a host that missed a deadline has to show life.
local OVERDUE_KILL_MS = 5000
--- How long a host has to end by itself, and how long if it must first put files back.
local EXIT_MS, ROLLBACK_MS = 100, 30000

---@class zigtidy.Host
---@field channel integer
---@field path string The start of its method names.
---@field node? string The program that runs it; nil for the node provider's host.
---@field started integer
---@field ready? boolean
---@field writing integer How many moves have work on disk.
---@field overdue? integer The timer that runs from a missed deadline until it shows life.
---@field pending table<integer, fun(reply: zigtidy.Reply)>

--- How many waits are under way. Messages keep until they are over.
M.holds = 0

local deaths, fault, told = 0, nil, nil

--- Shows one line, once the running command is over: beside a write's own message it would end in a prompt.
---@param text string
---@param level? integer
function M.say(text, level)
  vim.defer_fn(function()
    local line = "zigtidy: " .. text:gsub("%c+", " ")
    local source = type(vim.notify) == "function" and debug.getinfo(vim.notify, "S").source or ""
    -- Some builds strip the names of their built-in Lua files.
    local is_builtin = source:find("vim/_") or source:find("^=?%?$")
    if M.holds > 0 then
      return M.say(text, level)
    elseif is_builtin then
      vim.cmd.redraw()
    end
    if is_builtin and vim.api.nvim_strwidth(line) >= vim.v.echospace then
      -- That vim.notify would prompt. :echomsg shortens the line, and :messages has it whole.
      local shortmess = vim.o.shortmess
      vim.g.zigtidy_message, vim.o.shortmess = line, shortmess .. "T"
      vim.cmd("echomsg g:zigtidy_message")
      vim.o.shortmess = shortmess
    else
      vim.notify(line, level or vim.log.levels.WARN)
    end
  end, M.holds > 0 and 10 or 0)
end

--- Tells why the host cannot answer, once until it is well again.
---@param text? string
---@param level? integer
function M.report(text, level)
  if text and text ~= told and vim.v.exiting == vim.NIL then
    M.say(text, level)
  end
  fault, told = text, text
end

--- Lets the next request try again, and be told why not: the user may have removed the cause.
---@param wholly? boolean
function M.forgive(wholly)
  deaths, told = wholly and 0 or math.min(deaths, MAX_DEATHS - 1), nil
end

--- For the host, as a move begins and ends its work on disk.
---@param change 1|-1
function M.count_writing(change)
  M.current.writing = M.current.writing + change
end

--- Lets the process clean up, but not for long: Neovim itself would give a frozen one two seconds.
---@param reason? string Nil if it is stopped on purpose.
function M.stop(reason)
  local old = M.current
  if not old then
    return
  elseif reason then
    deaths = vim.uv.now() - old.started < YOUNG_MS and deaths + 1 or 1
    M.report((deaths < MAX_DEATHS and reason or "the host keeps stopping") .. "; see :checkhealth zigtidy")
  end
  M.current = nil
  vim.fn.timer_stop(old.overdue or -1)
  local is_alive, pid = pcall(vim.fn.jobpid, old.channel)
  if is_alive and old.node then
    -- It ends with its channel. On Windows, a signal would leave it no time to clean up.
    pcall(vim.fn.chanclose, old.channel)
    pcall(vim.uv.kill, pid, "sigcont")
    if vim.fn.jobwait({ old.channel }, old.writing > 0 and ROLLBACK_MS or EXIT_MS)[1] == -1 then
      vim.uv.kill(pid, "sigkill")
    end
  end
  for _, receive in pairs(old.pending) do
    receive({ mustRepeat = true })
  end
end

--- Another host would fare no better, until the cause is gone.
local function recover()
  deaths, fault = MAX_DEATHS, nil
  require("zigtidy.health").recover()
  M.stop()
end

---@param channel integer
---@param status integer Over 128 if a signal ended it.
local function on_exit(channel, status)
  local is_current = M.current and M.current.channel == channel
  if is_current and (M.current.ready or status > 128) then
    M.stop("the host stopped")
  elseif is_current then
    recover()
  end
end

---@param lines string[]
local function log(_, lines)
  pcall(vim.fn.mkdir, vim.fs.dirname(M.log_path), "p")
  pcall(vim.fn.writefile, lines, M.log_path, vim.fn.getfsize(M.log_path) > 2 ^ 20 and "b" or "ab")
end

--- Starts the host, without waiting for it, unless it keeps dying.
---@return integer? channel
function M.spawn()
  if M.is_recovering or deaths >= MAX_DEATHS or vim.v.exiting ~= vim.NIL then
    return M.report(fault)
  end
  local node, env = program.find(config.options.node)
  -- Each edit leaves token arrays behind; a small young generation frees them early.
  local argv = { node or "", "--max-semi-space-size=4", M.folder .. "/start.js" }
  local ok, job = pcall(vim.fn.jobstart, argv, { rpc = true, env = env, on_stderr = log, on_exit = on_exit })
  if ok and job > 0 then
    return job
  end
  recover()
end

--- Notes a missed deadline. The host is replaced unless it shows life soon.
function M.time_out()
  local text = ("no answer within %d ms"):format(config.options.timeout_ms)
  M.report(text .. "; see :checkhealth zigtidy")
  if M.current and not M.current.overdue then
    M.current.overdue = vim.fn.timer_start(OVERDUE_KILL_MS, function()
      M.stop(text)
    end)
  end
end

function M.shows_life()
  vim.fn.timer_stop(M.current.overdue or -1)
  M.current.ready, M.current.overdue = true, nil
  if deaths == 0 or vim.uv.now() - M.current.started > YOUNG_MS then
    M.report(nil)
  end
end

return M
