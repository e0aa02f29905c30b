import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** Gives a function that runs one measurement of editor.lua in a fresh Neovim. */
export function editorRunner({ root, zig, lib, nvim, zls }, scratch) {
  const env = { ...process.env, PATH: `${dirname(zig)}:${process.env.PATH}`, XDG_STATE_HOME: scratch };
  return (work, file, how = {}) => {
    const job = JSON.stringify({
      tool: "zigtidy",
      work,
      file,
      root,
      zls,
      scratch,
      std: join(lib, "std"),
      ...how,
    });
    const args = ["--clean", "--headless", "-n", "--cmd", "luafile test/bench/editor.lua"];
    const { stdout, stderr } = spawnSync(nvim, args, {
      cwd: root,
      env: { ...env, JOB: job },
      encoding: "utf8",
    });
    if (!stdout) throw new Error(stderr);
    return JSON.parse(stdout);
  };
}
