-- :checkhealth zigtidy
local config = require("zigtidy.config")
local connection = require("zigtidy.connection")
local host = require("zigtidy.host")
local process = require("zigtidy.process")

local M = {}

local health = vim.health

---@return boolean
local function check_node()
  local fault = process.node_fault()
  if fault then
    health.error(fault)
    return false
  end
  local version = vim.trim(vim.system({ config.options.node, "--version" }):wait(5000).stdout or "")
  if (tonumber(version:match("^v(%d+)")) or 0) < 20 then
    health.error(("Node is %q"):format(version), "Install Node 20 or later, or set the `node` option.")
    return false
  end
  health.ok(("Node %s (%s)"):format(version, vim.fn.exepath(config.options.node)))
  return true
end

---@return boolean
local function check_build()
  local fault = process.build_fault()
  if fault then
    health.error(fault)
  else
    health.ok("Built in " .. process.root)
  end
  return not fault
end

---@param report table The host's answer.
local function check_zig(report)
  local remedy = "Install Zig, or set the `zig` option. Without it, hover knows no std and no sizes."
  if not report.zig then
    health.warn("Zig: " .. report.zigFault, remedy)
  elseif not vim.uv.fs_stat(report.zig.stdFolder .. "/std.zig") then
    health.warn(("Zig %s has no std in %s"):format(report.zig.version, report.zig.stdFolder), remedy)
  else
    health.ok(("Zig %s, with std in %s"):format(report.zig.version, report.zig.stdFolder))
  end
  if report.layoutReason then
    health.info("The last hover without sizes: " .. report.layoutReason)
  end
end

local function check_host()
  connection.forgive()
  local report, failure = host.call("health", {})
  if not report then
    local remedy = ("Run `npm run setup` in %s, and read the log."):format(process.root)
    return health.error("Host and grammar: " .. (failure and failure.message or "no answer"), remedy)
  end
  health.ok(("Host: process %d, %d MB"):format(report.pid, report.megabytes))
  health.info(
    ("Answers may take %d ms. If that is too short here, raise `timeout_ms`."):format(
      config.options.timeout_ms
    )
  )
  health.ok("Grammar: " .. report.grammar)
  check_zig(report)
  for _, problem in ipairs(report.problems) do
    health.error("Option " .. problem, "Correct it in your call to setup(). See :help zigtidy-options.")
  end
  if #report.problems == 0 then
    health.ok("Options")
  end
end

function M.check()
  health.start("zigtidy")
  if vim.fn.has("nvim-0.10") == 0 then
    return health.error("This Neovim is too old", "Install Neovim 0.10 or later.")
  end
  health.ok("Neovim " .. tostring(vim.version()))
  local has_node, is_built = check_node(), check_build()
  if has_node and is_built then
    check_host()
  end
  health.info("Log: " .. process.log_path)
end

return M
