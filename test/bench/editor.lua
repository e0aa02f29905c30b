-- One measurement in a fresh Neovim, as $JOB describes it. Prints the result as JSON.
local job = vim.json.decode(vim.env.JOB)

vim.g.zig_std_dir, vim.g.zig_fmt_autosave = job.std, 0
if job.tool == "zigtidy" then
  vim.opt.runtimepath:prepend(job.root)
  -- Sourced below, where it can be timed.
  vim.g.loaded_zigtidy = true
end

local ORIGIN = { line = 0, character = 0 }
local ORGANIZING = {
  range = { start = ORIGIN, ["end"] = ORIGIN },
  context = { only = { "source.organizeImports" }, diagnostics = {} },
}

---@param work fun()
---@return number milliseconds
local function timed(work)
  local start = vim.uv.hrtime()
  work()
  return (vim.uv.hrtime() - start) / 1e6
end

---@param values number[]
---@return number
local function median(values)
  table.sort(values)
  return values[math.ceil(#values / 2)]
end

local function load_plugin()
  vim.g.loaded_zigtidy = nil
  vim.cmd.source(job.root .. "/plugin/zigtidy.lua")
  require("zigtidy").setup(vim.tbl_extend("keep", job.options or {}, { timeout_ms = 60000 }))
end

---@param path string
local function edit(path)
  vim.cmd.edit(vim.fn.fnameescape(path))
end

---@return table<string, fun(row?: integer, col?: integer): any>
local function zigtidy()
  load_plugin()
  edit(job.file)
  local plugin = require("zigtidy")
  return {
    -- The plan alone, as with ZLS: applied, it would leave nothing to do in the next round.
    organize = function()
      local question = { method = "textDocument/codeAction", params = ORGANIZING, encoding = "utf-8" }
      return require("zigtidy.request").wait("lsp", question, vim.fn.bufnr()).result
    end,
    apply = plugin.organize_imports,
    folds = function()
      return plugin.get_folds(0)
    end,
    hover = function(row, col)
      return plugin.get_hover(0, row, col)
    end,
  }
end

---@return table<string, fun(row?: integer, col?: integer): any>
local function zls()
  edit(job.file)
  -- With a zig on its PATH, ZLS would run the build.zig of what it opens.
  local cmd = { job.zls, "--config-path", job.scratch .. "/zls.json" }
  local id = vim.lsp.start({ name = "zls", cmd = cmd, cmd_env = { PATH = job.scratch } })
  local client = assert(vim.lsp.get_client_by_id(assert(id)))
  vim.wait(10000, function()
    return client.initialized
  end)
  local function ask(method, params)
    params.textDocument = vim.lsp.util.make_text_document_params()
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[id].result
  end
  local function organize()
    return ask("codeAction", vim.deepcopy(ORGANIZING))
  end
  return {
    organize = organize,
    apply = function()
      vim.lsp.util.apply_workspace_edit(organize()[1].edit, client.offset_encoding)
      return true
    end,
    folds = function()
      return ask("foldingRange", {})
    end,
    hover = function(row, col)
      return ask("hover", { position = { line = row - 1, character = col } })
    end,
  }
end

--- Gives a function that changes or repeats a statement in the middle of the file, and the place of a call near it.
---@return fun(round: integer)
---@return integer row
---@return integer col
local function middle()
  vim.fn.cursor(math.floor(vim.fn.line("$") / 2), 1)
  local row, col = unpack(vim.fn.searchpos([[^ \+\(try\|const\) [^/"]*\w\.\zs\w\+(.*;$]]))
  local line = vim.fn.getline(row)
  return function(round)
    local replaced = job.inserts and row or row - 1
    vim.api.nvim_buf_set_lines(0, replaced, row, true, { line .. " // " .. round })
  end,
    row,
    col - 1
end

local measurements = {}

local function after_an_edit()
  local ask = (job.tool == "zls" and zls or zigtidy)()[job.work]
  local change, row, col = middle()
  vim.wait(1000)
  local times = {}
  for round = 1, job.pause and 11 or 101 do
    local editing = timed(function()
      change(round)
    end)
    if job.pause then
      vim.wait(job.pause)
    end
    times[round] = (job.pause and 0 or editing)
      + timed(function()
        assert(next(ask(row, col)), "no answer")
      end)
  end
  return median(times)
end
measurements.organize, measurements.folds, measurements.hover = after_an_edit, after_an_edit, after_an_edit

function measurements.apply()
  local apply = (job.tool == "zls" and zls or zigtidy)().apply
  local lines, times = vim.fn.getline(1, "$"), {}
  for round = 1, 5 do
    vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
    vim.wait(1000)
    times[round] = timed(function()
      assert(apply(), "no change")
    end)
  end
  return median(times)
end

function measurements.start()
  return timed(load_plugin)
end

--- The plugin's share of opening a file and drawing it, taken apart from Neovim's own.
function measurements.open()
  edit(job.file)
  vim.cmd.redraw()
  return timed(function()
    load_plugin()
    -- The host starts at the next turn of the event loop.
    require("zigtidy.request").start()
    vim.cmd.redraw()
  end)
end

--- The longest gap between the redraws of a loop that polls every millisecond.
---@param milliseconds integer
---@param is_over? fun(): boolean
---@return number
local function longest_stall(milliseconds, is_over)
  local longest, last = 0, vim.uv.hrtime()
  vim.wait(milliseconds, function()
    vim.cmd.redraw()
    longest, last = math.max(longest, vim.uv.hrtime() - last), vim.uv.hrtime()
    return is_over ~= nil and is_over()
  end, 1)
  return longest / 1e6
end

---@return integer megabytes
local function host_memory()
  return tonumber(vim.inspect(require("zigtidy.request").wait("health")):match("process %d+, (%d+) MB"))
end

--- Work that the plugin puts off until after the file is open.
function measurements.stall()
  measurements.open()
  return longest_stall(60000, function()
    return vim.b.zigtidy_shown == true
  end)
end

function measurements.stall_after_edits()
  zigtidy()
  vim.wait(3000)
  local stalls = {}
  for round = 1, 5 do
    vim.api.nvim_buf_set_lines(0, 100, 101, true, { ("    %d,"):format(round) })
    stalls[round] = longest_stall(1000)
  end
  return median(stalls)
end

--- The time that organizing adds to the first write, and the host's memory after it.
function measurements.first_save()
  zigtidy()
  vim.wait(1000)
  local first = vim.fn.getline(1)
  local time = timed(function()
    vim.cmd.doautocmd("BufWritePre")
  end)
  assert(vim.fn.getline(1) ~= first, "not organized")
  return { time, host_memory() }
end

function measurements.first_hover()
  zigtidy()
  vim.wait(1000)
  vim.fn.search("ArrayList")
  return timed(function()
    require("zigtidy").hover()
    assert(vim.wait(5000, function()
      return #vim.api.nvim_list_wins() > 1
    end, 1))
  end)
end

--- Presses the key for hover, and waits for the compiler's line in the float.
---@return { ms: number, line?: string }
local function hover_with_figures()
  local line
  local function is_filled()
    for _, win in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(win).relative ~= "" then
        local text =
          table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(win), 0, -1, true), "\n")
        line = text:match("size %d+, align[^\n]*") or text:match("no figures:[^\n]*")
      end
    end
    return line ~= nil
  end
  local ms = timed(function()
    vim.api.nvim_feedkeys("K", "tx", false)
    vim.wait(15000, is_filled, 1)
  end)
  vim.cmd("fclose!")
  vim.wait(100)
  return { ms = ms, line = line }
end

--- Hovers each of `job.places` twice.
function measurements.figures()
  load_plugin()
  local results = {}
  for index, place in ipairs(job.places) do
    edit(place.path)
    vim.fn.cursor(place.row + 1, place.column + 1)
    vim.wait(500)
    results[index] = { new = hover_with_figures(), known = hover_with_figures() }
  end
  return results
end

function measurements.memory()
  local ask, samples = zigtidy(), {}
  local change, row, col = middle()
  local function sample(label)
    samples[#samples + 1] = { label, host_memory() }
  end
  ask.folds()
  ask.hover(row, col)
  sample("with Io/Threaded.zig open")
  for round = 1, 10000 do
    change(round)
    ask[({ "organize", "folds", "hover" })[round % 3 + 1]](row, col)
    if round == 1000 or round == 10000 then
      sample(("after %d edits"):format(round))
    end
  end
  local files = vim.fn.globpath(job.std, "**/*.zig", false, true)
  for _, path in ipairs(vim.list_slice(files, 1, 500)) do
    if vim.fn.bufnr(path) == -1 then
      edit(path)
      ask.folds()
      vim.cmd.bwipeout()
    end
  end
  sample("after 500 more buffers, opened and wiped")
  return samples
end

vim.api.nvim_create_autocmd("VimEnter", {
  callback = vim.schedule_wrap(function()
    local ok, result = xpcall(measurements[job.work], debug.traceback)
    io[ok and "stdout" or "stderr"]:write(ok and vim.json.encode(result) or result)
    vim.cmd("qall!")
  end),
})
