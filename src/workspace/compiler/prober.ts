import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Hover } from "../../analyzer/hover/hover";
import { annotate, type Layout, readLayout, summarize } from "../../analyzer/layout/figures";
import { hasLayout, makeProbe, type Probe } from "../../analyzer/layout/probe";
import { Unstatable } from "../../analyzer/layout/restate";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { identifier, quote } from "../../analyzer/syntax/literals";
import type { Source } from "../../analyzer/syntax/source";
import { describeError } from "../files/disk";
import type { Workspace } from "../workspace";
import { type Graph, traceImports } from "./import-graph";
import { layOut, standIn } from "./overlay";
import { run } from "./run";
import { LIMITS, type Zig } from "./zig";

const CACHED_ANSWERS = 200;

/** A hover with what the compiler adds to its code, and its line of figures or of why there are none. */
export interface Completed {
  hover: Hover;
  figures?: string;
}

/** Asks the user's compiler for layouts, one at a time. */
export class Prober {
  /** Why the last probe gave no figures. */
  lastReason: string | undefined;
  /** Where its folders go. Neovim's own is removed even if the host is killed. */
  temporary = tmpdir();
  private readonly answers = new Map<string, Layout | string>();
  private current = new AbortController();
  private queue: Promise<unknown> = Promise.resolve();
  private folder: string | undefined;

  constructor() {
    process.on(
      "exit",
      () => this.folder && rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 }),
    );
  }

  /** Stops the probe under way, if any. */
  cancel(): void {
    this.current.abort();
  }

  /** Nothing if the compiler has nothing to add, or if a later call or `cancel` overtook this one. */
  async complete(
    hover: Hover,
    workspace: Workspace,
    zig: Pick<Zig, "program" | "folder">,
  ): Promise<Completed | undefined> {
    if (!hover.declaration || !hasLayout(hover)) return undefined;
    try {
      const probe = makeProbe(hover.node, hover.declaration);
      const measuring = this.measure(zig.program, probe, workspace);
      const { signal } = this.current;
      const layout = await measuring;
      if (signal.aborted) return undefined;
      if (!layout) return { hover, figures: `no figures: ${this.lastReason}` };
      const code = probe.field === undefined ? annotate(hover.code, layout) : hover.code;
      return { hover: { ...hover, code }, figures: summarize(layout, probe.field) };
    } catch (error) {
      if (!(error instanceof Unstatable)) throw error;
      return { hover, figures: `no figures: ${error.message}` };
    }
  }

  async measure(zig: string, probe: Probe, workspace: Workspace): Promise<Layout | undefined> {
    this.cancel();
    this.current = new AbortController();
    const { signal } = this.current;
    const asking = this.queue.then(() => this.ask(zig, probe, workspace, signal)).catch(describeError);
    this.queue = asking;
    const answer = await asking;
    if (typeof answer !== "string") return answer;
    if (!signal.aborted) this.lastReason = answer;
    return undefined;
  }

  private async ask(
    zig: string,
    { source, text }: Probe,
    workspace: Workspace,
    signal: AbortSignal,
  ): Promise<Layout | string> {
    const path = source.path || resolve("/unnamed.zig");
    const texts = new Map([...workspace.unsaved, [path, text]]);
    let graph = await traceImports([path], texts, workspace, signal);
    // Types can depend on the program's root, through `std_options` or `@import("root")`.
    const program = programOf(source, workspace);
    const root =
      program && (graph.importsRoot || program.membersNamed("std_options").length > 0) ? program : undefined;
    if (root && root.path !== source.path)
      graph = await traceImports([path, root.path], texts, workspace, signal);

    const key = createHash("sha256")
      .update([zig, ...graph.stamps].join("\0"))
      .digest("hex");
    const answer = this.answers.get(key) ?? (await this.compile(zig, graph, rootText(path, root), signal));
    if (this.answers.size >= CACHED_ANSWERS) this.answers.clear();
    this.answers.set(key, answer);
    return answer;
  }

  /** Throws if the compiler did not get to answer, so that this is not remembered. */
  private async compile(
    zig: string,
    graph: Graph,
    root: string,
    signal: AbortSignal,
  ): Promise<Layout | string> {
    const folder = mkdtempSync(join(this.temporary, "zigtidy-"));
    this.folder = folder;
    try {
      const modules = await layOut(graph, folder, root, signal);
      const args = [
        "build-obj",
        "-fno-emit-bin",
        "--color",
        "off",
        "--cache-dir",
        join(folder, "cache"),
        ...modules,
      ];
      const { stderr, fault } = await run(zig, args, { ...LIMITS, signal });
      if (fault) throw new Error(fault);
      const answer = readLayout(encode(stderr));
      return typeof answer === "string" ? decode(answer).replace(/^.*zigtidy-\w+[/\\]m\d+/, "") : answer;
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
      this.folder = undefined;
    }
  }
}

/** The file with `main` that a source is compiled under, where that is plain. */
function programOf(source: Source, workspace: Workspace): Source | undefined {
  const hasMain = (file: Source | undefined): boolean => !!file?.membersNamed("main")[0]?.isPub;
  if (hasMain(source)) return source;
  const project = workspace.projectOf(source.path);
  if (project === undefined) return undefined;
  const roots = new Set(workspace.buildScript(project)?.roots);
  const programs = [...roots].map((root) => workspace.open(resolve(project, root))).filter(hasMain);
  return programs.length === 1 ? programs[0] : undefined;
}

/** A root that reaches the probe, and has the program's declarations but for `main`, which would be compiled. */
function rootText(probed: string, program: Source | undefined): string {
  const reach = (path: string): string => `@import(${quote(encode(standIn(path)))})`;
  const names =
    program?.members().flatMap(({ isPub, name }) => (isPub && name ? [program.tokens.name(name)] : [])) ?? [];
  const forwards = names
    .filter((name) => name !== "main")
    .map(
      (name) => `pub const ${identifier(name)} = ${reach(program?.path || probed)}.${identifier(name)};\n`,
    );
  return `comptime { _ = ${reach(probed)}; }\n${forwards.join("")}`;
}
