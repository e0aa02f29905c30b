import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const ms = (value) => `${value.toFixed(0)} ms`;
const mb = (kilobytes) => `${(kilobytes / 1024).toFixed(0)} MB`;

/** Has Node print its peak memory, in kilobytes, as it exits. */
const PRINT_PEAK =
  'process.on("exit", () => require("fs").writeSync(3, String(process.resourceUsage().maxRSS)));';

/** The command line beside its peers. `folder` is for scratch files. */
export function measureCommandLine({ root, zig, lib, zsort }, folder) {
  const std = join(lib, "std");
  const [huge, preload] = [join(folder, "huge.zig"), join(folder, "peak.cjs")];
  const table = `pub const table = .{ a, b,\n${"0,\n".repeat(10 * 1024 * 1024)}};\n`;
  writeFileSync(huge, `const b = @import("b.zig");\nconst a = @import("a.zig");\n\n${table}`);
  writeFileSync(preload, PRINT_PEAK);

  const organize = (...args) => [process.execPath, join(root, "dist/cli.js"), "organize", ...args];
  const withPeak = ([node, ...args]) => [node, "--require", preload, ...args];
  // A bare environment, since some variables slow Node's start.
  const env = { HOME: process.env.HOME, PATH: `${dirname(zig)}:${process.env.PATH}` };
  const run = ([program, ...args]) => {
    const start = performance.now();
    const { status, output } = spawnSync(program, args, {
      stdio: ["ignore", "ignore", "ignore", "pipe"],
      env,
    });
    if (status !== 0 && status !== 1) throw new Error(`${program} ${args.join(" ")} failed`);
    return { time: performance.now() - start, peak: Number(output[3]) };
  };
  /** The medians of commands that take turns. */
  const race = (rounds, ...commands) => {
    const runs = Array.from({ length: rounds }, () => commands.map((command) => command && run(command)));
    const middle = (index, key) => runs[0][index] && median(runs.map((round) => round[index][key]));
    return (key) => commands.map((_, index) => middle(index, key));
  };
  const row = (work, peer, [own, other], show = ms) =>
    other
      ? [work, show(own), peer, show(other), `${(own / other).toFixed(2)} ×`]
      : [work, show(own), "", "", ""];

  const check = race(21, organize("--check", "--no-ignore", std), zsort && [zsort, "check", std]);
  const remove = race(11, organize("--check", "--no-ignore", "--remove-unused", std), [
    zig,
    "fmt",
    "--check",
    std,
  ]);
  const small = race(21, organize("--check", join(std, "Uri.zig")), [process.execPath, "--eval", ""]);
  const diff = race(5, withPeak(organize("--diff", huge)), withPeak(organize("--check", huge)));
  return {
    heading: ["`zigtidy organize`", "zigtidy", "Beside", "That", "Ratio"],
    rows: [
      row("`--check --no-ignore` on std", "`zsort check`", check("time")),
      row("the same with `--remove-unused`", "`zig fmt --check`", remove("time")),
      row("`--check` on Uri.zig", "an empty Node program", small("time")),
      row("`--diff` of two lines in 30 MB", "`--check`", diff("time")),
      row("its peak memory", "`--check`", diff("peak"), mb),
    ],
  };
}
