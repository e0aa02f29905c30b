-- Code actions, through a language server that runs inside Neovim and offers nothing else.
local buffer = require("zigtidy.buffer")
local config = require("zigtidy.config")
local host = require("zigtidy.host")

local M = {}

local KINDS = { "quickfix", "source.organizeImports", "source.removeUnusedImports" }
local COMMAND = "zigtidy.run"

---@type integer?
local client_id

---@param params table Of textDocument/codeAction.
---@param reply fun(result: table[])
local function find_actions(params, reply)
  local buf = vim.uri_to_bufnr(params.textDocument.uri)
  if not buffer.is_editable(buf) then
    return reply({})
  end
  local start, only = params.range.start, params.context and params.context.only
  local request =
    { buf = buf, with_unsaved = true, row = start.line, character = start.character, only = only }
  host.request("actions", request, function(actions)
    reply(vim.tbl_map(function(action)
      -- A command and not an edit, so that marks follow their lines and no text crosses the channel.
      local command =
        { title = action.title, command = COMMAND, arguments = { buf, action.run, action.name } }
      return { title = action.title, kind = action.kind, command = command }
    end, actions or {}))
  end)
end

---@param command { arguments: [integer, string, string?] }
local function run_action(command)
  local buf, run, name = unpack(command.arguments)
  if vim.api.nvim_buf_is_loaded(buf) then
    vim.api.nvim_buf_call(buf, function()
      require("zigtidy.imports")[run .. "_command"](name)
    end)
  end
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
local function server(dispatchers)
  local is_closing, last_id = false, 0
  local function close()
    if not is_closing then
      is_closing = true
      dispatchers.on_exit(0, 0)
    end
  end
  return {
    request = function(method, params, callback, on_replied)
      last_id = last_id + 1
      local id = last_id
      local reply = vim.schedule_wrap(function(result)
        if on_replied then
          on_replied(id)
        end
        callback(nil, result)
      end)
      if method == "textDocument/codeAction" then
        find_actions(params, reply)
      elseif method == "initialize" then
        reply({ capabilities = { codeActionProvider = { codeActionKinds = KINDS } } })
      else
        -- At once: Neovim waits for `shutdown` as it exits.
        callback(nil, nil)
      end
      return true, id
    end,
    notify = function(method)
      if method == "exit" then
        close()
      end
      return true
    end,
    is_closing = function()
      return is_closing
    end,
    terminate = close,
  }
end

---@param buf integer
local function connect(buf)
  -- LSP knows a buffer by its name.
  if config.options.code_actions and buffer.is_editable(buf) and vim.api.nvim_buf_get_name(buf) ~= "" then
    vim.lsp.commands[COMMAND] = run_action
    client_id = vim.lsp.start({ name = "zigtidy", cmd = server }, {
      bufnr = buf,
      reuse_client = function(client)
        return client.id == client_id and not client.rpc.is_closing()
      end,
    })
    return
  end
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if client and not config.options.code_actions then
    client.rpc.terminate()
  elseif client and vim.lsp.buf_is_attached(buf, client.id) then
    vim.lsp.buf_detach_client(buf, client.id)
  end
end

--- Later, because loading Neovim's LSP client takes longer than opening a file may.
---@type fun(buf: integer)
M.update = vim.schedule_wrap(connect)

return M
