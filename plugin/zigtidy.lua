if vim.g.loaded_zigtidy then
  return
end
vim.g.loaded_zigtidy = true

if vim.fn.has("nvim-0.10") == 0 then
  vim.notify("zigtidy: needs Neovim 0.10 or later", vim.log.levels.WARN)
  return
end

require("zigtidy.wiring").install()
