/** Lua that defines `_G.attach_peer(encoding)`, which gives the current buffer another language server. */
export const PEER_SERVER = `
  function _G.attach_peer(encoding)
    local uri = vim.uri_from_bufnr(0)
    local origin = { line = 0, character = 0 }
    local answers = {
      initialize = { capabilities = {
        hoverProvider = true, definitionProvider = true, codeActionProvider = true, positionEncoding = encoding,
        textDocumentSync = 2, workspaceSymbolProvider = true,
      } },
      ["textDocument/hover"] = { contents = "the peer's hover" },
      ["textDocument/definition"] = { uri = uri, range = { start = origin, ["end"] = origin } },
      ["workspace/symbol"] = {
        { name = "the peer's symbol", kind = 14, location = { uri = uri, range = { start = origin } } },
      },
      ["textDocument/codeAction"] = { { title = "The peer's action", kind = "source.organizeImports" } },
    }
    return vim.lsp.start({ name = "peer", cmd = function(dispatchers)
      local is_closing = false
      local function close() is_closing = true dispatchers.on_exit(0, 0) end
      return {
        request = function(method, _, callback) vim.schedule(function() callback(nil, answers[method]) end) return true, 1 end,
        notify = function(method) return method ~= "exit" or close() or true end,
        is_closing = function() return is_closing end,
        terminate = close,
      }
    end })
  end`;
