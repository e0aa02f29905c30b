-- Finds out why the host does not load, and builds it if that is why. Once it runs, it reports on itself.
local config = require("zigtidy.config")
local host = require("zigtidy.host")
local program = require("zigtidy.program")
local request = require("zigtidy.request")

local M = {}

local CHECK_MS = 10000

---@param args string[]
---@param how vim.SystemOpts
---@param on_exit fun(outcome: vim.SystemCompleted)
local function node(args, how, on_exit)
  local path, env = program.find(config.options.node)
  how.env = env
  local ok, problem = pcall(vim.system, { path or "", unpack(args) }, how, vim.schedule_wrap(on_exit))
  if not ok then
    on_exit({ code = 127, stdout = "", stderr = problem })
  end
end

---@param on_verdict fun(fault?: string, can_build?: boolean)
local function diagnose(on_verdict)
  local name, how = config.options.node, { timeout = CHECK_MS }
  node({ "--version" }, how, function(version)
    node({ host.folder .. "/start.js", "--check" }, how, function(check)
      local before, verdict, fault, after = check.stdout:match("^(.*)zigtidy:(%a+):([^\n]*)\n(.*)")
      local major = tonumber(version.stdout:match("v(%d+)%.%d+%.%d+") or "") or 20
      if not program.find(name) then
        on_verdict(name .. " was not found: install Node 20 or later, or set `node`")
      elseif major < 20 then
        on_verdict(name .. " is Node " .. major .. ", which is too old: install 20 or later, or set `node`")
      elseif not verdict then
        on_verdict(name .. " failed with status " .. check.code .. ": " .. check.stderr .. check.stdout)
      elseif before .. after ~= "" then
        on_verdict("NODE_OPTIONS or a wrapper of Node prints to its standard output: " .. before .. after)
      else
        on_verdict(verdict ~= "ok" and fault or nil, verdict == "buildable")
      end
    end)
  end)
end

--- Ends in one message of what is wrong, or in a running host.
function M.recover()
  host.is_recovering = true
  diagnose(function(fault, can_build)
    host.is_recovering = can_build and config.options.auto_build
    if not host.is_recovering then
      return host.report(fault and fault:sub(1, 600) or "the host failed to load; see :checkhealth zigtidy")
    end
    host.report("building itself in the background", vim.log.levels.INFO)
    node({ host.folder .. "/setup.js", "--quiet" }, { detach = true }, function(outcome)
      host.is_recovering = false
      if outcome.code ~= 0 then
        return host.report("the build failed: " .. outcome.stderr:sub(1, 600))
      end
      host.report("built, and ready", vim.log.levels.INFO)
      request.configure()
    end)
  end)
end

--- :checkhealth zigtidy
function M.check()
  vim.health.start("zigtidy")
  vim.health.ok("Neovim " .. tostring(vim.version()))
  local is_known, fault = false, "Node gave no answer"
  diagnose(function(found)
    is_known, fault = true, found
  end)
  vim.wait(2 * CHECK_MS, function()
    return is_known
  end, 10)
  host.forgive()
  local findings = not fault and request.wait("health")
  for _, finding in ipairs(findings or { { "error", fault or "The host gave no answer: read the log" } }) do
    vim.health[finding[1]](unpack(finding, 2))
  end
  vim.health.info("Log: " .. host.log_path)
end

return M
