import { once } from "node:events";
import { resolve } from "node:path";
import type { Hover } from "../../analyzer/hover/hover";
import { addAnswer } from "../../analyzer/probe/additions";
import type { Answer } from "../../analyzer/probe/answer";
import { nameAt } from "../../analyzer/probe/names";
import { type Probe, probesFor } from "../../analyzer/probe/probe";
import { type Question, questionAbout } from "../../analyzer/probe/question";
import { spellType } from "../../analyzer/probe/spelling";
import { Unstatable } from "../../analyzer/probe/unstatable";
import {
  isAboutSomethingElse,
  isEnough,
  missingModule,
  needsTestBuild,
  shortReason,
  verdictOn,
} from "../../analyzer/probe/verdict";
import { startRun } from "../../analyzer/resolve/run";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { DEFAULTS } from "../../options/options";
import { describeError, isWithin } from "../files/disk";
import { Lru } from "../files/lru";
import type { Task } from "../queries";
import { Queue } from "../queue";
import type { Workspace } from "../workspace";
import { blameC, supplyC } from "./c-modules";
import { Compilations, OverLimit } from "./compile";
import type { Graph } from "./modules";
import { digest, type Plan } from "./overlay";
import { filesNamed, planFor } from "./plan";
import { LIMITS, type Zig } from "./zig";

/** A hover with what the compiler adds to its code, and its line of figures or of why there are none. */
export interface Completed {
  hover: Hover;
  figures?: string;
}

interface Job {
  question: Question;
  workspace: Workspace;
  zig: Pick<Zig, "program" | "folder">;
  signal: AbortSignal;
  /** Is told what takes long. */
  onWait?: (description: string) => void;
}

interface Reply {
  answer: Answer;
  graph: Graph;
  assumed: string[];
}

const KEPT_ANSWERS = 200;
/** A translation that takes less than this is not worth a word. */
const QUIET_MS = 500;

/** Asks the user's compiler about hovers, one at a time. */
export class Prober {
  /** In full, why the last hover without figures had none. */
  lastReason: string | undefined;
  /** Where its folder goes. Neovim's own is removed even if the host is killed. */
  temporary: string | undefined;
  /** The process that no compiler may outlive. */
  owner: number | undefined;
  /** How often `cancel` has been called. */
  cancellations = 0;
  private readonly compilations = new Compilations();
  private readonly answers = new Lru<Answer | OverLimit>(KEPT_ANSWERS);
  private current = new AbortController();
  private readonly queue = new Queue();

  constructor(private readonly limits = LIMITS) {
    process.on("exit", this.close);
  }

  /** Nothing if the compiler has nothing to add, or if a later call or `cancel` overtook this one. */
  async complete(
    hover: Hover,
    workspace: Workspace,
    zig: Job["zig"],
    options = DEFAULTS.hover,
    onWait?: Job["onWait"],
  ): Promise<Completed | undefined> {
    const question = questionAbout(hover);
    if (!question) return undefined;
    this.current.abort();
    this.current = new AbortController();
    const { signal } = this.current;
    const reply = await this.queue
      .add(() => this.inquire({ question, workspace, zig, signal, onWait }))
      .catch(describeError);
    if (signal.aborted) return undefined;
    if (typeof reply === "string") {
      this.lastReason = reply;
      return { hover, figures: decode(shortReason(question, encode(reply))) };
    }

    const { answer, graph, assumed } = reply;
    if (isAboutSomethingElse(question, answer)) return undefined;
    const [fault] = isEnough(question, answer) ? [] : answer.faults;
    const { path, row = 0, column = 0 } = fault?.place ?? {};
    if (fault)
      this.lastReason = decode(`${path ? `${path}:${row + 1}:${column + 1}: ` : ""}error: ${fault.message}`);

    const { source } = hover.node;
    const named = (dotted: string) => filesNamed(dotted, graph, source, workspace);
    const code = await workspace.query(() => {
      const frame = startRun(source, workspace, hover.node);
      const spell = (type: string): string => spellType(type, (dotted) => nameAt(dotted, named, frame));
      return addAnswer(hover.code, question, answer, { spell, maxMembers: options.max_members });
    });
    const verdict = verdictOn(question, answer, assumed.map(encode));
    return { hover: { ...hover, code }, figures: verdict && decode(verdict) };
  }

  /** Stops the probe under way, if any. */
  cancel(): void {
    this.cancellations++;
    this.current.abort();
  }

  /** Also removes its folder. */
  readonly close = (): void => {
    process.off("exit", this.close);
    this.cancel();
    this.compilations.scratch.remove();
  };

  /** The first way of asking that gives enough, or else the one that gives most. */
  private async inquire(job: Job): Promise<Reply> {
    let best: Reply | undefined;
    let refusal: Unstatable | undefined;
    for (const probe of probesFor(job.question)) {
      if (probe instanceof Unstatable) {
        refusal ??= probe;
        continue;
      }
      let reply = await this.ask(probe, job.question.isInTest, job);
      if (needsTestBuild(job.question, reply.answer)) reply = await this.ask(probe, true, job);
      if (isEnough(job.question, reply.answer)) return reply;
      if (!best || (reply.answer.type && !best.answer.type)) best = reply;
    }
    if (best) return best;
    throw new Error(decode(refusal?.message ?? ""));
  }

  /** Asks again for as long as the compiler turns out to need C that can be translated. */
  private async ask(probe: Probe, isTest: boolean, job: Job): Promise<Reply> {
    const { question, workspace, signal } = job;
    const plan = await planFor(probe, isTest, workspace, signal);
    const { caveats } = workspace.toolchain;
    for (;;) {
      const answer = await this.compile(plan, job);
      const isWhole = isEnough(question, answer) && (!question.wantsValue || answer.value !== undefined);
      const missing = isWhole
        ? []
        : answer.faults.flatMap(({ message }) => missingModule(decode(message)) ?? []);
      if (await supplyC(plan.graph, missing, workspace, (task) => waitFor(task, job))) continue;
      return {
        answer: blameC(answer, plan.graph, [...caveats]),
        graph: plan.graph,
        assumed: [...plan.assumed, ...caveats],
      };
    }
  }

  private async compile(plan: Plan, { question, workspace, zig, signal }: Job): Promise<Answer> {
    const { graph } = plan;
    const inputs = graph.modules.flatMap(({ root, files, dependencies, flags }) => [
      root,
      ...flags,
      ...[...dependencies].flatMap(([name, module]) => [name, module.root]),
      ...[...files].flatMap(([path, { stamp }]) => [path, stamp]),
    ]);
    const { program } = zig;
    const folder = outsideStd(zig.folder, workspace.zig?.stdFolder);
    const key = digest([
      program,
      folder,
      workspace.zig?.version ?? "",
      `${plan.isTest}`,
      plan.root,
      ...plan.flags,
      plan.appendix,
      ...inputs,
    ]);

    let answer = this.answers.get(key);
    if (!answer) {
      const needsOwnCache = workspace.zig?.cachesModulesGlobally ?? false;
      const how = {
        ...this.limits,
        program,
        folder,
        needsOwnCache,
        temporary: this.temporary,
        owner: this.owner,
        signal,
      };
      answer = await this.compilations
        .compile(plan, how, (given) => isEnough(question, given))
        .catch((error): OverLimit => {
          if (error instanceof OverLimit) return error;
          throw error;
        });
      this.answers.set(key, answer);
    }
    if (answer instanceof OverLimit) throw answer;
    return answer;
  }
}

/** The task goes on after the hover is given up. */
async function waitFor({ done, description }: Task<unknown>, { signal, onWait }: Job): Promise<void> {
  signal.throwIfAborted();
  const timer = setTimeout(() => onWait?.(description), QUIET_MS);
  await Promise.race([done, once(signal, "abort")]);
  clearTimeout(timer);
  signal.throwIfAborted();
}

/** Run from inside its own std, the compiler takes std's imports to be outside their module. */
function outsideStd(folder: string, std: string | undefined): string {
  return std && isWithin(folder, std) ? resolve(std, "../..") : folder;
}
