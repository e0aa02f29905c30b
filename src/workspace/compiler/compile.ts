import { availableParallelism } from "node:os";
import { extname, join } from "node:path";
import { type Answer, type Fault, readAnswer, readFaults } from "../../analyzer/probe/answer";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { layOut, type Overlay, type Plan } from "./overlay";
import { ErrorRecovery } from "./recovery";
import { firstWords, type Outcome, run, type Setting } from "./run";
import { Scratch } from "./scratch";

/** Which compiler to run, and how. */
export interface Invocation extends Setting {
  program: string;
  /** Whether it would leave our stand-ins in the user's global cache. */
  needsOwnCache: boolean;
  temporary?: string;
  signal: AbortSignal;
}

/** The compiler ran past a limit, and would again. */
export class OverLimit extends Error {}

/** A file that does not parse hides the errors of those that only it imports. */
const MAX_TRIES = 5;
const MAX_BROKEN_FILES = 20;
/** Each thread's stack counts against the limit on memory. */
const THREADS = Math.min(4, availableParallelism());

/** Compiles probes, one at a time, and keeps what makes the next one quick. */
export class Compilations {
  readonly scratch = new Scratch();
  private readonly recoveries = new Map<string, ErrorRecovery>();

  /**
   * If the answer is not enough, recovers from errors in the files and asks again. The faults' paths are the
   * user's own. Throws if the compiler did not get to answer.
   */
  async compile(plan: Plan, how: Invocation, isEnough: (answer: Answer) => boolean): Promise<Answer> {
    const { scratch } = this;
    // What is an error depends on the compiler.
    const compiler = `${how.program}\0${how.folder}`;
    const recovery = this.recoveries.get(compiler) ?? new ErrorRecovery();
    this.recoveries.set(compiler, recovery);

    for (let tries = 1; ; tries++) {
      const folder = scratch.open(how.temporary);
      const overlay = await layOut(plan, { scratch, folder, recovery }, how.signal);
      const caches = [
        "--cache-dir",
        join(folder, "cache"),
        ...(how.needsOwnCache ? ["--global-cache-dir", join(folder, "cache")] : []),
      ];
      const args = [
        plan.isTest ? "test" : "build-obj",
        "-fno-emit-bin",
        "--color",
        "off",
        "-freference-trace=32",
        `-j${THREADS}`,
      ];
      const outcome = await finish([...args, ...plan.flags, ...caches, ...overlay.args], how);
      const answer = readAnswer(encode(outcome.stderr));
      if (isEnough(answer)) return answer;

      const broken = new Set(
        answer.faults.flatMap((fault) => [originalOf(fault, overlay)].filter((file) => !!file)),
      );
      let isRecovered = false;
      for (const [path, file] of scratch.exists ? [...broken].slice(0, MAX_BROKEN_FILES) : []) {
        const check = (text: string) => this.check(join(folder, `check${extname(path)}`), text, how);
        isRecovered = (await recovery.examine(path, file, check)) || isRecovered;
      }
      if ((isRecovered || !scratch.exists) && tries < MAX_TRIES) continue;
      if (!answer.target && broken.size === 0)
        throw new Error(answer.faults[0]?.message ?? (firstWords(outcome) || "zig printed nothing"));
      const faults = answer.faults.map((fault) => {
        const path = originalOf(fault, overlay)?.[0];
        return fault.place && path ? { ...fault, place: { ...fault.place, path: encode(path) } } : fault;
      });
      return { ...answer, faults };
    }
  }

  private async check(path: string, text: string, how: Invocation): Promise<Fault[]> {
    this.scratch.write(path, text, () => `${text}\n`);
    const { stderr } = await finish(["ast-check", "--color", "off", path], how);
    return readFaults(encode(stderr)).filter(({ place }) => place);
  }
}

async function finish(args: string[], how: Invocation): Promise<Outcome> {
  const outcome = await run(how.program, args, how);
  if (outcome.fault) throw new (outcome.isOverLimit ? OverLimit : Error)(outcome.fault);
  return outcome;
}

/** The compiler may print a path from where it ran. */
function originalOf({ place }: Fault, { originals }: Overlay) {
  const standIn = /(?:^|[/\\])(zigtidy-tree-\d+[/\\].*)/.exec(decode(place?.path ?? ""))?.[1];
  return originals.get(standIn ?? "");
}
