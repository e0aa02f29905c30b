// The remote plugin's entry, for zigtidy's own host and for Neovim's node provider alike.
module.exports = require("../../../dist/plugin.js").register;
