-- Makes the moves of $JOB in a fresh Neovim, there and back, and prints their times and messages as JSON.
local job = vim.json.decode(vim.env.JOB)
local managers = dofile(job.root .. "/test/support/file-managers.lua")

vim.opt.runtimepath:prepend(job.root)
vim.g.zig_std_dir, vim.g.zig_fmt_autosave = job.std, 0
vim.cmd.runtime("plugin/zigtidy.lua")
require("zigtidy").setup({ timeout_ms = 60000 })
local messages = {}
vim.notify = function(text)
  table.insert(messages, text)
end

--- A file goes by the command, and a folder by the steps of oil.nvim, whose edits are then written.
local function timed_move(from, to)
  local is_folder = vim.fn.isdirectory(from) == 1
  vim.cmd.edit({ args = { is_folder and "build.zig" or from }, magic = { file = false } })
  assert(vim.wait(20000, function()
    return vim.lsp.get_clients({ name = "zigtidy" })[1] ~= nil
  end))
  vim.wait(500)
  messages = {}
  vim.fn.setqflist({}, "f")
  local start = vim.uv.hrtime()
  if is_folder then
    managers.oil({ { from, to } })
  else
    vim.cmd.ZigMoveFile({ args = { to }, magic = { file = false } })
  end
  local ms = (vim.uv.hrtime() - start) / 1e6
  local edited = #vim.fn.getbufinfo({ bufmodified = 1 })
  vim.cmd("silent wall")
  vim.wait(100)
  local mended = tonumber(table.concat(messages):match("mended (%d+) file")) or edited
  return { ms = ms, mended = mended, left = #vim.fn.getqflist(), isMade = vim.uv.fs_stat(from) == nil }
end

io.stdout:write(vim.json.encode({ timed_move(job.from, job.to), timed_move(job.to, job.from) }))
