-- The way in from the :UpdateRemotePlugins manifest, when plugin/zigtidy.lua has not run.
local M = {}

--- Makes the node provider's host serve as ours, and does what it was called for.
---@param channel integer
---@param path string The plugin's path, as that host knows it.
---@param entry "command"|"attach"
---@param subject string|integer The command's name, or the buffer.
---@param args? string[]
function M.enter(channel, path, entry, subject, args)
  local wiring = require("zigtidy.wiring")
  require("zigtidy.connection").adopt(channel, path)
  if not wiring.installed then
    wiring.install()
  end
  if entry == "command" then
    wiring.commands[subject].run(args[1])
  else
    require("zigtidy.attach").attach(subject)
  end
end

return M
