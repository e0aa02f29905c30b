-- The options that Lua itself reads. The host checks all of them: see src/options/options.ts.
local M = {}

---@class zigtidy.Options
---@field organize_on_save? boolean|fun(bufnr: integer): boolean
---@field timeout_ms? integer
---@field keymaps? table<string, string|false>
---@field imports? table<string, string|boolean>
---@field diagnostics? { order?: boolean, unused?: boolean }
---@field code_actions? boolean
---@field hover? { members?: "fields"|"public", layout?: boolean, max_members?: integer }
---@field fold? { enable?: boolean, close_on_open?: string[] }
---@field node? string
---@field zig? string

---@type zigtidy.Options
M.defaults = {
  organize_on_save = false,
  timeout_ms = 1000,
  keymaps = {},
  diagnostics = { order = false, unused = false },
  code_actions = true,
  fold = { enable = true, close_on_open = {} },
  node = "node",
}

---@type zigtidy.Options
M.options = M.defaults

--- What the user gave, in a form that msgpack can carry.
---@type any
M.given = {}

---@param default any
---@param value any
---@return any
local function merge(default, value)
  if type(value) ~= type(default) or value == "" then
    return default
  elseif type(value) == "number" then
    return value >= 1 and value < 2 ^ 31 and value % 1 == 0 and value or default
  elseif type(value) ~= "table" or next(default) == nil then
    return value
  end
  local merged = {}
  for name, inner in pairs(default) do
    merged[name] = merge(inner, value[name])
  end
  return merged
end

---@param value any
---@param depth integer
---@return any
local function portable(value, depth)
  local kind = type(value)
  if kind == "string" or kind == "number" or kind == "boolean" then
    return value
  elseif kind ~= "table" or depth > 4 then
    return "<" .. kind .. ">"
  end
  local copy, is_list = {}, vim.islist(value)
  for key, inner in pairs(value) do
    copy[is_list and key or tostring(key)] = portable(inner, depth + 1)
  end
  return copy
end

---@param opts? zigtidy.Options
function M.set(opts)
  M.given = portable(opts == nil and {} or opts, 0)
  M.options = vim.tbl_extend("force", {}, merge(M.defaults, opts))
  if type(opts) == "table" and type(opts.organize_on_save) == "function" then
    M.options.organize_on_save = opts.organize_on_save
  end
end

return M
