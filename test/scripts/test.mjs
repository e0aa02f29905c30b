// `npm test`. Arguments go to vitest. NEOVIM_VERSIONS="0.10 0.12" runs the editor tests on each Neovim,
// and ZIG_VERSIONS="0.14 0.17" makes one run for each Zig.
import { join } from "node:path";
import {
  build,
  findNeovim,
  findZig,
  neovimVersion,
  ROOT,
  run,
  testTool,
  zigLib,
  zigVersion,
} from "./toolchain.mjs";

const versionsIn = (variable) => process.env[variable]?.match(/\S+/g) ?? [undefined];

build();
const neovims = versionsIn("NEOVIM_VERSIONS")
  .map((version) => findNeovim(version))
  .map((path) => ({ path, version: neovimVersion(path) }));
for (const zig of versionsIn("ZIG_VERSIONS").map((version) => findZig(version))) {
  const toolchain = { zig, version: zigVersion(zig), lib: zigLib(zig), neovims };
  const env = {
    ...process.env,
    ZIGTIDY_TOOLCHAIN: JSON.stringify(toolchain),
    // The editor tests' cache too, so that Zig builds its translator of C only once.
    ZIG_GLOBAL_CACHE_DIR: join(ROOT, ".tools/zig-cache"),
  };
  console.log(`Testing with Zig ${toolchain.version}`);
  if (!run(testTool("vitest"), ["run", ...process.argv.slice(2)], { cwd: join(ROOT, "test"), env }))
    process.exitCode = 1;
}
