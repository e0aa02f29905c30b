import { join } from "node:path";
import type { Parser } from "web-tree-sitter";
import { hoverAt } from "../analyzer/hover/hover";
import { LARGE_FILE_BYTES } from "../analyzer/limits";
import { Source } from "../analyzer/syntax/source";
import { DEFAULTS, type EditorOptions } from "../options/options";
import { Compilers } from "../workspace/compiler/compilers";
import { Prober } from "../workspace/compiler/prober";
import type { Zig } from "../workspace/compiler/zig";
import { realPath, statFile } from "../workspace/files/disk";
import { ownPath } from "../workspace/files/links";
import { ProjectModel } from "../workspace/model";
import { buildThread } from "../workspace/project/build-thread";
import { Translator } from "../workspace/translate-c/translator";
import { Workspace } from "../workspace/workspace";
import type { Request } from "./request";

const WARM_UP_DELAY_MS = 100;

/** Gives each request its view of the files, with the user's compiler behind it. */
export class Workspaces {
  readonly prober = new Prober();
  private readonly translator = new Translator();
  private readonly model: ProjectModel;
  private compilers = new Compilers(DEFAULTS.zig);
  /** A request keeps its compiler, and so asks one that fails only once. */
  private readonly chosen = new WeakMap<Request, Zig>();
  private isWarm = false;

  constructor(private readonly parser: Parser) {
    this.model = new ProjectModel(parser, { readBuild: buildThread(join(__dirname, "build-worker.js")) });
  }

  /** Each project's compiler is asked afresh. */
  configure({ zig }: EditorOptions): void {
    this.compilers = new Compilers(zig);
  }

  /** Takes in Neovim's process, and its temporary folder, which is removed even if the host is killed. */
  settleIn(editor: { owner: number; temporary: string }): void {
    for (const runner of [this.prober, this.translator]) Object.assign(runner, editor);
  }

  /** Asks for a file's compiler now, so that the first hover need not wait. */
  prepare(path: string, retries = true): Zig {
    const zig = this.compilers.of(path && ownPath(path), retries);
    if (!this.isWarm) setTimeout(() => this.warmUp(zig, path).catch(console.error), WARM_UP_DELAY_MS).unref();
    this.isWarm = true;
    return zig;
  }

  /** One that has failed is not asked again at every key of Insert mode. */
  zigFor(request: Request): Zig {
    const zig =
      this.chosen.get(request) ?? this.prepare(request.buffer.path, !/^[iR]/.test(request.view.mode));
    this.chosen.set(request, zig);
    return zig;
  }

  allZigs(): Zig[] {
    return this.compilers.all();
  }

  source(path: string, text: string): Source {
    return this.model.sources.ofText(path && ownPath(path), text);
  }

  /** With as much of the compiler as is known now. Only one that is `forHover` starts `zig` for more. */
  open(request: Request, forHover = false): Workspace {
    const unsaved = new Map([...request.texts].map(([path, text]) => [realPath(path), text]));
    const zig = this.zigFor(request);
    const { path } = request.buffer;
    const translator = request.session.options.hover.layout ? this.translator : undefined;
    const tools = forHover ? { zig, translator, origin: path && ownPath(path) } : undefined;
    return new Workspace(this.model, zig.environment, unsaved, tools);
  }

  /** However slow `zig env` is. For a command that does not block, and would take a name of std for unknown. */
  waitForStd(request: Request): Promise<void> {
    return this.zigFor(request).settled;
  }

  /** Once `zig env` has answered, unless it is slow. */
  async openWithStd(request: Request): Promise<Workspace> {
    await this.zigFor(request).soon;
    return this.open(request);
  }

  /** Does some work and, if it wanted std before `zig env` had answered, does it again once that has. */
  async withStd<T>(
    request: Request,
    work: (source: Source, workspace: Workspace) => T,
    forHover = false,
  ): Promise<T> {
    const [source, workspace] = [request.source(), this.open(request, forHover)];
    const result = await workspace.query(() => work(source, workspace));
    if (!workspace.missedStd) return result;
    const zig = this.zigFor(request);
    await zig.soon;
    const fuller = workspace.withZig(zig.environment);
    return fuller.zig ? fuller.query(() => work(source, fuller)) : result;
  }

  /** Does what would fall on the first hover: compiling the grammar's code, and reading the file's build. */
  private async warmUp(zig: Zig, path: string): Promise<void> {
    await zig.settled;
    const source = new Source('const a = @import("std").ArrayList(u8).empty;', this.parser);
    const position: [number, number] = [0, source.tokens.text.indexOf("empty")];
    const workspace = new Workspace(this.model, zig.environment);
    hoverAt(source, position, workspace, DEFAULTS.hover);
    // This scans the whole file, which a large one is spared until a hover needs it.
    if (path && (statFile(path)?.size ?? 0) <= LARGE_FILE_BYTES)
      await workspace.query(() => workspace.moduleOf(ownPath(path)));
  }
}
