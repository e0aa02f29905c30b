-- Tracks which lines of each buffer the host has not seen. They go out with the next request.
local M = {}

---@class zigtidy.Mirror
---@field count integer The buffer's lines, as told by its events.
---@field head? integer Lines at the start that the host has right; nil if it has them all.
---@field tail integer Lines at the end that it has right.

---@type table<integer, zigtidy.Mirror>
local mirrors = {}

--- Buffers that are gone, for the host to drop.
---@type fun(buf: integer)
M.on_forget = function() end

local PART_BYTES = 32 * 1024

--- One character per byte, because the channel damages bytes that are not UTF-8. In parts, because
--- node-client takes quadratic time over one long string.
---@param text string
---@return string[]
local function pack(text)
  local parts = {}
  for start = 1, #text, PART_BYTES do
    parts[#parts + 1] = assert(vim.iconv(text:sub(start, start + PART_BYTES - 1), "latin1", "utf-8"))
  end
  return parts
end

---@param buf integer
---@return zigtidy.Mirror
local function track(buf)
  ---@type zigtidy.Mirror
  local mirror = { count = 0, head = 0, tail = 0 }
  mirrors[buf] = mirror
  vim.api.nvim_buf_attach(buf, false, {
    on_lines = function(_, _, _, first, old_end, new_end)
      if mirrors[buf] ~= mirror then
        return true
      end
      local tail = math.max(mirror.count - old_end, 0)
      mirror.tail = mirror.head and math.min(mirror.tail, tail) or tail
      mirror.head = math.min(mirror.head or first, first)
      mirror.count = mirror.count + new_end - old_end
    end,
    on_reload = function()
      mirror.head, mirror.tail = 0, 0
    end,
    on_detach = function()
      if mirrors[buf] == mirror then
        M.forget(buf)
      end
    end,
  })
  return mirror
end

--- As in src/analyzer/limits.ts. Checked here too, because even sending more would hold up the editor.
M.MAX_MB = 32

---@param buf integer
---@return boolean
function M.fits(buf)
  return vim.api.nvim_buf_get_offset(buf, vim.api.nvim_buf_line_count(buf)) <= M.MAX_MB * 1024 * 1024
end

--- The Zig files whose buffers differ from the disk, or are not on it yet.
---@param except integer
---@return integer[]
function M.unsaved(except)
  local found = {}
  for _, info in ipairs(vim.fn.getbufinfo({ bufloaded = 1, bufmodified = 1 })) do
    if info.bufnr ~= except and info.name:match("%.z[io][gn]$") and M.fits(info.bufnr) then
      found[#found + 1] = info.bufnr
    end
  end
  return found
end

--- A buffer as src/plugin/mirrors.ts takes it. From here on, the host counts as having its text.
---@param buf integer
---@return table
function M.state(buf)
  local mirror = mirrors[buf] or track(buf)
  local count = vim.api.nvim_buf_line_count(buf)
  local path = vim.api.nvim_buf_get_name(buf)
  local state = {
    id = buf,
    path = path,
    label = path == "" and "[No Name]" or vim.fn.fnamemodify(path, ":t"),
    encoding = vim.bo[buf].fileencoding,
    lastLineStart = vim.api.nvim_buf_get_offset(buf, count - 1),
  }
  -- Events miscount when a buffer is emptied, since it keeps one line.
  if mirror.count ~= count or (mirror.head and mirror.head + mirror.tail > count) then
    mirror.head, mirror.tail = 0, 0
  end
  if mirror.head then
    local lines = vim.api.nvim_buf_get_lines(buf, mirror.head, count - mirror.tail, true)
    lines[#lines + 1] = ""
    state.change = { head = mirror.head, tail = mirror.tail, parts = pack(table.concat(lines, "\n")) }
  end
  mirror.head, mirror.count = nil, count
  return state
end

---@param buf integer
---@return boolean
function M.is_tracked(buf)
  return mirrors[buf] ~= nil
end

---@param buf integer
function M.forget(buf)
  if mirrors[buf] then
    mirrors[buf] = nil
    M.on_forget(buf)
  end
end

--- The host has nothing: it is new, or its copy went wrong.
function M.reset()
  for _, mirror in pairs(mirrors) do
    mirror.head, mirror.tail = 0, 0
  end
end

return M
