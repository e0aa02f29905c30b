-- The fold options of the current window. They are set for its buffer alone, so no other inherits them.
local config = require("zigtidy.config")

local M = {}

local EXPR = "v:lua.require'zigtidy'.foldexpr()"
local TEXT = "v:lua.require'zigtidy'.foldtext()"
local OPEN = 99
--- Neovim runs 'foldexpr' for every line at once, and past this many that would hold it up.
local MAX_LINES = 50000

---@param name string
---@param value? any Nil for the global value.
local function set(name, value)
  if value == nil then
    vim.cmd.setlocal(name .. "<")
  else
    vim.api.nvim_set_option_value(name, value, { scope = "local", win = 0 })
  end
end

--- Whether the window folds by zigtidy's levels, whoever set that.
---@return boolean
function M.uses_levels()
  return vim.wo.foldmethod == "expr" and vim.wo.foldexpr:find("zigtidy", 1, true) ~= nil
end

--- Whether zigtidy may set the fold method. Even `manual`, the default, is the user's once they have set it.
---@return boolean
function M.is_free()
  local scope = vim.b.zigtidy_folded and "global" or "local"
  return config.options.fold.enable
    and vim.wo.foldmethod == "manual"
    and vim.fn.line("$") <= MAX_LINES
    and vim.api.nvim_get_option_info2("foldmethod", { scope = "global" }).last_set_sid == 0
    and vim.api.nvim_get_option_info2("foldmethod", { scope = scope }).last_set_sid == 0
    and not vim.b.zigtidy_overruled
end

--- Whether a method was set over zigtidy's, as by a modeline. Diff mode gives the window back by itself.
---@return boolean
function M.is_overruled()
  return vim.wo.foldexpr == EXPR and vim.wo.foldmethod ~= "expr" and vim.wo.foldmethod ~= "diff"
end

function M.claim()
  vim.b.zigtidy_folded = true
  set("foldlevel", OPEN)
  set("foldexpr", EXPR)
  if vim.wo.foldtext == "foldtext()" then
    set("foldtext", TEXT)
  end
  set("foldmethod", "expr")
end

--- Undoes `claim`, but nothing that the user or the next filetype has set since.
function M.release()
  if not vim.b.zigtidy_folded then
    return
  elseif M.is_overruled() then
    vim.b.zigtidy_overruled = vim.wo.foldmethod == "manual"
  end
  if vim.wo.foldtext == TEXT then
    set("foldtext")
  end
  if vim.wo.foldexpr ~= EXPR then
    return
  elseif vim.wo.foldmethod == "expr" then
    -- Or the folds would stay behind as manual ones.
    set("foldmethod", "manual")
    vim.cmd("silent! normal! zE")
    set("foldmethod")
  end
  set("foldexpr")
  if vim.wo.foldmethod == vim.go.foldmethod or vim.wo.foldlevel == OPEN then
    set("foldlevel")
  end
end

--- Makes Neovim read the levels of some rows again.
---@param first integer
---@param last integer
function M.refold(first, last)
  if vim._foldupdate then
    vim._foldupdate(vim.api.nvim_get_current_win(), first - 1, last)
  else
    set("foldmethod", "expr")
  end
end

--- Runs a function in each window that shows a buffer.
---@param buf integer
---@param action fun(win: integer)
function M.each(buf, action)
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    vim.api.nvim_win_call(win, function()
      action(win)
    end)
  end
end

return M
