-- What the shim must know before the host runs. src/options/ and src/plugin/features.ts declare it all.
local M = {}

---@class zigtidy.Options
---@field organize_on_save? boolean|"added"|fun(bufnr: integer): boolean|"added"
---@field timeout_ms? integer
---@field keymaps? table<string, string|false>
---@field imports? table<string, string|boolean>
---@field diagnostics? { order?: boolean, unused?: boolean }
---@field lsp? boolean
---@field code_actions? boolean The older name of `lsp`.
---@field completion? boolean
---@field hover? { members?: "fields"|"public", layout?: boolean, max_members?: integer }
---@field fold? { enable?: boolean|"always", close_on_open?: string[] }
---@field auto_build? boolean
---@field node? string
---@field zig? string

---@type zigtidy.Options
M.defaults = { organize_on_save = false, timeout_ms = 1000, keymaps = {}, auto_build = true, node = "node" }
M.options = M.defaults

--- What the user gave, in a form that msgpack can carry.
---@type any
M.given = {}

---@class zigtidy.Command
---@field desc string
---@field key? string Its name in `keymaps`. With one, it has a <Plug> map.
---@field modes? string[] With these, it is a map and no Ex command.
---@field nargs? string|integer
---@field bang? boolean
---@field complete? string Without it, the host completes.
---@field grace_ms? integer With this it does not block, and may take so much longer than `timeout_ms`.

---@type table<string, zigtidy.Command>
M.commands = {
  ZigOrganizeImports = { desc = "Organize imports", key = "organize" },
  ZigRemoveUnusedImports = { desc = "Remove unused imports", key = "remove_unused" },
  ZigAddImport = { desc = "Add an import", key = "add_import", nargs = "?", grace_ms = 15000 },
  ZigAddMissingImports = { desc = "Add the missing imports", key = "add_missing", grace_ms = 15000 },
  ZigMoveFile = { desc = "Move the file and mend imports", nargs = 1, bang = true, complete = "file" },
  ZigHover = { desc = "Show what a name is", key = "hover", grace_ms = 3000 },
  ZigFoldClose = { desc = "Close the folds of a kind", nargs = 1 },
  ZigFoldOpen = { desc = "Open the folds of a kind", nargs = 1 },
  ZigSelectExpand = { desc = "Grow the selection", key = "select_expand", modes = { "n", "x" } },
  ZigSelectShrink = { desc = "Shrink the selection", key = "select_shrink", modes = { "x" } },
}

---@param value any
---@param depth integer
---@return any
local function portable(value, depth)
  if type(value) ~= "table" or depth > 4 then
    local is_plain = type(value) == "string" or type(value) == "number" or type(value) == "boolean"
    return (not is_plain and "<" .. type(value) .. ">") or value
  end
  local copy, is_list = {}, vim.islist(value)
  for key, inner in pairs(value) do
    copy[is_list and key or tostring(key)] = portable(inner, depth + 1)
  end
  return copy
end

--- A wrong value gets its default here, and is reported by the host.
---@param opts? zigtidy.Options
function M.set(opts)
  M.given, M.options = portable(opts == nil and {} or opts, 0), vim.deepcopy(M.defaults)
  for name, value in pairs(type(opts) == "table" and opts or {}) do
    local is_count = type(value) ~= "number" or (value >= 1 and value < 2 ^ 31 and value % 1 == 0)
    local is_save_rule = name == "organize_on_save" and (type(value) == "function" or value == "added")
    if is_save_rule or (type(value) == type(M.defaults[name]) and value ~= "" and is_count) then
      M.options[name] = value
    end
  end
end

--- Zig or ZON.
---@param buf integer
---@return boolean
function M.is_zig(buf)
  return vim.api.nvim_buf_is_loaded(buf) and (vim.bo[buf].filetype == "zig" or vim.bo[buf].filetype == "zon")
end

---@return integer[]
function M.zig_buffers()
  return vim.tbl_filter(M.is_zig, vim.api.nvim_list_bufs())
end

return M
