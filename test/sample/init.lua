-- The configuration that `npm start` runs with.
vim.opt.runtimepath:prepend(vim.env.ZIGTIDY_ROOT)
vim.g.mapleader = " "
vim.o.number = true
vim.o.foldcolumn = "1"
-- Without it, the Zig ftplugin of Neovim 0.10 fails on what `zig env` prints since Zig 0.15.
vim.g.zig_std_dir = vim.env.ZIGTIDY_STD

require("zigtidy").setup({
  organize_on_save = true,
  keymaps = {
    organize = "<leader>oi",
    remove_unused = "<leader>ou",
    add_import = "<leader>oa",
    hover = "K",
    select_expand = "+",
    select_shrink = "-",
  },
  diagnostics = { order = true, unused = true },
})
