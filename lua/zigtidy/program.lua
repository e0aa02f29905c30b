-- Finds a program of the user's. It requires nothing, so that build.lua can load it by its path.
local M = {}

--- Neovim's own search would also take one from the project: by way of a relative or empty entry in PATH
--- and, on Windows, from the working folder.
---@param name string A path is the user's own choice, and is not searched for.
---@return string? path
function M.find(name)
  local is_windows = vim.fn.has("win32") == 1
  if name:find(is_windows and "[/\\]" or "/") then
    return vim.fn.executable(name) == 1 and name or nil
  end
  for entry in vim.gsplit(vim.env.PATH or "", is_windows and ";" or ":") do
    local folder = is_windows and entry:gsub('"', ""):gsub("\\", "/") or entry
    local is_absolute = folder:find(is_windows and "^//" or "^/") or (is_windows and folder:find("^%a:/"))
    if is_absolute and vim.fn.executable(folder .. "/" .. name) == 1 then
      -- On Windows this adds the ending.
      return vim.fn.exepath(folder .. "/" .. name)
    end
  end
end

return M
