-- Applies a plan from src/analyzer/imports/plan.ts, using the buffer's own lines.
local M = {}

---@class zigtidy.Hunk
---@field start integer From 0.
---@field end integer Excluded.
---@field lines (integer|string)[] Rows of the old text, from 0, and new lines.

--- Where each line goes. Lines count from 1; one that is deleted gives the line that takes its place.
---@param plan zigtidy.Hunk[]
---@return fun(line: integer): integer, boolean was_replaced
local function follower(plan)
  local moved, shift = {}, 0
  for _, hunk in ipairs(plan) do
    for index, row in ipairs(hunk.lines) do
      moved[row] = hunk.start + shift + index
    end
    shift = shift + #hunk.lines - (hunk["end"] - hunk.start)
  end
  return function(line)
    if moved[line - 1] then
      return moved[line - 1], true
    end
    local offset = 0
    for _, hunk in ipairs(plan) do
      if line <= hunk.start then
        break
      elseif line <= hunk["end"] then
        return hunk.start + offset + 1, true
      end
      offset = offset + #hunk.lines - (hunk["end"] - hunk.start)
    end
    return line + offset, false
  end
end

--- The buffer's marks that can be set, including file marks.
---@param buf integer
---@return { mark: string, pos: integer[] }[]
local function marks_of(buf)
  return vim.tbl_filter(function(mark)
    return mark.pos[1] == buf and mark.mark:match("^'[%a<>'\"]$") ~= nil
  end, vim.list_extend(vim.fn.getmarklist(buf), vim.fn.getmarklist()))
end

---@param buf integer
---@param plan zigtidy.Hunk[]
local function replace_lines(buf, plan)
  local first = plan[1].start
  local old = vim.api.nvim_buf_get_lines(buf, first, plan[#plan]["end"], true)
  -- Setting 'undolevels' closes an undo step, so the edit is one step of its own even from a script.
  local function close_undo_step()
    vim.api.nvim_buf_call(buf, function()
      vim.cmd("noautocmd let &l:undolevels = &l:undolevels")
    end)
  end

  close_undo_step()
  for index = #plan, 1, -1 do
    local hunk, lines = plan[index], {}
    for at, line in ipairs(hunk.lines) do
      lines[at] = type(line) == "string" and line or assert(old[line - first + 1])
    end
    vim.api.nvim_buf_set_lines(buf, hunk.start, hunk["end"], true, lines)
  end
  close_undo_step()
end

--- A hidden buffer's cursor cannot be set, so it is put on the `"` mark when the buffer is next shown.
---@param buf integer
local function return_to_last_position(buf)
  vim.api.nvim_create_autocmd("BufWinEnter", {
    buffer = buf,
    once = true,
    callback = function()
      pcall(vim.api.nvim_win_set_cursor, 0, vim.api.nvim_buf_get_mark(buf, '"'))
    end,
  })
end

--- Edits the buffer. Cursors and marks follow their line, and views keep theirs.
---@param buf integer
---@param plan zigtidy.Hunk[]
function M.apply(buf, plan)
  local marks, views, is_hidden = marks_of(buf), {}, true
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    views[win] = vim.api.nvim_win_call(win, vim.fn.winsaveview)
    is_hidden = is_hidden and vim.fn.win_gettype(win) == "autocmd"
  end

  replace_lines(buf, plan)

  local follow, count = follower(plan), vim.api.nvim_buf_line_count(buf)
  for _, mark in ipairs(marks) do
    local line, was_replaced = follow(mark.pos[2])
    if was_replaced then
      vim.api.nvim_buf_call(buf, function()
        vim.fn.setpos(mark.mark, { buf, math.min(line, count), mark.pos[3], 0 })
      end)
      if mark.mark == "'\"" and is_hidden then
        return_to_last_position(buf)
      end
    end
  end
  for win, view in pairs(views) do
    local topline, was_replaced = follow(view.topline)
    view.topline = (was_replaced or view.topline == 1) and view.topline or topline
    view.lnum = math.min(follow(view.lnum), count)
    vim.api.nvim_win_call(win, function()
      vim.fn.winrestview(view)
    end)
  end
end

return M
