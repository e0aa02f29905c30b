// `npm start`: Neovim with the plugin, on a fresh copy of the sample project. Arguments go to Neovim.
import { cpSync, existsSync, rmSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { build, findNeovim, findZig, ROOT, run, TOOLS, zigLib } from "./toolchain.mjs";

build();
const zig = findZig();
const nvim = findNeovim();
const project = join(TOOLS, "sample");
rmSync(project, { recursive: true, force: true });
cpSync(join(ROOT, "test/sample"), project, { recursive: true });

// Paths are meant from where npm was called.
const from = process.env.INIT_CWD ?? ROOT;
const args = process.argv
  .slice(2)
  .map((arg) => (arg && existsSync(resolve(from, arg)) ? resolve(from, arg) : arg));
const files = args.some((arg) => /^[^-+ ][^ ]*\.(zig|zon)$/.test(arg) || existsSync(arg))
  ? []
  : ["src/main.zig"];
const env = {
  ...process.env,
  PATH: dirname(zig) + delimiter + process.env.PATH,
  ZIGTIDY_ROOT: ROOT,
  ZIGTIDY_STD: join(zigLib(zig), "std"),
};
process.exitCode = run(nvim, ["--clean", "-u", "init.lua", ...args, ...files], { cwd: project, env }) ? 0 : 1;
