-- Starts and stops the Node process.
local config = require("zigtidy.config")

local M = {}

--- The plugin's folder.
M.root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")

M.log_path = vim.fs.joinpath(vim.fn.stdpath("log"), "zigtidy.log")

local MAX_LOG_BYTES = 1024 * 1024

---@param lines string[]
local function log(lines)
  local text = table.concat(lines, "\n")
  if text == "" then
    return
  end
  pcall(vim.fn.mkdir, vim.fs.dirname(M.log_path), "p")
  local stat = vim.uv.fs_stat(M.log_path)
  local file = io.open(M.log_path, stat and stat.size > MAX_LOG_BYTES and "w" or "a")
  if file then
    file:write(text)
    file:close()
  end
end

---@return string? fault
function M.node_fault()
  if vim.fn.executable(config.options.node) == 0 then
    return ("%s was not found: install Node 20 or later, or set `node`"):format(config.options.node)
  end
end

---@return string? fault
function M.build_fault()
  if not vim.uv.fs_stat(M.root .. "/dist/host.js") then
    return "not built: run `npm run setup` in " .. vim.fn.fnamemodify(M.root, ":~")
  end
end

---@param on_exit fun(channel: integer, status: integer)
---@return integer? channel
---@return string? fault
function M.start(on_exit)
  local fault = M.node_fault() or M.build_fault()
  if fault then
    return nil, fault
  end
  local started, channel = pcall(vim.fn.jobstart, {
    config.options.node,
    -- Each edit leaves token arrays behind; a small young generation frees them early.
    "--max-semi-space-size=4",
    M.root .. "/dist/host.js",
    M.root .. "/rplugin/node/zigtidy",
  }, {
    rpc = true,
    on_stderr = function(_, lines)
      log(lines)
    end,
    on_exit = on_exit,
  })
  if not started or channel <= 0 then
    return nil, "Node did not start: see :checkhealth zigtidy"
  end
  return channel
end

--- Lets the process clean up, but never waits long: Neovim itself would give a frozen one two seconds.
---@param channel integer
function M.stop(channel)
  local alive, pid = pcall(vim.fn.jobpid, channel)
  if not alive then
    return
  end
  vim.uv.kill(pid, "sigterm")
  pcall(vim.uv.kill, pid, "sigcont")
  if vim.fn.jobwait({ channel }, 100)[1] == -1 then
    vim.uv.kill(pid, "sigkill")
  end
end

return M
