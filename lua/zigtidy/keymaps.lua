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
  for option, map in pairs(wiring.maps) do
    local keys = config.options.keymaps[option]
    if type(keys) == "string" and keys ~= "" then
      local desc = "zigtidy: " .. (map.desc or map.name)
      vim.keymap.set(map.modes, keys, "<Plug>(" .. map.name .. ")", { buffer = buf, desc = desc })
    end
  end
end

return M
