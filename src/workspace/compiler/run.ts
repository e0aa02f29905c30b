import { type ChildProcess, spawn } from "node:child_process";
import { describeError } from "../files/disk";
import { throughCmd } from "./batch-file";
import { type Command, findProgram, programEnvironment } from "./program";
import { KILLED, type Limits, watched } from "./watchdog";

export interface Setting extends Limits {
  /** Where it runs. Version managers choose a compiler by this. */
  folder?: string;
  signal?: AbortSignal;
  /** How much it may print on each stream; 4 MB by default. */
  maxOutputBytes?: number;
}

export interface Outcome {
  stdout: string;
  stderr: string;
  /** Why it did not run to its end. */
  fault?: string;
  /** Whether the fault is that it ran past a limit, and so would again. */
  isOverLimit?: boolean;
}

const IS_WINDOWS = process.platform === "win32";
const MAX_OUTPUT_BYTES = 4 * 1024 * 1024;
const LAST_CALL_MS = 100;
/** How to kill each program that is running, for when this process ends. */
const running = new Set<() => void>();

process.on("exit", killAll);

export function killAll(): void {
  for (const kill of running) kill();
}

/** Runs a program. It, and all that it starts, ends at a limit, on `signal`, or with us. Never rejects. */
export async function run(program: string, args: string[], setting: Setting): Promise<Outcome> {
  const failure = (why: string): Outcome => ({ stdout: "", stderr: "", fault: `${program} ${why}` });
  try {
    const path = findProgram(program);
    if (!path) return failure("was not found");
    const command: Command = { words: [path, ...args], env: programEnvironment() };
    const isBatchFile = IS_WINDOWS && /\.(cmd|bat)$/i.test(path);
    const { words, env } = watched(isBatchFile ? throughCmd(command) : command, setting);
    // On Unix that makes a process group, which also holds what a version manager's wrapper starts.
    const child = spawn(words[0], words.slice(1), {
      cwd: setting.folder,
      env,
      detached: true,
      windowsHide: true,
    });
    return await collect(child, setting);
  } catch (error) {
    return failure(`could not be started: ${describeError(error)}`);
  }
}

function collect(child: ChildProcess, setting: Setting): Promise<Outcome> {
  const { seconds, megabytes, signal, maxOutputBytes = MAX_OUTPUT_BYTES } = setting;
  const outcome: Outcome = { stdout: "", stderr: "" };
  const started = performance.now();
  const [late, greedy] = [`gave no answer within ${seconds} s`, `needed over ${megabytes} MB of memory`];
  const kill = (): void => {
    // On Windows the watchdog must live on to do it.
    if (IS_WINDOWS) return void child.stdin?.destroy();
    try {
      if (child.pid) process.kill(-child.pid, "SIGKILL");
    } catch {
      child.kill("SIGKILL");
    }
  };
  const stop = (fault: string): void => {
    if (!outcome.fault) Object.assign(outcome, { fault: `zig ${fault}`, isOverLimit: !signal?.aborted });
    kill();
    child.stdout?.destroy();
    child.stderr?.destroy();
  };
  const abort = (): void => stop("was stopped");
  // In two steps, so that an answer that came while we were busy is read first.
  let timer = setTimeout(() => {
    timer = setTimeout(stop, LAST_CALL_MS, late);
  }, seconds * 1000);
  running.add(kill);
  signal?.addEventListener("abort", abort);
  if (signal?.aborted) abort();

  for (const name of ["stdout", "stderr"] as const) {
    let bytes = 0;
    child[name]?.setEncoding("utf8").on("data", (text: string) => {
      outcome[name] += text;
      bytes += Buffer.byteLength(text);
      if (bytes > maxOutputBytes) stop("printed too much");
    });
  }
  return new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status, ending) => {
      if (
        status !== 0 &&
        /^(error: |zigtidy: |(thread \d+ )?panic: ).*(OutOfMemory|out of memory)/m.test(outcome.stderr)
      )
        stop(greedy);
      else if ((ending || status === KILLED) && performance.now() - started >= seconds * 1000) stop(late);
      else if (ending) outcome.fault ??= `zig ended with ${ending}`;
      resolve(outcome);
    });
  }).finally(() => {
    clearTimeout(timer);
    running.delete(kill);
    signal?.removeEventListener("abort", abort);
  });
}

/** The start of what a program printed, on one line. */
export function firstWords({ stdout, stderr }: Outcome): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: shims colour their messages
  const plain = (stderr.trim() || stdout.trim()).slice(0, 1000).replace(/\x1b\[[\d;]*m/g, "");
  return plain.replace(/[\s\p{Cc}]+/gu, " ").slice(0, 200);
}
