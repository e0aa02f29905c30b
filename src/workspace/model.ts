import type { Parser } from "web-tree-sitter";
import { StdNames } from "./auto-import/std-names";
import { FileIndex } from "./files/file-index";
import { Lru } from "./files/lru";
import { Sources } from "./files/sources";
import { type BuildReader, Builds } from "./project/builds";
import type { ProjectFiles } from "./project/project-files";

const KEPT_STDS = 4;

/**
 * What is known of the user's projects for as long as the process runs. Each part is bounded, and is checked
 * against the disk when it is used. A request sees it through a `Workspace`.
 */
export class ProjectModel {
  readonly sources: Sources;
  readonly files: FileIndex;
  readonly builds: Builds;
  /** By folder, in a model that is frozen. */
  readonly snapshots: Map<string, ProjectFiles> | undefined;
  private readonly stds = new Lru<StdNames>(KEPT_STDS);

  /** If `isFrozen`, a project's files stay as they were first seen. `readBuild` reads on another thread. */
  constructor(parser: Parser, { isFrozen, readBuild }: { isFrozen?: true; readBuild?: BuildReader } = {}) {
    this.sources = new Sources(parser);
    this.files = new FileIndex(isFrozen);
    this.builds = new Builds(readBuild);
    this.snapshots = isFrozen && new Map();
  }

  /** Worked out once, in the background. */
  stdNames(folder: string): StdNames {
    return this.stds.get(folder) ?? this.stds.set(folder, new StdNames(folder, this.files));
  }
}
