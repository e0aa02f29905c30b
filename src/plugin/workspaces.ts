import type { Parser } from "web-tree-sitter";
import { hoverAt } from "../analyzer/hover/hover";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS, type EditorOptions } from "../options/options";
import { Zig } from "../workspace/compiler/zig";
import { realPath } from "../workspace/files/disk";
import { Sources } from "../workspace/files/sources";
import { Workspace } from "../workspace/workspace";
import type { Request } from "./request";

const WARM_UP_DELAY_MS = 100;

/** Gives each request its view of the files, with the user's compiler behind it. */
export class Workspaces {
  private readonly sources: Sources;
  private compiler: Zig | undefined;

  constructor(private readonly parser: Parser) {
    this.sources = new Sources(parser);
  }

  get zig(): Zig {
    this.compiler ??= new Zig(DEFAULTS.zig);
    return this.compiler;
  }

  configure({ zig }: EditorOptions): void {
    if (!this.compiler) setTimeout(() => this.warmUp().catch(console.error), WARM_UP_DELAY_MS).unref();
    // Asked again if it failed, and now, so that the first hover need not wait.
    if (this.compiler?.program !== zig || this.compiler.fault) this.compiler = new Zig(zig);
  }

  source(path: string, text: string): Source {
    return this.sources.ofText(path && realPath(path), text);
  }

  /** With as much of the compiler as is known now. */
  open({ texts }: Request): Workspace {
    const unsaved = new Map([...texts].map(([path, text]) => [realPath(path), text]));
    return new Workspace(this.sources, this.zig.environment, unsaved);
  }

  /** Once `zig env` has answered, unless it is slow. */
  async openWithStd(request: Request): Promise<Workspace> {
    await this.zig.soon;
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
  private async warmUp(): Promise<void> {
    await this.zig.settled;
    const source = new Source('const a = @import("std").ArrayList(u8).empty;', this.parser);
    const position: [number, number] = [0, source.tokens.text.indexOf("empty")];
    hoverAt(source, position, new Workspace(this.sources, this.zig.environment), DEFAULTS.hover);
  }
}
