-- The hover window.
local M = {}

--- Whether whole lines can be hidden, as the fences of a code block should be.
local CONCEALS_LINES = vim.fn.has("nvim-0.11") == 1

local namespace = vim.api.nvim_create_namespace("zigtidy.float")

---@class zigtidy.Float
---@field win integer
---@field buf integer
---@field source integer The window that it belongs to.
---@field cursor integer[] Where the cursor was there.

--- The rows of the fences around the declaration, which is the last code block.
---@param lines string[]
---@return integer open
---@return integer close
local function fences(lines)
  local close = #lines
  while close > 1 and not lines[close]:find("^```+$") do
    close = close - 1
  end
  local open = close
  while open > 1 and lines[open] ~= lines[close] .. "zig" do
    open = open - 1
  end
  return open, close
end

--- Neovim's Markdown syntax takes longer to load than a hover may, and knows no Zig.
---@param first integer
---@param last integer The rows of the code.
local function highlight(first, last)
  vim.cmd([[
    syntax clear
    unlet! b:current_syntax
    silent! syntax include @zigtidyZig syntax/zig.vim
    syntax match zigtidyHeading /^#\+ .*/
    syntax region zigtidyStrong matchgroup=Conceal start=/\*\*\ze\w/ end=/\*\*/ oneline concealends
    syntax region zigtidyRaw matchgroup=Conceal start=/\z(`\+\)/ end=/\z1/ oneline concealends
    syntax region zigtidyRaw start=/^ *\z(```\+\)[^`]*$/ end=/^ *\z1/
    syntax sync fromstart
    highlight default link zigtidyHeading @markup.heading
    highlight default link zigtidyStrong @markup.strong
    highlight default link zigtidyRaw @markup.raw
  ]])
  vim.cmd(
    ([[syntax region zigtidyCode start=/\%%%dl^/ end=/\%%%dl$/ keepend contains=@zigtidyZig]]):format(
      first,
      last
    )
  )
  vim.b.current_syntax = "zigtidy"
end

---@param buf integer
---@param markdown string[]
---@return integer width
local function fill(buf, markdown)
  local lines = vim.list_slice(markdown)
  local open, close = fences(lines)
  if not CONCEALS_LINES then
    table.remove(lines, close)
    table.remove(lines, open)
  end
  vim.bo[buf].modifiable = true
  vim.api.nvim_buf_set_lines(buf, 0, -1, true, lines)
  vim.bo[buf].modifiable = false
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  for _, row in ipairs(CONCEALS_LINES and { open, close } or {}) do
    vim.api.nvim_buf_set_extmark(buf, namespace, row - 1, 0, { conceal_lines = "" })
  end

  local width = 1
  vim.api.nvim_buf_call(buf, function()
    highlight(open, CONCEALS_LINES and close or close - 2)
    for _, line in ipairs(lines) do
      width = math.max(width, vim.api.nvim_strwidth(line))
    end
  end)
  return width
end

--- Under or over the cursor, wherever it fits, and no larger than it needs.
---@param float zigtidy.Float
---@param text_width integer
local function fit(float, text_width)
  local border = vim.api.nvim_win_get_config(float.win).border
  local frame = type(border) == "table" and 2 or 0
  local width = math.max(1, math.min(text_width, vim.api.nvim_win_get_width(float.source) - frame))
  vim.api.nvim_win_set_width(float.win, width)
  local height = vim.api.nvim_win_text_height(float.win, {}).all

  local row = vim.fn.screenpos(float.source, float.cursor[1], float.cursor[2] + 1).row
  local above, below = row - 1 - frame, vim.o.lines - vim.o.cmdheight - row - frame
  local is_below = height <= below or below >= above
  vim.api.nvim_win_set_config(float.win, {
    relative = "win",
    win = float.source,
    bufpos = { float.cursor[1] - 1, float.cursor[2] },
    anchor = is_below and "NW" or "SW",
    row = is_below and 1 or 0,
    col = 0,
    width = width,
    height = math.max(1, math.min(height, is_below and below or above)),
    border = border or "none",
  })
end

--- Changes the text of an open float.
---@param float zigtidy.Float
---@param lines string[]
function M.update(float, lines)
  fit(float, fill(float.buf, lines))
end

--- Opens a float at the cursor, without entering it.
---@param lines string[] Markdown.
---@return zigtidy.Float
function M.open(lines)
  local buf = vim.api.nvim_create_buf(false, true)
  vim.bo[buf].bufhidden = "wipe"
  vim.api.nvim_buf_call(buf, function()
    vim.cmd("noautocmd setlocal filetype=markdown")
  end)
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buf, nowait = true, desc = "Close the hover" })

  local float =
    { buf = buf, source = vim.api.nvim_get_current_win(), cursor = vim.api.nvim_win_get_cursor(0) }
  -- With no border given, 'winborder' applies.
  float.win = vim.api.nvim_open_win(
    buf,
    false,
    { relative = "cursor", row = 1, col = 0, width = 1, height = 1, style = "minimal", noautocmd = true }
  )
  local options = {
    wrap = true,
    linebreak = true,
    breakindent = true,
    foldenable = false,
    conceallevel = 2,
    concealcursor = "",
  }
  for name, value in pairs(options) do
    vim.wo[float.win][0][name] = value
  end
  M.update(float, lines)
  return float
end

return M
