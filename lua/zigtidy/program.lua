-- Finds a program of the user's. It requires nothing, so that build.lua can load it by its path.
local M = {}

local IS_WINDOWS = vim.fn.has("win32") == 1
local DELIMITER = IS_WINDOWS and ";" or ":"

---@param entry string Of PATH. On Windows it may be in quotes.
---@return boolean
local function is_absolute(entry)
  return vim.fn.match(entry, IS_WINDOWS and [=[\v^"?(\a:|[/\\])[/\\]]=] or "^/") == 0
end

--- Neovim's own search would also take one from the project: by way of a relative or empty entry in PATH
--- and, on Windows, from the working folder.
---@param name string A path is the user's own choice, and is not searched for.
---@return string? path
---@return table<string, string>? env Keeps a wrapper, as of a version manager, to the same folders.
function M.find(name)
  local folders = vim.tbl_filter(is_absolute, vim.split(vim.env.PATH or "", DELIMITER))
  -- An empty PATH would stand for the working folder.
  local env =
    { PATH = table.concat(folders, DELIMITER):gsub("^$", "/"), NoDefaultCurrentDirectoryInExePath = "1" }
  local candidates = vim.tbl_map(function(folder)
    return folder:gsub('^"(.*)"$', "%1") .. "/" .. name
  end, folders)
  for _, path in ipairs(name:find(IS_WINDOWS and "[/\\]" or "/") and { name } or candidates) do
    if vim.fn.executable(path) == 1 then
      -- On Windows this adds the ending.
      return vim.fn.exepath(path), env
    end
  end
end

return M
