-- The public functions. See :help zigtidy-lua.
local M = {}

---@param bufnr? integer
---@return integer
local function resolve(bufnr)
  return (bufnr == nil or bufnr == 0) and vim.api.nvim_get_current_buf() or bufnr
end

--- Stores options. Each call starts from the defaults.
---@param opts? zigtidy.Options
function M.setup(opts)
  require("zigtidy.config").set(opts)
  -- Until the host is first needed there is nothing to update, and no reason to load more.
  if package.loaded["zigtidy.connection"] then
    require("zigtidy.attach").update_all()
  end
end

--- Sorts and groups a buffer's imports. Blocks, up to `timeout_ms`.
---@param bufnr? integer
---@return boolean changed
function M.organize_imports(bufnr)
  return require("zigtidy.imports").organize(resolve(bufnr))
end

--- Opens the float for the name under the cursor, or enters it if it is open. Does not block.
function M.hover()
  require("zigtidy.hover").open()
end

--- Blocks, up to `timeout_ms`.
---@param bufnr integer
---@param row integer From 1.
---@param col integer In bytes, from 0.
---@return { lines: string[], definition: { path: string, row: integer } }?
function M.get_hover(bufnr, row, col)
  return require("zigtidy.hover").get(resolve(bufnr), row, col)
end

--- Lines count from 0. Blocks, up to `timeout_ms`.
---@param bufnr? integer
---@return { startLine: integer, endLine: integer, kind?: "comment"|"imports"|"region" }[]
function M.get_folds(bufnr)
  return require("zigtidy.fold").get(resolve(bufnr))
end

--- For 'foldexpr'.
---@param lnum? integer
---@return string|integer
function M.foldexpr(lnum)
  return require("zigtidy.fold.levels").level_at(lnum or vim.v.lnum)
end

--- For 'foldtext'.
---@return string
function M.foldtext()
  return require("zigtidy.fold").text(vim.v.foldstart, vim.v.foldend)
end

return M
