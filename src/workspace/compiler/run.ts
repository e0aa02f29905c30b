import { spawn } from "node:child_process";
import { describeError } from "../files/disk";

export interface Outcome {
  stdout: string;
  stderr: string;
  /** Why it did not run to its end. */
  fault?: string;
}

const MAX_OUTPUT = 4 * 1024 * 1024;
const running = new Set<() => void>();

process.on("exit", killAll);

export function killAll(): void {
  for (const kill of running) kill();
}

/** Runs a program without a shell. It, and all that it starts, ends at the time limit, on `signal`, or with us. */
export function run(
  program: string,
  args: string[],
  limitMs: number,
  signal?: AbortSignal,
): Promise<Outcome> {
  return new Promise((resolve) => {
    const outcome: Outcome = { stdout: "", stderr: "" };
    // A group of its own, because `zig` is often a version manager's wrapper.
    const child = spawn(program, args, {
      stdio: ["ignore", "pipe", "pipe"],
      detached: process.platform !== "win32",
    });
    const kill = (): void => {
      try {
        if (child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        child.kill("SIGKILL");
      }
    };
    const stop = (fault: string): void => {
      outcome.fault ??= fault;
      kill();
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const abort = (): void => stop("stopped");
    const timer = setTimeout(stop, limitMs, `${program} gave no answer within ${limitMs / 1000} s`);
    running.add(kill);
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();

    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding("utf8").on("data", (text: string) => {
        outcome[name] += text;
        if (outcome[name].length > MAX_OUTPUT) stop(`${program} printed too much`);
      });
    }
    child.on("error", (error: NodeJS.ErrnoException) => {
      outcome.fault = error.code === "ENOENT" ? `${program} was not found` : describeError(error);
    });
    child.on("close", () => {
      clearTimeout(timer);
      running.delete(kill);
      signal?.removeEventListener("abort", abort);
      resolve(outcome);
    });
  });
}
