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

local tell = vim.schedule_wrap(function(buf)
  local name = mirrors[buf] and "changed" or "forget"
  require("zigtidy.request").ask(name, { buffer = buf }, mirrors[buf] and buf)
end)

---@param buf integer
---@return zigtidy.Mirror
local function track(buf)
  local mirror = { count = 0, head = 0, tail = 0, timer = assert(vim.uv.new_timer()) }
  local function on_lines(_, _, _, first, old_end, new_end)
    local tail = math.max(mirror.count - old_end, 0)
    mirror.tail = mirror.head and math.min(mirror.tail, tail) or tail
    mirror.head, mirror.count = math.min(mirror.head or first, first), mirror.count + new_end - old_end
    folds.shift(buf, first, old_end, new_end)
    mirror.timer:start(PAUSE_MS, 0, function()
      tell(buf)
    end)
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
      tell(buf)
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
---@return table
function M.take(buf)
  local state, count = assert(M.describe(buf)), vim.api.nvim_buf_line_count(buf)
  state.hasText = state.bytes <= MAX_BYTES and (config.is_zig(buf) or state.path:find("%.z[io][gn]$") ~= nil)
  local mirror = state.hasText and (mirrors[buf] or track(buf)) or {}
  -- Events miscount when a buffer is emptied, since it keeps one line.
  if state.hasText and (mirror.count ~= count or (mirror.head and mirror.head + mirror.tail > count)) then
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

--- The other Zig files whose buffers differ from the disk, or are not on it yet.
---@param except integer
---@return integer[]
function M.unsaved(except)
  return vim.tbl_filter(function(buf)
    local is_unsaved = buf ~= except and vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].modified
    return is_unsaved and vim.api.nvim_buf_get_name(buf):find("%.z[io][gn]$") ~= nil
  end, vim.api.nvim_list_bufs())
end

--- The host has nothing: it is new, or its copy went wrong.
function M.reset()
  for _, mirror in pairs(mirrors) do
    mirror.head, mirror.tail = 0, 0
  end
end

return M
