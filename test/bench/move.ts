import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative } from "node:path";
import { scanImports } from "../../src/analyzer/syntax/import-path";
import { SKIPPED_FOLDERS } from "../../src/workspace/files/disk";
import { walk } from "../../src/workspace/files/walk";

/** Moves three files and a folder of a copy of a project into a new subfolder, and back. */
export function measureMoves({ root, zig, lib, nvim }, original) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "zigtidy-bench-")));
  const copy = join(scratch, "project");
  const filter = (path) => !SKIPPED_FOLDERS.has(basename(path));
  cpSync(original, copy, { recursive: true, verbatimSymlinks: true, filter });
  const env = { ...process.env, PATH: `${dirname(zig)}:${process.env.PATH}`, XDG_STATE_HOME: scratch };

  const rows = pickMoves(copy).map((from) => {
    const to = join(dirname(from), "moved", basename(from));
    const JOB = JSON.stringify({ root, std: join(lib, "std"), from, to });
    const args = ["--clean", "-n", "-l", join(root, "test/bench/move.lua")];
    const { stdout, stderr } = spawnSync(nvim, args, { cwd: copy, env: { ...env, JOB }, encoding: "utf8" });
    if (!stdout) throw new Error(stderr);
    const [there, back] = JSON.parse(stdout);
    const times = [there, back].map(({ ms }) => `${ms.toFixed(0)} ms`);
    return [relative(copy, from), ...(there.isMade ? [there.mended, there.left, ...times] : ["refused"])];
  });
  rmSync(scratch, { recursive: true });
  return { heading: ["Moved", "Files mended", "Left to do", "First move", "Moving back"], rows };
}

/** The most imported file, one a tenth down that order and the median one; and the folder most imported from outside. */
function pickMoves(project) {
  const [files, folders] = [new Map<string, number>(), new Map<string, number>()];
  const count = (counts, path) => counts.set(path, (counts.get(path) ?? 0) + 1);
  for (const { folder, entries } of walk(project, { ignores: true })) {
    for (const { path } of entries.filter(({ entry }) => entry.isFile())) {
      for (const name of scanImports(readFileSync(path, "latin1")).imports) {
        if (!name.endsWith(".zig")) continue;
        const target = join(folder, name);
        count(files, target);
        if (!path.startsWith(`${dirname(target)}/`)) count(folders, dirname(target));
      }
    }
  }
  const ranked = (counts) =>
    [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)).map(([path]) => path);
  const byUse = ranked(files);
  return [
    ...[0, 0.1, 0.5].map((share) => byUse[Math.floor(byUse.length * share)]),
    ...ranked(folders).slice(0, 1),
  ];
}
