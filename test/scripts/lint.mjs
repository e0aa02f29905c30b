// `npm run lint`: linters and formatters on all code, and the type checker on src/. With --write, formats.
import { fail, onPath, run, testTool } from "./toolchain.mjs";

const writes = process.argv.includes("--write");
const lua = ["build.lua", "lua", "plugin", "test/sample", "test/bench"];
const luacheck = onPath("luacheck") ?? fail("Install luacheck (Debian: lua-check, Homebrew: luacheck).");
const results = [
  run(testTool("biome"), ["check", "--error-on-warnings", ...(writes ? ["--write"] : [])]),
  run(testTool("stylua"), [...(writes ? [] : ["--check"]), ...lua]),
  run(luacheck, ["--quiet", ...lua]),
  run(testTool("tsc"), []),
];
process.exitCode = results.every(Boolean) ? 0 : 1;
