import { type Command, systemProgram } from "./program";

export interface Limits {
  seconds: number;
  megabytes: number;
  /** A process that it may not outlive, besides ours: the editor's. */
  owner?: number;
}

/** The status with which the watchdog says that it killed the program, on Windows, which has no signals. */
export const KILLED = 137;

/** A command that runs another within limits, and ends all that it starts when its standard input closes. */
export function watched(
  { words, env, isQuoted = false }: Command,
  { seconds, megabytes, owner = process.pid }: Limits,
): Command {
  if (process.platform !== "win32") {
    const limits = [seconds, megabytes * 1024, owner].map(String);
    return { words: ["/bin/sh", "-c", UNIX_SCRIPT, "sh", ...limits, ...words], env };
  }
  const setting = JSON.stringify({ seconds, isQuoted, taskkill: systemProgram("taskkill.exe") });
  return { words: [process.execPath, "-e", WINDOWS_SCRIPT, setting, ...words], env };
}

/**
 * Two small processes join the program's group and kill it, so that the limits hold while we are busy or
 * dead. One waits for our end of standard input to close. The other looks each second at the time, the
 * editor and the memory in use, since `ulimit -d` binds only on Linux. `-v` would break shims written in
 * JavaScript or Go, which reserve far more than they use.
 */
const UNIX_SCRIPT = `
seconds=$1 kilobytes=$2 owner=$3
shift 3
exec 3<&0 4>&2 </dev/null
watch() {
  PATH=/usr/bin:/bin:$PATH
  while [ $((seconds -= 1)) -ge 0 ] && kill -0 "$owner"; do
    sleep 1 4>&-
    ps -A -o pgid= -o rss= | awk -v group=$$ -v most="$kilobytes" '
      $1 == group { used += $2 } END { if (used > most) { print "zigtidy: out of memory"; exit 9 } }' >&4
    [ $? = 9 ] && break
  done
}
( { read -r _ <&3; kill -s KILL 0; } 4>&- & { watch; kill -s KILL 0; } & ) >/dev/null 2>&1
ulimit -d "$kilobytes" 2>/dev/null
exec "$@" 3<&- 4>&-
`;

/**
 * Windows has no process groups. It ends our children with us, but not theirs, and `taskkill` finds those only
 * while their parent lives. So a Node that outlives us is the program's parent. It sets no limit on memory.
 */
const WINDOWS_SCRIPT = `
const { spawn, spawnSync } = require("node:child_process");
const [, setting, program, ...args] = process.argv;
const { seconds, isQuoted, taskkill } = JSON.parse(setting);
const stdio = ["ignore", "pipe", "pipe"];
const child = spawn(program, args, { stdio, windowsHide: true, windowsVerbatimArguments: isQuoted });
const kill = () => {
  if (child.exitCode === null) spawnSync(taskkill, ["/t", "/f", "/pid", child.pid], { windowsHide: true });
  process.exit(${KILLED});
};
for (const name of ["stdout", "stderr"]) child[name].pipe(process[name]).on("error", kill);
child.on("error", (error) => console.error(program + " could not be started: " + error.code));
child.on("close", (status) => process.exit(status));
process.stdin.on("close", kill).resume();
setTimeout(kill, (seconds + 1) * 1000);
`;
