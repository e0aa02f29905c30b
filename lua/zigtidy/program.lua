-- Finds a program of the user's. It requires nothing, so that build.lua can load it by its path.
local M = {}

local IS_WINDOWS = vim.fn.has("win32") == 1
local DELIMITER = IS_WINDOWS and ";" or ":"
--- An entry of PATH that is absolute. On Windows it starts with a drive or a server, and may be in quotes.
local ABSOLUTE = IS_WINDOWS and ';"?(%a?[:\\][/\\][^;"]*)' or ":(/[^:]*)"

--- Neovim's own search would also take one from the project: by way of a relative or empty entry in PATH
--- and, on Windows, from the working folder.
---@param name string A path is the user's own choice, and is not searched for. It may start with `~`.
---@return string? path
---@return table<string, string> env Keeps a wrapper, as of a version manager, to the same folders.
function M.find(name)
  local is_path = vim.fs.basename(name) ~= name
  local path, folders = is_path and vim.fn.exepath(vim.fn.fnamemodify(name, ":p")) or "", {}
  for folder in (DELIMITER .. (vim.env.PATH or "")):gmatch(ABSOLUTE) do
    folders[#folders + 1] = folder
    if path == "" and not is_path then
      path = vim.fn.exepath(folder .. "/" .. name)
    end
  end
  local env = { PATH = table.concat(folders, DELIMITER), NoDefaultCurrentDirectoryInExePath = "1" }
  return path ~= "" and path or nil, env
end

return M
