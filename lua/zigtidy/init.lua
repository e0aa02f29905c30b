-- The public functions. See :help zigtidy-lua.
local M = {}

--- Stores options. Each call starts from the defaults.
---@param opts? zigtidy.Options
function M.setup(opts)
  require("zigtidy.config").set(opts)
  -- Until the first Zig buffer there is nothing to update, and no reason to load more.
  if package.loaded["zigtidy.buffer"] then
    require("zigtidy.buffer").update_all()
  end
end

--- Sorts and groups a buffer's imports. Blocks, up to `timeout_ms`.
---@param bufnr? integer
---@return boolean changed
function M.organize_imports(bufnr)
  return require("zigtidy.imports").organize(require("zigtidy.buffer").resolve(bufnr))
end

return M
