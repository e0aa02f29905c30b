import { spawnSync } from "node:child_process";
import { IS_WINDOWS } from "./toolchain";

/** A process that has ended but has not been reaped does not count. */
export function isRunning(pid: number) {
  if (IS_WINDOWS) return canSignal(pid);
  const { stdout, error } = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" });
  if (error) throw error;
  return /^\s*[^Z\s]/.test(stdout);
}

function canSignal(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
