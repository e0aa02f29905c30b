import type { Parser } from "web-tree-sitter";
import { hoverAt } from "../analyzer/hover/hover";
import { Refusal } from "../analyzer/refusal";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS, EDITOR_OPTIONS, type EditorOptions, type ImportOptions } from "../options/options";
import { type Problem, readOptions } from "../options/schema";
import { Prober } from "../workspace/compiler/prober";
import { Zig } from "../workspace/compiler/zig";
import { realPath } from "../workspace/files/disk";
import { loadParser } from "../workspace/files/grammar";
import { Sources } from "../workspace/files/sources";
import { notUtf8 } from "../workspace/files/text-file";
import { NameIndex } from "../workspace/names/name-index";
import { projectImportOptions } from "../workspace/project/options";
import { Workspace } from "../workspace/workspace";
import { type BufferState, Mirrors } from "./mirrors";

export interface Request {
  buffer?: BufferState;
  /** Other buffers whose text is not on disk. */
  unsaved?: BufferState[];
}

export interface BufferRequest extends Request {
  buffer: BufferState;
}

/** Rows count from 0, and columns in bytes. */
export interface PositionRequest extends BufferRequest {
  row: number;
  column: number;
}

const WARM_UP_DELAY_MS = 100;

/** What the host holds for one Neovim. */
export class Session {
  readonly mirrors = new Mirrors();
  readonly names = new NameIndex();
  readonly prober = new Prober();
  options: EditorOptions = DEFAULTS;
  problems: Problem[] = [];
  private readonly sources: Sources;
  private compiler: Zig | undefined;

  static async start(): Promise<Session> {
    const session = new Session(await loadParser());
    setTimeout(() => session.warmUp().catch(console.error), WARM_UP_DELAY_MS).unref();
    return session;
  }

  private constructor(readonly parser: Parser) {
    this.sources = new Sources(parser);
  }

  /** The grammar's code is compiled on first use, which would otherwise fall on the first hover. */
  private async warmUp(): Promise<void> {
    await this.zig.settled;
    const source = new Source('const a = @import("std").ArrayList(u8).empty;', this.parser);
    const position: [number, number] = [0, source.tokens.text.indexOf("empty")];
    hoverAt(source, position, new Workspace(this.sources, this.zig.environment), this.options.hover);
  }

  get zig(): Zig {
    if (this.compiler?.program !== this.options.zig) this.compiler = new Zig(this.options.zig);
    return this.compiler;
  }

  configure(given: unknown): void {
    this.problems = [];
    this.options = readOptions(EDITOR_OPTIONS, given, this.problems);
    // Asked again if it failed, and now, so that the first hover need not wait.
    if (this.zig.fault) this.compiler = new Zig(this.options.zig);
  }

  receive({ buffer, unsaved = [] }: Request): void {
    for (const state of buffer ? [buffer, ...unsaved] : unsaved) this.mirrors.update(state);
  }

  source({ id, path }: BufferState): Source {
    return this.sources.ofText(path && realPath(path), this.mirrors.text(id));
  }

  /** Takes the buffers' texts now, so that later edits cannot reach work that is under way. */
  workspace({ buffer, unsaved = [] }: BufferRequest): Workspace {
    const named = [...unsaved, buffer].filter(({ path }) => path);
    const texts = new Map(named.map(({ id, path }) => [realPath(path), this.mirrors.text(id)]));
    return new Workspace(this.sources, this.zig.environment, texts);
  }

  /** Does some work and, if it wanted std before `zig env` had answered, does it again once that has. */
  async withStd<T>(request: BufferRequest, work: (source: Source, workspace: Workspace) => T): Promise<T> {
    const [source, workspace] = [this.source(request.buffer), this.workspace(request)];
    const result = work(source, workspace);
    if (!workspace.missedStd) return result;
    await this.zig.soon;
    const { environment } = this.zig;
    return environment ? work(source, workspace.withZig(environment)) : result;
  }

  /** The options to edit a buffer's imports by. Throws a `Refusal` rather than guess at wrong ones. */
  importOptions({ path, encoding }: BufferState): ImportOptions {
    if (/^(utf-16|utf-32|ucs-)/.test(encoding)) throw notUtf8();
    const project = path ? projectImportOptions(path) : undefined;
    const problem = this.problems.find(({ path }) => /^imports\b/.test(path));
    if (problem && !project) throw new Refusal(`option ${problem.message}`);
    return project ?? this.options.imports;
  }
}
