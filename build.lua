-- lazy.nvim runs this in a coroutine after an install or an update.
local folder, outcome = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)), nil
vim.system({ "node", folder .. "/rplugin/node/zigtidy/setup.js", "--quiet" }, {}, function(done)
  outcome = done
end)
repeat
  coroutine.yield()
until outcome
assert(outcome.code == 0, outcome.stderr)
