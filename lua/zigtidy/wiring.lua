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
---@field nargs? string|integer
---@field complete? fun(lead: string): string[]

---@type table<string, zigtidy.Command>
M.commands = {
  ZigOrganizeImports = { run = lazy("imports", "organize_command"), desc = "Organize imports" },
  ZigRemoveUnusedImports = { run = lazy("imports", "remove_unused_command"), desc = "Remove unused imports" },
  ZigAddImport = {
    run = lazy("imports", "add_command"),
    desc = "Add an import",
    nargs = "?",
    complete = lazy("imports", "complete"),
  },
  ZigHover = { run = lazy("hover", "open"), desc = "Show what a name is" },
  ZigFoldClose = {
    run = lazy("fold", "close_command"),
    desc = "Close the folds of a kind",
    nargs = 1,
    complete = lazy("fold", "complete"),
  },
  ZigFoldOpen = {
    run = lazy("fold", "open_command"),
    desc = "Open the folds of a kind",
    nargs = 1,
    complete = lazy("fold", "complete"),
  },
}

---@class zigtidy.Map
---@field name string Within <Plug>(...). Without `run`, it is also the command that it runs.
---@field modes string[]
---@field run? fun()
---@field desc? string

--- By their names in the `keymaps` option.
---@type table<string, zigtidy.Map>
M.maps = {
  organize = { name = "ZigOrganizeImports", modes = { "n" } },
  remove_unused = { name = "ZigRemoveUnusedImports", modes = { "n" } },
  add_import = { name = "ZigAddImport", modes = { "n" } },
  hover = { name = "ZigHover", modes = { "n" } },
  select_expand = {
    name = "ZigSelectExpand",
    modes = { "n", "x" },
    run = lazy("selection", "expand"),
    desc = "Grow the selection",
  },
  select_shrink = {
    name = "ZigSelectShrink",
    modes = { "x" },
    run = lazy("selection", "shrink"),
    desc = "Shrink the selection",
  },
}

local function define_maps()
  for _, map in pairs(M.maps) do
    local command = M.commands[map.name]
    map.desc = map.desc or command.desc
    for _, mode in ipairs(map.modes) do
      vim.api.nvim_set_keymap(mode, "<Plug>(" .. map.name .. ")", "", {
        desc = map.desc,
        callback = map.run or command.run,
      })
    end
  end
end

local function define_commands()
  for name, command in pairs(M.commands) do
    vim.api.nvim_create_user_command(name, function(call)
      command.run(call.fargs[1])
    end, {
      desc = command.desc,
      nargs = command.nargs,
      complete = command.complete,
      bar = command.nargs ~= "?",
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
  define_maps()

  local group = vim.api.nvim_create_augroup("zigtidy", {})
  local autocmd = vim.api.nvim_create_autocmd
  autocmd("SourcePost", { group = group, pattern = "*/plugin/rplugin.vim", callback = displace_manifest })
  autocmd("FileType", {
    group = group,
    pattern = "zig,zon",
    callback = function(event)
      require("zigtidy.attach").attach(event.buf)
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
      require("zigtidy.attach").attach(buf)
    end
  end
end

return M
