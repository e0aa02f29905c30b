import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BROKEN, inProject, MESSY, TIDY } from "../support/cli";
import { project } from "../support/project";
import { ROOT } from "../support/toolchain";

const TABLE = `\npub const table = .{ std, a,\n${"    0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06,\n".repeat(4000)}};\n`;
const LARGE = Object.fromEntries(
  Array.from({ length: 90 }, (_, index) => [`f${100 + index}.zig`, [MESSY, TIDY, BROKEN][index % 3] + TABLE]),
);

/**
 * Runs the command line as on a machine with some cores, after `inWorker` in each worker. The main
 * thread lets the workers start, so that they get a share however busy the machine is.
 */
function runOn(cores, files, words, inWorker = "") {
  const { root, read } = inProject(files);
  const scratch = project({
    started: "",
    "machine.cjs": `
      const [fs, threads] = [require("fs"), require("worker_threads")];
      const log = require("path").join(__dirname, "started");
      require("os").availableParallelism = () => ${cores};
      if (!threads.isMainThread) {
        fs.appendFileSync(log, "x");
        ${inWorker}
      }
      threads.Worker = class extends threads.Worker {
        constructor(...args) {
          const before = fs.statSync(log).size;
          super(...args);
          while (fs.statSync(log).size === before) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
        }
      };`,
  });
  const args = [
    "--require",
    scratch.path("machine.cjs"),
    join(ROOT, "dist/cli.js"),
    "organize",
    ...words,
    ".",
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  const heads = Object.keys(files).map((name) => read(name).replace(TABLE, ""));
  return { workers: scratch.read("started").length, result: { status, stdout, stderr, heads } };
}

test.each(["--diff", "--write", "--format text --remove-unused"])(
  "%s gives on three threads what it gives on one",
  (words) => {
    const [one, three] = [1, 3].map((cores) => runOn(cores, LARGE, words.split(" ")));
    expect([one.workers, three.workers]).toEqual([0, 2]);
    expect(one.result.stderr).toMatch(/^f102.zig:2: .*\n90 files: .* 30 failed\n$/s);
    expect(three.result).toEqual(one.result);
  },
);

test("what a worker had taken when it died is still done", () => {
  const dying = "threads.parentPort.postMessage = () => process.exit(1);";
  expect(runOn(3, LARGE, [], dying).result).toEqual(runOn(1, LARGE, []).result);
});

test.each([
  [7.9, "--check", 0],
  [8.1, "--check", 1],
  [1.9, "--remove-unused", 0],
  [2.1, "--remove-unused", 1],
  [8.1, "--add-missing", 0],
  [40, "--check", 7],
])("%d MB with %s starts %d workers on many cores", (megabytes, flag, workers) => {
  const text = "//".padEnd((megabytes * 1024 * 1024) / 10);
  const files = Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`f${index}.zig`, text]));
  expect(runOn(64, files, [flag])).toMatchObject({ workers, result: { status: 0 } });
});
