export interface Limits {
  seconds: number;
  megabytes: number;
}

/**
 * Two small processes join the program's group and kill it, so that the limits hold while we are busy or
 * dead. One waits for our end of standard input to close. The other looks each second at the time, the
 * editor and the memory in use, since `ulimit -d` binds only on Linux. `-v` would break shims written in
 * JavaScript or Go, which reserve far more than they use.
 */
const SCRIPT = `
seconds=$1 kilobytes=$2 owner=$3
shift 3
exec 3<&0 4>&2 </dev/null
watch() {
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

let owner = process.pid;

/** Names the process that no compiler may outlive: the editor's. */
export function endCompilersWith(pid: number): void {
  owner = pid;
}

/** A command that runs another within limits. Windows has no such shell, but ends our children with us. */
export function watched(
  command: [string, ...string[]],
  { seconds, megabytes }: Limits,
): [string, ...string[]] {
  if (process.platform === "win32") return command;
  return ["/bin/sh", "-c", SCRIPT, "sh", ...[seconds, megabytes * 1024, owner].map(String), ...command];
}
