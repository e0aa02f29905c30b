-- The steps that file managers take to rename, in their order. Each takes a list of { from, to }.
local M = { wait_ms = 20000 }

local function send(how, method, moves, ...)
  local client = vim.lsp.get_clients({ name = "zigtidy" })[1]
  local files = vim.tbl_map(function(move)
    return { oldUri = vim.uri_from_fname(move[1]), newUri = vim.uri_from_fname(move[2]) }
  end, moves)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[how](client, method, { files = files }, ...), client
  end
  return client[how](method, { files = files }, ...), client
end

function M.ask(moves)
  local response, client = send("request_sync", "workspace/willRenameFiles", moves, M.wait_ms, 0)
  if response and response.result then
    vim.lsp.util.apply_workspace_edit(response.result, client.offset_encoding)
  end
end

function M.tell(moves)
  send("notify", "workspace/didRenameFiles", moves)
end

function M.move(moves)
  for _, move in ipairs(moves) do
    vim.fn.mkdir(vim.fs.dirname(move[2]), "p")
    -- In two steps, since Wine does nothing when asked to change only the case of a name.
    assert(vim.uv.fs_rename(move[1], move[2] .. "~"))
    assert(vim.uv.fs_rename(move[2] .. "~", move[2]))
  end
end

--- Puts a buffer of the new name in the windows of an old one, with its unsaved text if `copies`.
local function replace(old, name, copies)
  local new = vim.fn.bufadd(name)
  vim.bo[new].buflisted = true
  if copies then
    vim.fn.bufload(new)
  end
  if copies and vim.bo[old].modified then
    vim.api.nvim_buf_set_lines(new, 0, -1, true, vim.api.nvim_buf_get_lines(old, 0, -1, true))
  end
  for _, window in ipairs(vim.fn.win_findbuf(old)) do
    vim.api.nvim_win_set_buf(window, new)
  end
end

--- Calls `visit` with each loaded buffer of what has moved, and its new name.
local function each_buffer(move, visit)
  for _, buf in ipairs(vim.fn.getbufinfo({ bufloaded = 1 })) do
    if vim.startswith(vim.fs.normalize(buf.name) .. "/", vim.fs.normalize(move[1]) .. "/") then
      visit(buf.bufnr, move[2] .. buf.name:sub(#move[1] + 1))
    end
  end
end

local function move_as_neo_tree(move)
  M.move({ move })
  each_buffer(move, function(buf, name)
    replace(buf, name, true)
    vim.api.nvim_buf_delete(buf, { force = true })
  end)
end

--- One at a time. It drops one buffer, edits and all, and leaves the others of a folder under their old names.
function M.snacks(moves)
  for _, move in ipairs(moves) do
    M.ask({ move })
    M.move({ move })
    local old = vim.fn.bufnr(move[1])
    if old > 0 then
      replace(old, move[2], false)
      vim.api.nvim_buf_delete(old, { force = true })
    end
    M.tell({ move })
  end
end

--- All at once. It replaces buffers a moment later, and cannot delete one that is modified.
function M.oil(moves)
  M.ask(moves)
  for _, move in ipairs(moves) do
    M.move({ move })
    each_buffer(move, function(buf, name)
      vim.fn.bufload(vim.fn.bufadd(name))
      vim.schedule(function()
        replace(buf, name, true)
        pcall(vim.api.nvim_buf_delete, buf, {})
      end)
    end)
  end
  M.tell(moves)
end

--- With nvim-lsp-file-operations.
function M.neo_tree(moves)
  for _, move in ipairs(moves) do
    M.ask({ move })
    move_as_neo_tree(move)
    M.tell({ move })
  end
end

--- With snacks.nvim's handler, as in LazyVim, which asks only after the move.
function M.neo_tree_with_snacks(moves)
  for _, move in ipairs(moves) do
    move_as_neo_tree(move)
    M.ask({ move })
    M.tell({ move })
  end
end

function M.only_asking(moves)
  M.ask(moves)
  M.move(moves)
end

function M.only_telling(moves)
  M.move(moves)
  M.tell(moves)
end

return M
