-- lazy.nvim runs this in a coroutine after an install or an update.
local folder, outcome = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)), nil
local node, env = dofile(folder .. "/lua/zigtidy/program.lua").find("node")
assert(node, "node was not found")
vim.system({ node, folder .. "/rplugin/node/zigtidy/setup.js", "--quiet" }, { env = env }, function(done)
  outcome = done
end)
repeat
  coroutine.yield()
until outcome
assert(outcome.code == 0, outcome.stderr)
