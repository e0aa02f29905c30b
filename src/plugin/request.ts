import { basename } from "node:path";
import { refuseOversize } from "../analyzer/limits";
import { Refusal } from "../analyzer/refusal";
import type { Source } from "../analyzer/syntax/source";
import type { ImportOptions } from "../options/options";
import { notUtf8 } from "../workspace/files/text-file";
import { projectImportOptions } from "../workspace/project/options";
import type { Session } from "./session";
import { type Call, type Guard, Level, type Results, say } from "./wire/calls";
import { type Channel, type Editor, Outdated, type Reply } from "./wire/editor";
import { type BufferFacts, type Facts, isEditable, isZig, type View } from "./wire/facts";

/** Ends a request with a line for the user that is no warning. */
export class Notice extends Error {}

/** One thing that the shim asked: its facts, the buffers' texts as they were then, and the way back. */
export class Request implements Editor {
  /** The text of each named buffer that came with it, by path. Later edits do not reach these. */
  readonly texts = new Map<string, string>();
  private readonly text: string | undefined;
  private isBound = true;
  private readonly hasDrifted: boolean = false;

  constructor(
    readonly session: Session,
    private readonly channel: Channel,
    /** 0 once it is answered. Until then, its batches run only while the shim still waits. */
    private id: number,
    private readonly facts?: Facts,
  ) {
    for (const state of facts ? [...facts.unsaved, facts.buffer] : []) {
      const text = state.hasText ? session.mirrors.update(state) : undefined;
      this.hasDrifted ||= state.hasText && text === undefined;
      if (text !== undefined && state.path) this.texts.set(state.path, text);
      this.text = text;
    }
  }

  get hasBuffer(): boolean {
    return this.facts !== undefined;
  }

  get buffer(): BufferFacts {
    return this.known().buffer;
  }

  get view(): View {
    return this.known().view;
  }

  /** What to call the buffer in messages. */
  get label(): string {
    return basename(this.facts?.buffer.path ?? "") || "[No Name]";
  }

  /** Throws a `Refusal` past the limits. */
  source(): Source {
    refuseOversize(this.buffer.bytes);
    if (this.text === undefined) throw new Notice("this is not a Zig buffer");
    return this.session.workspaces.source(this.buffer.path, this.text);
  }

  /** The options to edit the buffer's imports by. Throws a `Refusal` rather than guess at wrong ones. */
  importOptions(): ImportOptions {
    const { path, encoding } = this.buffer;
    if (/^(utf-16|utf-32|ucs-)/.test(encoding)) throw notUtf8();
    const project = path ? projectImportOptions(path) : undefined;
    const problem = this.session.problems.find(({ path }) => /^imports\b/.test(path));
    if (problem && !project) throw new Refusal(`option ${problem.message}`);
    return project ?? this.session.options.imports;
  }

  requireZig(): void {
    if (!isZig(this.buffer)) throw new Notice("this is not a Zig buffer");
  }

  requireEditable(): void {
    this.requireZig();
    if (!isEditable(this.buffer)) throw new Notice("this buffer is ZON, special or not modifiable");
  }

  /** With a `reply`, a batch that runs also ends the request. */
  async run<const C extends Call[]>(
    calls: C,
    guard: Guard = [],
    reply?: Reply,
  ): Promise<Results<C> | undefined> {
    const results = await this.channel(this.isBound ? this.id : 0, { calls, guard, ...(reply && { reply }) });
    if (results && reply) this.id = 0;
    return (results ?? undefined) as Results<C> | undefined;
  }

  /** Does the work, and answers with its result or with why there is none. */
  async serve(work: () => unknown): Promise<void> {
    const { calls = [], ...reply } = await this.attempt(work);
    const { id } = this;
    this.id = 0;
    if (id > 0 || calls.length > 0) await this.channel(id, { calls, guard: [], reply });
  }

  /** For work that must be finished even if the shim stops waiting for it. */
  outlastWait(): void {
    this.isBound = false;
  }

  /** Answers now. The work may go on, and its batches then no longer depend on the shim waiting. */
  async answer(result?: unknown): Promise<void> {
    if (this.id > 0 && !(await this.run([], [], result === undefined ? {} : { result })))
      throw new Outdated();
  }

  private async attempt(work: () => unknown): Promise<Reply & { calls?: Call[] }> {
    if (this.hasDrifted) return { mustRepeat: true };
    try {
      const result = await work();
      return result === undefined ? {} : { result };
    } catch (error) {
      return error instanceof Outdated ? {} : { calls: [this.explain(error)] };
    }
  }

  private explain(error: unknown): Call {
    if (error instanceof Notice) return say(error.message, Level.Info);
    if (error instanceof Refusal) return say(error.at(this.label), Level.Warning);
    console.error("internal error:", error);
    const summary = String(error).split("\n")[0];
    return say(`internal error: ${summary} (see :checkhealth zigtidy)`, Level.Warning);
  }

  private known(): Facts {
    if (!this.facts) throw new Error("the request names no buffer");
    return this.facts;
  }
}
