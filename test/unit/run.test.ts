import { copyFileSync, existsSync, rmSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { run } from "../../src/workspace/compiler/run";
import { isRunning } from "../support/processes";
import { project } from "../support/project";
import { nodeProgram } from "../support/shim";
import { IS_WINDOWS, searchPath } from "../support/toolchain";

const LIMITS = { seconds: 120, megabytes: 2048 };
const NODE_FOLDER = dirname(process.execPath);

function setPath(path: string) {
  vi.stubEnv("PATH", path);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** The working folder, with programs that leave the file `ran` in it. */
function enterProject(...names: string[]) {
  const before = process.cwd();
  const folder = project();
  // Hooks run last first, and Windows cannot remove the working folder.
  onTestFinished(() => process.chdir(before));
  for (const name of names.flatMap((name) => [name, `bin/${name}`]))
    nodeProgram(folder, name, `fs.writeFileSync(${JSON.stringify(folder.path("ran"))}, "")`);
  process.chdir(folder.root);
  return { setting: { ...LIMITS, folder: folder.root }, hasRun: () => existsSync(folder.path("ran")) };
}

test("a program may print 4 MB, or as much as its caller allows", async () => {
  const args = ["-e", "process.stdout.write('é'.repeat(3e6))"];
  expect((await run(process.execPath, args, LIMITS)).fault).toBe("zig printed too much");
  const { stdout, fault } = await run(process.execPath, args, { ...LIMITS, maxOutputBytes: 6e6 });
  expect([stdout.length, fault]).toEqual([3e6, undefined]);
});

describe.each([".", "", "bin", "./bin"])("with %j on PATH, a project cannot supply", (entry) => {
  test("zig", async () => {
    const { setting, hasRun } = enterProject("zig");
    const users = project();
    setPath([entry, users.root].join(delimiter));
    expect((await run("zig", [], setting)).fault).toBe("zig was not found");
    nodeProgram(users, "zig", "console.log('mine')");
    expect([(await run("zig", [], setting)).stdout, hasRun()]).toEqual(["mine\n", false]);
  });

  test("what a wrapper starts", async () => {
    const { setting, hasRun } = enterProject("node");
    // Wine's cmd.exe ignores the variable that keeps it out of the working folder, so we only see that it is set.
    if (IS_WINDOWS) rmSync("node.cmd");
    const wrapper = IS_WINDOWS
      ? project().write("zig.cmd", "@node -p %NoDefaultCurrentDirectoryInExePath%\r\n")
      : project().write("zig", "#!/usr/bin/env node\nconsole.log(1)", { mode: 0o755 });
    setPath(searchPath(entry, NODE_FOLDER));
    expect((await run(wrapper, [], setting)).stdout).toBe("1\n");
    setPath(entry);
    await run(wrapper, [], setting);
    expect(hasRun()).toBe(false);
  });

  test("the watchdog's helpers", async () => {
    const { setting, hasRun } = enterProject("sleep", "ps", "awk", "taskkill");
    setPath(searchPath(entry));
    const { fault } = await run(process.execPath, ["-e", "setTimeout(() => {}, 1e5)"], {
      ...setting,
      seconds: 2,
    });
    expect([fault, hasRun()]).toEqual(["zig gave no answer within 2 s", false]);
  });
});

test("an option may name a project's program outright", async () => {
  const { setting, hasRun } = enterProject("zig");
  await run("bin/zig", [], setting);
  expect(hasRun()).toBe(true);
});

describe("a wrapper", () => {
  const PRINT = "console.log(JSON.stringify(process.argv.slice(2)))";

  test("gets its arguments as text, wherever it is", async () => {
    const zig = nodeProgram(project(), "a b & (c) ^ é/zig", PRINT);
    const args = [
      "env",
      "a b",
      "",
      "a&b",
      "a|b>c<d",
      "%PATH%",
      "100%",
      "%1",
      "a^b",
      "!PATH!",
      "-Mx=y,z;w",
      "é日本",
    ];
    args.push('say "hi"', '"&echo no&"', '"', "C:\\a b\\", 'a\\"b', "$(x) `y` 'z'");
    expect(JSON.parse((await run(zig, args, LIMITS)).stdout)).toEqual(args);
  });

  test.each(["stopped", "late"])("ends with all that it started when it is %s", async (why) => {
    const folder = project();
    const zig = nodeProgram(
      folder,
      "zig",
      "fs.writeFileSync('pid', String(process.pid)); setTimeout(() => {}, 6e5)",
    );
    const stopper = new AbortController();
    const seconds = why === "late" ? 10 : 120;
    const running = run(zig, [], { ...LIMITS, seconds, folder: folder.root, signal: stopper.signal });
    await expect.poll(() => isRunning(Number(folder.read("pid") || Number.NaN))).toBe(true);
    if (why === "stopped") stopper.abort();
    expect((await running).fault).toMatch(why === "late" ? "no answer within 10 s" : "was stopped");
    await expect.poll(() => isRunning(Number(folder.read("pid")))).toBe(false);
  });

  describe.runIf(IS_WINDOWS)("on Windows", () => {
    test.each(["zig.cmd", "zig.bat", "ZIG.CMD"])("may be %s, beside a script for Unix", async (name) => {
      setPath(project({ zig: "#!/bin/sh\n", [name]: '@if "%1"=="env" echo found\r\n' }).root);
      expect((await run("zig", ["env"], LIMITS)).stdout).toBe("found\r\n");
    });

    test("gives way to an .exe in the same folder", async () => {
      const folder = project({ "zig.cmd": "@echo wrapper\r\n" });
      copyFileSync(process.execPath, folder.path("zig.exe"));
      setPath(`"${folder.root}"`);
      expect((await run("zig", ["-p", "1"], LIMITS)).stdout).toBe("1\n");
    });

    test("is refused a line break, which would end its command", async () => {
      const { fault } = await run(nodeProgram(project(), "zig", PRINT), ["a\necho b"], LIMITS);
      expect(fault).toMatch("cannot take a line break");
    });
  });
});
