-- The buffer-local maps of the `keymaps` option.
local config = require("zigtidy.config")
local wiring = require("zigtidy.wiring")

local M = {}

---@param buf integer
local function unmap(buf)
  for _, mode in ipairs({ "n", "x" }) do
    for _, map in ipairs(vim.api.nvim_buf_get_keymap(buf, mode)) do
      if vim.startswith(map.desc or "", "zigtidy: ") then
        vim.api.nvim_buf_del_keymap(buf, mode, map.lhs)
      end
    end
  end
end

---@param buf integer
---@param is_zig boolean
function M.update(buf, is_zig)
  unmap(buf)
  if not is_zig then
    return
  end
  for name, action in pairs(wiring.commands) do
    local keys = config.options.keymaps[action.key]
    if type(keys) == "string" and keys ~= "" then
      vim.keymap.set("n", keys, "<Plug>(" .. name .. ")", { buffer = buf, desc = "zigtidy: " .. action.desc })
    end
  end
end

return M
