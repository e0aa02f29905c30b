// `npm run bench`: see test/bench/main.ts for its parts. ZLS and zsort are measured too when they are on PATH.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build, findNeovim, findZig, onPath, ROOT, run, TOOLS, zigLib } from "./toolchain.mjs";

build();
const zig = findZig(process.env.ZIG_VERSIONS ?? "0.16");
const setting = {
  root: ROOT,
  zig,
  lib: zigLib(zig),
  nvim: findNeovim(),
  zls: onPath("zls"),
  zsort: onPath("zsort"),
};
const bundle = join(TOOLS, `bench-${process.pid}.cjs`);
const flags = [
  "--bundle",
  "--packages=external",
  "--platform=node",
  "--log-level=warning",
  `--outfile=${bundle}`,
];
const succeeded =
  run(join(ROOT, "node_modules/.bin/esbuild"), ["test/bench/main.ts", ...flags]) &&
  run(process.execPath, [bundle, JSON.stringify(setting), ...process.argv.slice(2)]);
rmSync(bundle, { force: true });
process.exitCode = succeeded ? 0 : 1;
