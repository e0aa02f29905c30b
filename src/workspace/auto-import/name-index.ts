import { basename, dirname, resolve } from "node:path";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { fileStamp, statFile } from "../files/disk";
import { yieldToEventLoop } from "../yield";
import { listProject } from "./listing";
import { type IndexedFile, ProjectNames, stepsBetween } from "./project-names";
import { readSummary } from "./read-summary";
import { StdNames } from "./std-names";

const MAX_PROJECT_FILES = 5000;

/** The names that files export, kept until the files change. */
export class NameIndex {
  private readonly summaries = new Map<string, { stamp: string; file: IndexedFile }>();
  private readonly standard = new Map<string, StdNames>();
  private readonly snapshots: Map<string, ProjectNames> | undefined;

  /** With `readsOnce`, a project stays as it was first seen. */
  constructor({ readsOnce = false } = {}) {
    this.snapshots = readsOnce ? new Map() : undefined;
  }

  /** The .zig files under `root`, those nearest to `near` first, as far as the limits and the deadline allow. */
  async project(
    root: string,
    near: string,
    unsaved: Map<string, string>,
    deadline: number,
  ): Promise<ProjectNames> {
    const snapshot = this.snapshots?.get(root);
    if (snapshot) return snapshot;
    const listing = await listProject(root, deadline);
    const paths = [...new Set([near, ...listing.paths])]
      .map((path) => ({ path, steps: stepsBetween(near, path) }))
      .sort((a, b) => a.steps - b.steps);
    const files = new Map<string, IndexedFile>();
    for (const { path } of paths.slice(0, MAX_PROJECT_FILES)) {
      if (performance.now() > deadline) break;
      files.set(path, this.fileAt(path, unsaved.get(path)));
      await yieldToEventLoop();
    }
    const project = new ProjectNames(files, listing.isWhole && files.size === paths.length);
    if (project.isWhole) this.snapshots?.set(root, project);
    return project;
  }

  /** Worked out once, in the background. */
  std(folder: string): StdNames {
    const names = this.standard.get(folder) ?? new StdNames(folder);
    this.standard.set(folder, names);
    return names;
  }

  private fileAt(path: string, unsaved: string | undefined): IndexedFile {
    if (unsaved !== undefined) return indexFile(path, unsaved);
    const stats = statFile(path);
    const stamp = stats ? fileStamp(stats) : "";
    const cached = this.summaries.get(path);
    const file = cached?.stamp === stamp ? cached.file : indexFile(path);
    if (this.summaries.size > 2 * MAX_PROJECT_FILES) this.summaries.clear();
    this.summaries.set(path, { stamp, file });
    return file;
  }
}

function indexFile(path: string, unsaved?: string): IndexedFile {
  const summary = readSummary(path, unsaved);
  const links = summary.imports.filter((one) => one.endsWith(".zig"));
  return {
    ...summary,
    stem: encode(basename(path, ".zig")),
    links: links.map((one) => resolve(dirname(path), decode(one))),
  };
}
