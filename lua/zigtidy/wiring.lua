-- Commands, maps, and the autocommands that cannot wait for the host. Only this and config load at start-up.
local config = require("zigtidy.config")

local M = {}

--- Runs a command or a map.
---@param name string
---@param argument? string|false
---@param buf? integer|false
---@param bang? boolean
function M.run(name, argument, buf, bang)
  -- Keys typed after a second :ZigHover are meant for the other window, so that cannot wait for the host.
  local other = name == "ZigHover" and vim.w.zigtidy_hover
  if other and vim.api.nvim_win_is_valid(other) then
    return vim.api.nvim_set_current_win(other)
  end
  local request, grace_ms = require("zigtidy.request"), config.commands[name].grace_ms
  require("zigtidy.host").forgive()
  local ask = grace_ms and request.ask or request.wait
  ask(name, { argument = argument or nil, bang = bang }, buf or vim.api.nvim_get_current_buf(), grace_ms)
end

--- Gives a Zig buffer the maps of the `keymaps` option. The host takes away those that no longer belong.
---@param buf integer
function M.map_keys(buf)
  for name, command in pairs(config.commands) do
    local keys = config.options.keymaps[command.key]
    if keys then
      local how = { buffer = buf, desc = "zigtidy: " .. command.desc }
      -- The host reports keys that are wrong.
      pcall(vim.keymap.set, command.modes or "n", keys, "<Plug>(" .. name .. ")", how)
    end
  end
end

---@param event { buf: integer }
local function on_filetype(event)
  if config.is_zig(event.buf) then
    M.map_keys(event.buf)
    -- A save that places only new imports needs the text from before the first edit.
    local needs_text = type(config.options.organize_on_save) ~= "boolean"
    require("zigtidy.request").ask("attach", { buffer = event.buf }, needs_text and event.buf)
  end
end

---@param event { buf: integer, match: string }
local function on_save(event)
  local wanted = vim.bo[event.buf].filetype == "zig" and config.options.organize_on_save
  -- An error here would cancel the write.
  local ok, problem = pcall(function()
    if type(wanted) == "function" then
      wanted = wanted(event.buf)
    end
    if wanted then
      local args = { file = event.match, onlyAdded = wanted == "added" }
      require("zigtidy.request").wait("save", args, event.buf)
    end
  end)
  if not ok then
    require("zigtidy.host").say("not organized: " .. tostring(problem))
  end
end

--- A view or a session that closes our folds must find them there. A :loadview in an autocommand fires no
--- event, so the buffer's own view counts from the start.
---@param event { buf: integer, event: string, file: string }
local function before_view(event)
  if config.is_zig(event.buf) and not require("zigtidy.folds").of[event.buf] then
    -- Neovim's name for the view, with Windows's separator and drive.
    local name = vim.fn.expand("%:p:~"):gsub("=", "=="):gsub("[/" .. package.config:sub(1, 1) .. "]", "=+")
    local view = vim.o.viewdir .. "/" .. name:gsub("^(%a):", "%1=-") .. "="
    local path = event.event == "SourcePre" and event.file or vim.g.SessionLoad and vim.v.this_session or view
    local script = vim.fn.filereadable(path) == 1 and table.concat(vim.fn.readfile(path), "\n") or ""
    if script:find("=%S*zigtidy.*normal! z[oc]") then
      require("zigtidy.request").wait("foldsForView", {}, event.buf)
    end
  end
end

--- Replaces the commands and the autocommand of the :UpdateRemotePlugins manifest, which start a second host.
local function define_commands()
  for _, autocmd in ipairs(vim.api.nvim_get_autocmds({ event = "FileType", pattern = "zig" })) do
    if autocmd.group and (autocmd.command or ""):find("rplugin/node/zigtidy", 1, true) then
      vim.api.nvim_clear_autocmds({ group = autocmd.group })
    end
  end
  for name, command in pairs(config.commands) do
    local function run(call)
      M.run(name, call and call.fargs[1], nil, call and call.bang)
    end
    local function complete(lead)
      return require("zigtidy.request").wait("complete", { command = name, lead = lead }, vim.fn.bufnr())
    end
    if command.key then
      vim.keymap.set(command.modes or "n", "<Plug>(" .. name .. ")", run, { desc = command.desc })
    end
    if not command.modes then
      local how = { desc = command.desc, nargs = command.nargs, bang = command.bang }
      how.bar, how.complete = command.nargs ~= "?", command.complete or command.nargs and complete
      vim.api.nvim_create_user_command(name, run, how)
    end
  end
end

--- May be called again.
function M.install()
  define_commands()
  local group, autocmd = vim.api.nvim_create_augroup("zigtidy", {}), vim.api.nvim_create_autocmd
  autocmd("SourcePost", { group = group, pattern = "*/plugin/rplugin.vim", callback = define_commands })
  autocmd("FileType", { group = group, callback = on_filetype })
  autocmd("BufWritePre", { group = group, callback = on_save })
  autocmd({ "SourcePre", "FileType" }, { group = group, callback = before_view })

  -- A plugin manager may load this after the first Zig buffer, and call setup() next.
  if #config.zig_buffers() > 0 then
    vim.schedule(require("zigtidy.request").start)
  end
end

return M
