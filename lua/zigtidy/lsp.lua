-- A language server inside Neovim, which passes its requests on to src/plugin/lsp/server.ts.
local request = require("zigtidy.request")

local M = {}

--- What we offer only in a buffer where no other client does.
local YIELDED = { hoverProvider = "textDocument/hover", definitionProvider = "textDocument/definition" }

---@type vim.lsp.Client?
local own

--- Whether another client on a buffer has a method.
---@param buf integer
---@param method string
---@return boolean
function M.is_served(buf, method)
  return vim.iter(vim.lsp.get_clients({ bufnr = buf })):any(function(client)
    return client ~= own and #vim.lsp.get_clients({ id = client.id, bufnr = buf, method = method }) > 0
  end)
end

--- In place of Neovim's, which fails for want of workspace symbols. Only a jump from the cursor is ours.
---@param pattern string
---@param flags string
---@return table[]|vim.NIL matches vim.NIL leaves it to the tags files.
function M.tagfunc(pattern, flags)
  local is_ours = flags == "c" and #vim.lsp.get_clients({ bufnr = 0, name = "zigtidy" }) > 0
  return (is_ours or M.is_served(0, "textDocument/definition")) and vim.lsp.tagfunc(pattern, flags) or vim.NIL
end

--- Neovim warns of a buffer whose clients count columns differently. Ours holds no text, so it can change.
---@param buf integer
function M.match_encoding(buf)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = buf })) do
    if own and client ~= own then
      own.offset_encoding = client.offset_encoding
    end
  end
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
local function server(dispatchers)
  local rpc, is_closing, last_id = {}, false, 0
  function rpc.request(method, params, callback, on_replied)
    local id, uri = last_id + 1, vim.tbl_get(params or {}, "textDocument", "uri")
    local function reply(answer)
      pcall(on_replied, id)
      callback(answer and answer.error, answer and answer.result, id)
    end
    last_id = id
    -- Neovim cannot do without the first two answers, so they do not rest on the host.
    if method == "initialize" then
      vim.schedule_wrap(reply)({ result = { capabilities = vim.deepcopy(params.initializationOptions) } })
    elseif method == "shutdown" then
      reply()
    else
      local args = { method = method, params = params, encoding = own.offset_encoding }
      request.ask("lsp", args, uri and vim.uri_to_bufnr(uri) or vim.fn.bufnr(), 0, vim.schedule_wrap(reply))
    end
    return true, id
  end
  function rpc.terminate()
    if not is_closing then
      is_closing = true
      dispatchers.on_exit(0, 0)
    end
  end
  function rpc.notify(method, params)
    if method == "exit" then
      rpc.terminate()
    elseif method == "workspace/didRenameFiles" then
      -- A :wall that follows must find the edits. A busy host makes them later.
      local args = { method = method, params = params, encoding = own.offset_encoding }
      request.wait("lsp", args, vim.fn.bufnr(), true)
    end
    return true
  end
  function rpc.is_closing()
    return is_closing
  end
  return rpc
end

---@param client vim.lsp.Client
local function on_init(client)
  local function is_offered(_, capability)
    return YIELDED[capability] and not M.is_served(vim.fn.bufnr(), YIELDED[capability])
  end
  own = client
  setmetatable(client.server_capabilities, { __index = is_offered })
end

---@param client vim.lsp.Client
---@return boolean
local function is_reusable(client)
  return client.name == "zigtidy" and not client.rpc.is_closing()
end

--- Attaches the server to a buffer or, without capabilities, takes it off. It ends with its last buffer.
---@param buf integer
---@param capabilities? table
---@param folders? lsp.WorkspaceFolder[] File managers tell a server only of renames inside these.
function M.serve(buf, capabilities, folders)
  if capabilities then
    local settings = { name = "zigtidy", cmd = server, on_init = on_init, init_options = capabilities }
    -- Neovim 0.10.4 miscounts UTF-16 near the end of a line.
    settings.offset_encoding = "utf-8"
    local id = vim.lsp.start(settings, { bufnr = buf, reuse_client = is_reusable })
    vim.lsp.get_client_by_id(assert(id)).workspace_folders = folders
  elseif own and vim.lsp.buf_is_attached(buf, own.id) then
    vim.lsp.buf_detach_client(buf, own.id)
    if not next(own.attached_buffers) then
      own.rpc.terminate()
    end
  end
end

-- A command and not an edit, so that marks follow their lines and no text crosses the channel.
vim.lsp.commands["zigtidy.run"] = function(command)
  require("zigtidy.wiring").run(unpack(command.arguments))
end

return M
