import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { random } from "../support/random";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const repeat = (count, work) => Array.from({ length: count }, work);
const ms = (value) => `${value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0)} ms`;

/** Half imports and half aliases of them, shuffled. */
function shuffled(count) {
  const pair = (_, index) => [
    `const m${index} = @import("m${index}.zig");`,
    `const A${index} = m${index}.A;`,
  ];
  return random(1).shuffle(repeat(count / 2, pair).flat());
}

/** Each alias built on the one under it. */
function reversedChain(count) {
  return repeat(count, (_, index) =>
    index ? `const a${index} = a${index - 1}.b;` : 'const a0 = @import("a.zig");',
  ).reverse();
}

/** The rows of the speed table. */
export function measureSpeed({ root, zig, lib, nvim, zls, zsort }) {
  const scratch = mkdtempSync(join(tmpdir(), "zigtidy-bench-"));
  const std = (name) => join(lib, "std", name);
  const env = { ...process.env, PATH: `${dirname(zig)}:${process.env.PATH}`, XDG_STATE_HOME: scratch };
  writeFileSync(join(scratch, "zls.json"), JSON.stringify({ zig_lib_path: lib }));

  /** Runs one measurement of editor.lua in a fresh Neovim. */
  const inEditor = (tool, work, file) => {
    if (tool === "zls" && !zls) return undefined;
    const job = JSON.stringify({ tool, work, file, root, zls, scratch, std: std("") });
    const args = ["--clean", "--headless", "-n", "--cmd", "luafile test/bench/editor.lua"];
    const { stdout, stderr } = spawnSync(nvim, args, {
      cwd: root,
      env: { ...env, JOB: job },
      encoding: "utf8",
    });
    if (!stdout) throw new Error(stderr);
    return JSON.parse(stdout);
  };
  /** Runs a command with a bare environment, since some variables slow Node's start. */
  const timed = (program, args) => {
    const start = performance.now();
    spawnSync(program, args, { stdio: "ignore", env: { PATH: process.env.PATH } });
    return performance.now() - start;
  };
  const generated = (lines) => {
    writeFileSync(join(scratch, "generated.zig"), `${lines.join("\n")}\n`);
    return join(scratch, "generated.zig");
  };

  const rows = [];
  const compare = (work, own, peer, target) =>
    rows.push([
      work,
      ms(own),
      peer ? ms(peer) : "",
      peer ? `${(own / peer).toFixed(2)} ×` : "",
      `${target} ×`,
    ]);

  const targets = {
    "mem.zig": [0.25, 0.5, 0.5],
    "Io/Threaded.zig": [0.25, 0.5, 0.5],
    "Uri.zig": [1, 1.5, 1.5],
  };
  for (const [name, limits] of Object.entries(targets)) {
    for (const [index, work] of ["organize", "folds", "hover"].entries()) {
      const [own, peer] = ["zigtidy", "zls"].map((tool) => inEditor(tool, work, std(name)));
      compare(`${work} after an edit, ${name}`, own, peer, limits[index]);
    }
  }

  for (const [name, make] of Object.entries({
    "shuffled imports and aliases": shuffled,
    "aliases in a reversed chain": reversedChain,
  })) {
    const own = inEditor("zigtidy", "apply", generated(make(10_000)));
    if (make === shuffled)
      compare(
        `organize and apply 10,000 ${name}`,
        own,
        inEditor("zls", "apply", generated(make(10_000))),
        0.5,
      );
    else rows.push([`organize and apply 10,000 ${name}`, ms(own), "", "", ""]);
    const more = inEditor("zigtidy", "apply", generated(make(100_000)));
    rows.push(["the same with 100,000", ms(more), "", `${(more / own).toFixed(1)} × as long`, "15 ×"]);
  }

  const runs = repeat(21, () => [
    timed(process.execPath, [join(root, "dist/cli.js"), "organize", "--check", std("")]),
    zsort && timed(zsort, ["check", std("")]),
  ]);
  const [cli, sorter] = [0, 1].map((index) => median(runs.map((run) => run[index])));
  compare("`zigtidy organize --check` on std (peer: zsort)", cli, sorter, 2);

  const alone = (work, label, file, target) =>
    rows.push([label, ms(median(repeat(9, () => inEditor("zigtidy", work, std(file))))), "", "", target]);
  alone("start", "added to Neovim's start, with setup()", "", "1 ms");
  alone("open", "blocked on opening the first Zig file, Uri.zig", "Uri.zig", "10 ms");
  alone("open", "the same, Io/Threaded.zig", "Io/Threaded.zig", "10 ms");
  alone("stall", "longest stall in the second after that, Uri.zig", "Uri.zig", "");
  alone("stall", "the same, Io/Threaded.zig", "Io/Threaded.zig", "");
  const user = generated(['const std = @import("std");', "const List = std.ArrayList(u8);"]);
  rows.push([
    "first hover into std, to an open float",
    ms(median(repeat(9, () => inEditor("zigtidy", "first_hover", user)))),
    "",
    "",
    "100 ms",
  ]);

  const memory = inEditor("zigtidy", "memory", std("Io/Threaded.zig"));
  for (const [label, megabytes] of memory)
    rows.push([`host memory ${label}`, `${megabytes} MB`, "", "", "150 MB"]);
  rmSync(scratch, { recursive: true });
  return rows;
}
