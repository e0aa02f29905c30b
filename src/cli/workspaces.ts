import type { Parser } from "web-tree-sitter";
import type { Source } from "../analyzer/syntax/source";
import { DEFAULTS } from "../options/options";
import { Compilers } from "../workspace/compiler/compilers";
import { realPath } from "../workspace/files/disk";
import { ownPath } from "../workspace/files/links";
import { ProjectModel } from "../workspace/model";
import { Workspace } from "../workspace/workspace";

/** Gives each file of a run the view of its project that it would have in the editor. */
export class Workspaces {
  private readonly model: ProjectModel;
  private readonly compilers = new Compilers(DEFAULTS.zig);

  constructor(parser: Parser) {
    // Frozen, since what this run writes must not count as the project's convention.
    this.model = new ProjectModel(parser, { isFrozen: true });
  }

  /** `zig` is started only `withStd`. */
  async open(path: string, text: string, withStd: boolean): Promise<[Source, Workspace]> {
    const source = this.model.sources.ofText(ownPath(path), text);
    const zig = withStd ? this.compilers.of(source.path, false) : undefined;
    await zig?.settled;
    return [source, new Workspace(this.model, zig?.environment, new Map([[realPath(source.path), text]]))];
  }
}
