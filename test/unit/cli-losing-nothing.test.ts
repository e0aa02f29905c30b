import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, copyFileSync, readdirSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { inProject, MESSY, TIDY } from "../support/cli";
import { IS_WINDOWS, ROOT } from "../support/toolchain";

const CLI = join(ROOT, "dist/cli.js");
const PADDING = `\n${"// padding\n".repeat(30_000)}pub const x = 1;\n`;

describe.skipIf(IS_WINDOWS)("where only part of the text fits", () => {
  /** A limit on the size of files cuts a write short, as a full disk does. */
  const limited = (root, words) =>
    spawnSync("sh", ["-c", `ulimit -f 8; "$0" "$1" organize ${words}`, process.execPath, CLI], {
      cwd: root,
      encoding: "utf8",
    });

  test("the filter fails, and says so", () => {
    const { root } = inProject({ "x.zig": MESSY + PADDING });
    expect(limited(root, "- < x.zig > y.zig")).toMatchObject({
      status: 2,
      stderr: "zigtidy: standard output is incomplete: file too large\n",
    });
  });

  test("--write leaves the file as it was", () => {
    const { root, read } = inProject({ "x.zig": MESSY + PADDING });
    expect(limited(root, "--write .")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^x.zig: /),
    });
    expect([readdirSync(root), read("x.zig")]).toEqual([["x.zig"], MESSY + PADDING]);
  });
});

test.skipIf(IS_WINDOWS)("a slow reader gets all of the text", () => {
  const { root } = inProject({ "x.zig": MESSY + PADDING });
  const line = '"$0" "$1" organize - < x.zig | (dd bs=1 count=1 2> /dev/null; sleep 0.2; cat)';
  const { stdout } = spawnSync("sh", ["-c", line, process.execPath, CLI], { cwd: root, encoding: "utf8" });
  expect(stdout).toBe(TIDY + PADDING);
});

test.skipIf(IS_WINDOWS).each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "%s during a write leaves whole files and no others",
  async (signal) => {
    const names = Array.from({ length: 200 }, (_, index) => `f${100 + index}.zig`);
    const { root, read } = inProject(Object.fromEntries(names.map((name) => [name, MESSY + PADDING])));
    const child = spawn(process.execPath, [CLI, "organize", "--write", "."], { cwd: root, stdio: "ignore" });
    const watcher = watch(root).once("change", () => child.kill(signal));
    onTestFinished(() => watcher.close());
    expect(await once(child, "exit")).toEqual([null, signal]);
    expect(readdirSync(root).sort()).toEqual(names);
    expect(new Set(names.map((name) => read(name).replace(PADDING, "")))).toEqual(new Set([TIDY, MESSY]));
  },
);

describe.runIf(process.getuid?.() === 0)("another user's file", () => {
  const [OWNER, WRITER, TEAM] = [61001, 61002, 61003];

  function writeAs(groups) {
    const { root, path, read } = inProject({ "x.zig": MESSY });
    copyFileSync(CLI, path("cli.js"));
    chmodSync(root, 0o777);
    chownSync(path("x.zig"), OWNER, TEAM);
    chmodSync(path("x.zig"), 0o666);
    const become = `process.setgroups([${groups}]); process.setgid(${WRITER}); process.setuid(${WRITER});`;
    const args = ["-e", `${become} require("./cli.js")`, "cli.js", "organize", "--write", "x.zig"];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
    return {
      status,
      stderr,
      text: read("x.zig"),
      gid: statSync(path("x.zig")).gid,
      names: readdirSync(root),
    };
  }

  test("keeps its group when a member writes it", () => {
    expect(writeAs([TEAM])).toMatchObject({ status: 0, text: TIDY, gid: TEAM });
  });

  test("is left alone when it would lose its group", () => {
    expect(writeAs([])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("would lose its group"),
      text: MESSY,
      names: ["cli.js", "x.zig"],
    });
  });
});
