import type { Parser } from "web-tree-sitter";
import { hoverAt } from "../analyzer/hover/hover";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS, type EditorOptions } from "../options/options";
import { Compilers } from "../workspace/compiler/compilers";
import type { Zig } from "../workspace/compiler/zig";
import { realPath } from "../workspace/files/disk";
import { ownPath } from "../workspace/files/links";
import { Sources } from "../workspace/files/sources";
import { Workspace } from "../workspace/workspace";
import type { Request } from "./request";

const WARM_UP_DELAY_MS = 100;

/** Gives each request its view of the files, with the user's compiler behind it. */
export class Workspaces {
  private readonly sources: Sources;
  private compilers = new Compilers(DEFAULTS.zig);
  /** A request keeps its compiler, and so asks one that fails only once. */
  private readonly chosen = new WeakMap<Request, Zig>();
  private isWarm = false;

  constructor(private readonly parser: Parser) {
    this.sources = new Sources(parser);
  }

  /** Each project's compiler is asked afresh. */
  configure({ zig }: EditorOptions): void {
    this.compilers = new Compilers(zig);
  }

  /** Asks for a file's compiler now, so that the first hover need not wait. */
  prepare(path: string): Zig {
    const zig = this.compilers.of(path && ownPath(path));
    if (!this.isWarm) setTimeout(() => this.warmUp(zig).catch(console.error), WARM_UP_DELAY_MS).unref();
    this.isWarm = true;
    return zig;
  }

  zigFor(request: Request): Zig {
    const zig = this.chosen.get(request) ?? this.prepare(request.buffer.path);
    this.chosen.set(request, zig);
    return zig;
  }

  allZigs(): Zig[] {
    return this.compilers.all();
  }

  source(path: string, text: string): Source {
    return this.sources.ofText(path && ownPath(path), text);
  }

  /** With as much of the compiler as is known now. */
  open(request: Request): Workspace {
    const unsaved = new Map([...request.texts].map(([path, text]) => [realPath(path), text]));
    return new Workspace(this.sources, this.zigFor(request).environment, unsaved);
  }

  /** Once `zig env` has answered, unless it is slow. */
  async openWithStd(request: Request): Promise<Workspace> {
    await this.zigFor(request).soon;
    return this.open(request);
  }

  /** Does some work and, if it wanted std before `zig env` had answered, does it again once that has. */
  async withStd<T>(request: Request, work: (source: Source, workspace: Workspace) => T): Promise<T> {
    const [source, workspace] = [request.source(), this.open(request)];
    const result = work(source, workspace);
    if (!workspace.missedStd) return result;
    const fuller = await this.openWithStd(request);
    return fuller.zig ? work(source, fuller) : result;
  }

  /** The grammar's code is compiled on first use, which would otherwise fall on the first hover. */
  private async warmUp(zig: Zig): Promise<void> {
    await zig.settled;
    const source = new Source('const a = @import("std").ArrayList(u8).empty;', this.parser);
    const position: [number, number] = [0, source.tokens.text.indexOf("empty")];
    hoverAt(source, position, new Workspace(this.sources, zig.environment), DEFAULTS.hover);
  }
}
