-- Tracks which lines of each buffer the host has not seen. They go out with the next request.
local config = require("zigtidy.config")
local folds = require("zigtidy.folds")

local M = {}

--- As in src/analyzer/limits.ts. Checked here too, because even sending more would hold up the editor.
local MAX_BYTES = 32 * 2 ^ 20
local PART_BYTES = 32 * 1024
--- How long edits must pause before the host is told of them.
local PAUSE_MS = 30

---@class zigtidy.Mirror
---@field count integer The buffer's lines, as told by its events.
---@field head? integer Lines at the start that the host has right; nil if it has them all.
---@field tail integer Lines at the end that it has right.
---@field timer uv.uv_timer_t

---@type table<integer, zigtidy.Mirror>
local mirrors = {}

---@param buf integer
---@return zigtidy.Mirror
local function track(buf)
  local mirror = { count = 0, head = 0, tail = 0, timer = assert(vim.uv.new_timer()) }
  local tell = vim.schedule_wrap(function()
    local name = mirrors[buf] and "changed" or "forget"
    require("zigtidy.request").ask(name, { buffer = buf }, mirrors[buf] and buf)
  end)
  local function on_lines(_, _, _, first, old_end, new_end)
    local tail = math.max(mirror.count - old_end, 0)
    mirror.tail = mirror.head and math.min(mirror.tail, tail) or tail
    mirror.head, mirror.count = math.min(mirror.head or first, first), mirror.count + new_end - old_end
    folds.shift(buf, first, old_end, new_end)
    mirror.timer:start(PAUSE_MS, 0, tell)
  end
  vim.api.nvim_buf_attach(buf, false, {
    on_lines = on_lines,
    on_reload = function()
      folds.keep(buf)
      on_lines(nil, nil, nil, 0, mirror.count, vim.api.nvim_buf_line_count(buf))
    end,
    on_detach = function()
      mirrors[buf] = nil
      mirror.timer:close()
      tell()
    end,
  })
  mirrors[buf] = mirror
  return mirror
end

--- A buffer without its text, as in src/plugin/wire/facts.ts.
---@param buf integer
---@return table?
function M.describe(buf)
  if vim.api.nvim_buf_is_loaded(buf) then
    local options, count = vim.bo[buf], vim.api.nvim_buf_line_count(buf)
    return {
      id = buf,
      path = vim.api.nvim_buf_get_name(buf),
      tick = vim.api.nvim_buf_get_changedtick(buf),
      filetype = options.filetype,
      isOrdinary = options.buftype == "",
      isModifiable = options.modifiable,
      isModified = options.modified,
      encoding = options.fileencoding,
      bytes = vim.api.nvim_buf_get_offset(buf, count),
      lastLineStart = vim.api.nvim_buf_get_offset(buf, count - 1),
    }
  end
end

--- A buffer with what changed in it. From here on, the host counts as having its text.
---@param buf integer
---@param is_whole? boolean Whether the host's copy is missing or wrong.
---@return table
local function take(buf, is_whole)
  local state, count = assert(M.describe(buf)), vim.api.nvim_buf_line_count(buf)
  state.hasText = state.bytes <= MAX_BYTES and (config.is_zig(buf) or state.path:find("%.z[io][gn]$") ~= nil)
  if not state.hasText then
    return state
  end
  local mirror = mirrors[buf] or track(buf)
  -- Events miscount when a buffer is emptied, since it keeps one line.
  if is_whole or mirror.count ~= count or (mirror.head and mirror.head + mirror.tail > count) then
    mirror.head, mirror.tail = 0, 0
  end
  if mirror.head then
    local lines = vim.api.nvim_buf_get_lines(buf, mirror.head, count - mirror.tail, true)
    lines[#lines + 1] = ""
    local text, parts = table.concat(lines, "\n"), {}
    -- A character for each byte, because the channel damages bytes that are not UTF-8. In parts, because
    -- node-client takes quadratic time over one long string.
    for start = 1, #text, PART_BYTES do
      parts[#parts + 1] = assert(vim.iconv(text:sub(start, start + PART_BYTES - 1), "latin1", "utf-8"))
    end
    state.change = { head = mirror.head, tail = mirror.tail, parts = parts }
  end
  mirror.head, mirror.count = nil, count
  return state
end

--- What goes with a request: its buffer, the other Zig files that differ from the disk, and the view.
---@param buf integer
---@param is_whole? boolean
---@return table
function M.facts(buf, is_whole)
  local unsaved = {}
  for _, other in ipairs(vim.api.nvim_list_bufs()) do
    local is_unsaved = other ~= buf and vim.api.nvim_buf_is_loaded(other) and vim.bo[other].modified
    if is_unsaved and vim.api.nvim_buf_get_name(other):find("%.z[io][gn]$") then
      unsaved[#unsaved + 1] = take(other, is_whole)
    end
  end
  local view = { window = vim.api.nvim_get_current_win(), cursor = vim.api.nvim_win_get_cursor(0) }
  view.mode, view.count = vim.fn.mode(), vim.v.count1
  return { buffer = take(buf, is_whole), unsaved = unsaved, view = view }
end

return M
