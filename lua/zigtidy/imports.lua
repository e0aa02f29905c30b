-- The commands that edit imports.
local buffer = require("zigtidy.buffer")
local config = require("zigtidy.config")
local edit = require("zigtidy.edit")
local fold = require("zigtidy.fold")
local host = require("zigtidy.host")
local message = require("zigtidy.message")

local M = {}

--- Asks for a plan and applies it, unless the buffer has changed meanwhile.
---@param buf integer
---@param request string
---@param params? table
---@return boolean changed
---@return zigtidy.Failure? failure
local function run(buf, request, params)
  local tick = vim.api.nvim_buf_get_changedtick(buf)
  local plan, failure = host.call(request, vim.tbl_extend("force", params or {}, { buf = buf }))
  if not plan or #plan == 0 then
    return false, failure
  elseif not buffer.is_editable(buf) or vim.api.nvim_buf_get_changedtick(buf) ~= tick then
    return false, { message = "the buffer changed meanwhile, and was left as it is" }
  end
  fold.keep_closed(buf, function()
    edit.apply(buf, plan)
  end)
  return true
end

--- Quiet unless the text is refused.
---@param buf integer
---@return boolean changed
function M.organize(buf)
  if not buffer.is_editable(buf) then
    return false
  end
  local changed, failure = run(buf, "organize")
  if failure and not failure.of_host then
    message.warn_later(failure.message)
  end
  return changed
end

---@param buf integer
function M.on_save(buf)
  -- An error here would cancel the write.
  local ok, problem = pcall(function()
    local wanted = config.options.organize_on_save
    if wanted == true or (wanted and buffer.is_editable(buf) and wanted(buf)) then
      M.organize(buf)
    end
  end)
  if not ok then
    message.warn_later("not organized: " .. tostring(problem))
  end
end

function M.organize_command()
  local buf = buffer.for_command(buffer.is_editable)
  if buf then
    host.explain(select(2, run(buf, "organize")))
  end
end

function M.remove_unused_command()
  local buf = buffer.for_command(buffer.is_editable)
  if not buf then
    return
  end
  local changed, failure = run(buf, "removeUnused", { with_unsaved = true })
  host.explain(failure)
  if not changed and not failure then
    message.info("no unused imports")
  end
end

--- Searches without blocking, and asks the user if no match is nearest.
---@param name? string By default, the one under the cursor.
function M.add_command(name)
  local buf = buffer.for_command(buffer.is_editable)
  if not buf then
    return
  end
  ---@param choice? table
  local function add(choice)
    if choice and buffer.is_editable(buf) then
      host.explain(select(2, run(buf, "add", choice)))
    end
  end
  local cursor = vim.api.nvim_win_get_cursor(0)
  local params = {
    buf = buf,
    with_unsaved = true,
    name = name and vim.trim(name),
    row = cursor[1] - 1,
    column = cursor[2],
  }
  -- Scheduled, because `add` waits for the host, and this runs inside one of the host's calls.
  host.request(
    "findImport",
    params,
    vim.schedule_wrap(function(found, failure)
      if not found then
        host.explain(failure)
      elseif found.message then
        message.info(found.message)
      elseif found.isClear then
        add(found.choices[1])
      else
        local labels = vim.tbl_map(function(choice)
          return choice.label
        end, found.choices)
        vim.ui.select(labels, { prompt = "Import " .. found.name, kind = "zigtidy" }, function(label)
          add(found.choices[vim.fn.index(labels, label or "") + 1])
        end)
      end
    end)
  )
end

---@param lead string
---@return string[]
function M.complete(lead)
  local buf = vim.api.nvim_get_current_buf()
  return buffer.is_editable(buf) and host.call("complete", { buf = buf, with_unsaved = true, lead = lead })
    or {}
end

return M
