// `npm test`. Arguments go to vitest. NEOVIM_VERSIONS="0.10 0.12" runs the editor tests on each.
import { join } from "node:path";
import { build, findNeovim, findZig, neovimVersion, ROOT, run, testTool, zigLib } from "./toolchain.mjs";

build();
const zig = findZig();
const versions = process.env.NEOVIM_VERSIONS?.trim().split(/\s+/) ?? [undefined];
const neovims = versions
  .map((version) => findNeovim(version))
  .map((path) => ({ path, version: neovimVersion(path) }));
const env = { ...process.env, ZIGTIDY_TOOLCHAIN: JSON.stringify({ zig, lib: zigLib(zig), neovims }) };
process.exitCode = run(testTool("vitest"), ["run", ...process.argv.slice(2)], {
  cwd: join(ROOT, "test"),
  env,
})
  ? 0
  : 1;
