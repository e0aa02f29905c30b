-- The public functions. See :help zigtidy-lua.
local M = {}

--- Asks the host about a Zig buffer, and waits for up to `timeout_ms`.
---@param name string
---@param bufnr? integer
---@param args? table
---@return any
local function ask_about(name, bufnr, args)
  local buf = (bufnr or 0) == 0 and vim.api.nvim_get_current_buf() or bufnr
  return require("zigtidy.config").is_zig(buf) and require("zigtidy.request").wait(name, args, buf) or nil
end

--- Stores options. Each call starts from the defaults.
---@param opts? zigtidy.Options
function M.setup(opts)
  require("zigtidy.config").set(opts)
  -- Until a Zig buffer is open there is nothing to update, and no reason to load more.
  if package.loaded["zigtidy.request"] then
    require("zigtidy.request").configure()
  end
end

--- Sorts and groups a buffer's imports. Blocks.
---@param bufnr? integer
---@return boolean changed
function M.organize_imports(bufnr)
  return ask_about("organize", bufnr) == true
end

--- Opens the float for the name under the cursor, or enters it if it is open. Does not block.
function M.hover()
  require("zigtidy.wiring").run("ZigHover")
end

--- Blocks.
---@param bufnr integer
---@param row integer From 1.
---@param col integer In bytes, from 0.
---@return { lines: string[], definition: { path: string, row: integer } }?
function M.get_hover(bufnr, row, col)
  return ask_about("getHover", bufnr, { row = row - 1, column = col })
end

--- Lines count from 0. Blocks.
---@param bufnr? integer
---@return { startLine: integer, endLine: integer, kind?: "comment"|"imports"|"region" }[]
function M.get_folds(bufnr)
  return vim.json.decode(ask_about("getFolds", bufnr) or "[]")
end

--- For 'foldexpr'.
---@param lnum? integer
---@return string|integer
function M.foldexpr(lnum)
  return require("zigtidy.folds").level_at(lnum)
end

--- For 'foldtext'. A diff's folds get Neovim's own.
---@return string
function M.foldtext()
  return vim.wo.diff and vim.fn.foldtext() or require("zigtidy.folds").text(vim.v.foldstart, vim.v.foldend)
end

return M
