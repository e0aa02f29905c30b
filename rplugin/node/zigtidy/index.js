// The entry for Neovim's node provider, by way of :UpdateRemotePlugins.
const { ROOT, buildFault } = require("./build-state");

/**
 * Without a build there is nothing to serve, so the shim takes over and makes one.
 * @param {import("neovim").NvimPlugin} plugin
 */
function registerUnbuilt(plugin) {
  const install = () => plugin.nvim.lua("require('zigtidy.wiring').install()");
  plugin.registerAutocmd("FileType", install, { pattern: "zig", sync: true });
}

module.exports = buildFault() ? registerUnbuilt : require(`${ROOT}/dist/plugin.js`).register;
