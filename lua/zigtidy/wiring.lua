-- Commands, <Plug> maps and autocommands. This is all that loads at start-up, so it requires nothing yet.
local M = {}

---@param module string
---@param name string
---@return fun(...): any
local function lazy(module, name)
  return function(...)
    return require("zigtidy." .. module)[name](...)
  end
end

---@class zigtidy.Command
---@field run fun(argument?: string)
---@field desc string
---@field nargs? string
---@field complete? fun(lead: string): string[]
---@field key? string Its name in `keymaps`, if it has a <Plug> map.

---@type table<string, zigtidy.Command>
M.commands = {
  ZigOrganizeImports = {
    run = lazy("imports", "organize_command"),
    desc = "Organize imports",
    key = "organize",
  },
}

local function define_commands()
  for name, command in pairs(M.commands) do
    vim.api.nvim_create_user_command(name, function(call)
      command.run(call.fargs[1])
    end, {
      desc = command.desc,
      nargs = command.nargs,
      complete = command.complete,
      bar = not command.nargs,
    })
  end
end

--- The :UpdateRemotePlugins manifest has the same commands and a FileType autocommand, on a second host.
local function displace_manifest()
  for _, autocmd in ipairs(vim.api.nvim_get_autocmds({ event = "FileType", pattern = "zig" })) do
    if autocmd.group and (autocmd.command or ""):find("rplugin/node/zigtidy", 1, true) then
      vim.api.nvim_clear_autocmds({ group = autocmd.group })
    end
  end
  define_commands()
end

function M.install()
  M.installed = true
  displace_manifest()
  for name, command in pairs(M.commands) do
    if command.key then
      vim.api.nvim_set_keymap(
        "n",
        "<Plug>(" .. name .. ")",
        "<Cmd>" .. name .. "<CR>",
        { desc = command.desc }
      )
    end
  end

  local group = vim.api.nvim_create_augroup("zigtidy", {})
  local autocmd = vim.api.nvim_create_autocmd
  autocmd("SourcePost", { group = group, pattern = "*/plugin/rplugin.vim", callback = displace_manifest })
  autocmd("FileType", {
    group = group,
    pattern = "zig,zon",
    callback = function(event)
      require("zigtidy.buffer").attach(event.buf)
    end,
  })
  autocmd("BufWritePre", {
    group = group,
    callback = function(event)
      if vim.bo[event.buf].filetype == "zig" then
        require("zigtidy.imports").on_save(event.buf)
      end
    end,
  })

  -- A plugin manager may load this after the first Zig buffer.
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    local filetype = vim.api.nvim_get_option_value("filetype", { buf = buf })
    if filetype == "zig" or filetype == "zon" then
      require("zigtidy.buffer").attach(buf)
    end
  end
end

return M
