import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { Source } from "../../analyzer/syntax/source";
import { digest } from "../compiler/overlay";
import { run } from "../compiler/run";
import { Scratch } from "../compiler/scratch";
import { LIMITS, type Zig } from "../compiler/zig";
import { describeError, realPath } from "../files/disk";
import { Lru } from "../files/lru";
import { Task } from "../queries";
import { Queue } from "../queue";
import type { Workspace } from "../workspace";
import type { Job } from "./job";
import { type Context, translate } from "./translate";

/** What came of a job. */
export interface Translation {
  /** Also on disk, so that an editor can open it. Nothing if it failed. */
  source?: Source;
  headers: string[];
  /** Why some or all names are missing. */
  caveat?: string;
  /** The digest of each file that it rests on, or nothing for one that was missing. */
  inputs: Map<string, string | undefined>;
  /** For a run that did not get to its end, when to try again. */
  expires?: number;
}

const KEPT = 50;
const KEPT_BYTES = 16 * 1024 * 1024;
const LATER_RUNS = { ...LIMITS, seconds: 30 };
/** Zig 0.16 and later compile their translator when it is first used. */
const FIRST_RUN = { seconds: 600, megabytes: 4096 };
const RETRY_MS = 60_000;
const WAITING = "waiting for zig translate-c";
const FIRST_WAITING = `${WAITING}, whose first run can take minutes to build its translator`;

/** Translates C headers in the background, one job at a time, and keeps the results. No float's closing stops it. */
export class Translator {
  /** As those of a `Prober`. */
  temporary: string | undefined;
  owner: number | undefined;
  private readonly scratch = new Scratch();
  private readonly tasks = new Lru<Task<Translation>>(KEPT, KEPT_BYTES);
  /** The compilers that have run it to its end. */
  private readonly warm = new Set<string>();
  private readonly queue = new Queue();

  constructor() {
    process.on("exit", this.close);
  }

  /** The last one for this job, unless a header has changed since. */
  taskFor(job: Job, zig: Pick<Zig, "program" | "folder">, workspace: Workspace): Task<Translation> {
    const compiler = `${zig.program}\0${workspace.zig?.stdFolder}`;
    const key = digest([compiler, JSON.stringify(job)]).slice(0, 16);
    const last = this.tasks.get(key);
    if (last && (!last.result || isCurrent(last.result, workspace))) return last;

    const work = this.queue.add(() => this.perform(job, key, zig, compiler, workspace));
    const task = new Task(work, this.warm.has(compiler) ? WAITING : FIRST_WAITING);
    // Its weight is known only once it is done.
    work.then(({ source }) => this.tasks.set(key, task, source?.tokens.text.length));
    return this.tasks.set(key, task);
  }

  readonly close = (): void => {
    process.off("exit", this.close);
    this.scratch.remove();
  };

  private async perform(
    job: Job,
    key: string,
    { program, folder: cwd }: Pick<Zig, "program" | "folder">,
    compiler: string,
    { model }: Workspace,
  ): Promise<Translation> {
    const inputs: Translation["inputs"] = new Map();
    let scratch = "";
    const zig: Context["zig"] = async (args) => {
      const limits = args[0] === "cc" || this.warm.has(compiler) ? LATER_RUNS : FIRST_RUN;
      const outcome = await run(program, args, {
        ...limits,
        folder: cwd,
        owner: this.owner,
        maxOutputBytes: KEPT_BYTES,
      });
      if (outcome.fault) throw new Error(outcome.fault);
      if (args[0] !== "cc" && outcome.stdout) this.warm.add(compiler);
      return outcome;
    };
    const pkgConfig = async (args: string[]): Promise<string> =>
      (await run("pkg-config", args, { ...LIMITS, owner: this.owner })).stdout.trim();
    const watch = (given: string): void => {
      // Our own files and links go when the job is over.
      const path = given.startsWith(scratch) ? realPath(given) : given;
      if (!path.startsWith(scratch)) inputs.set(path, model.files.digest(path));
    };
    try {
      const folder = this.scratch.open(this.temporary);
      scratch = mkdtempSync(join(folder, "job"));
      const { text, caveat, ...read } = await translate(job, { scratch, cwd, zig, pkgConfig, watch });
      const headers = read.headers.map(realPath).filter((path) => !path.startsWith(scratch));
      if (text === undefined) return { headers, caveat, inputs };
      const path = join(folder, key, "c.h.zig");
      this.scratch.write(path, digest([text]), () => text);
      watch(path);
      return {
        source: new Source(text.replace(/\n$/, ""), model.sources.parser, path),
        headers,
        caveat,
        inputs,
      };
    } catch (error) {
      return {
        headers: [],
        caveat: `translate-c failed: ${describeError(error)}`,
        inputs,
        expires: Date.now() + RETRY_MS,
      };
    } finally {
      if (scratch) await rm(scratch, { recursive: true, force: true }).catch(console.error);
    }
  }
}

function isCurrent({ inputs, expires = Infinity }: Translation, { model }: Workspace): boolean {
  return Date.now() < expires && [...inputs].every(([path, known]) => model.files.digest(path) === known);
}
