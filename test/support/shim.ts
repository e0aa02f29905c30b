import { existsSync, readFileSync } from "node:fs";
import { project } from "./project";
import { IS_WINDOWS, ZIG } from "./toolchain";

/** A `zig` that logs its process, command and folder, runs a script, and then hands over to the real one. */
export function shim(script = "") {
  const folder = project();
  const path = folder.write(
    "zig",
    `#!/bin/sh\necho "$$ $1 $PWD" >> "$0.log"\n${script}\nexec "$(dirname "$0")/real" "$@"\n`,
    { mode: 0o755 },
  );
  folder.write("real", `#!/bin/sh\nexec "$(cat "$0.path")" "$@"\n`, { mode: 0o755 });
  folder.write("real.path", ZIG);
  const calls = (command?) =>
    (existsSync(`${path}.log`) ? readFileSync(`${path}.log`, "utf8").trim().split("\n") : [])
      .map((line) => line.split(" "))
      .map(([pid, name, cwd]) => ({ pid: Number(pid), name, cwd }))
      .filter(({ name }) => (command ?? name) === name);
  return { path, folder, calls, probes: () => calls("build-obj").map(({ pid }) => pid) };
}

/**
 * A program written in JavaScript, with `fs` at hand, behind the wrapper that npm would give it: a shell script,
 * or a batch file on Windows.
 */
export function nodeProgram(folder: ReturnType<typeof project>, name: string, source: string) {
  const script = folder.write(`${name}.cjs`, `const fs = require("node:fs");\n${source}\n`);
  return IS_WINDOWS
    ? folder.write(`${name}.cmd`, `@"${process.execPath}" "%~dpn0.cjs" %*\r\n`)
    : folder.write(name, `#!/bin/sh\n'${process.execPath}' '${script}' "$@"\n`, { mode: 0o755 });
}
