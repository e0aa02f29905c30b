import { dirname, join, sep } from "node:path";
import type { SummarizedFile } from "../files/file-index";
import { walk } from "../files/walk";
import { memo } from "../memo";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";

const MAX_FILES = 5000;
const MAX_FOLDERS = 5000;

/** The .zig files under `root` that are not ignored, nearest to `near` first, within the limits and the deadline. */
export async function readProjectFiles(
  workspace: Workspace,
  root: string,
  near: string,
  deadline: number,
): Promise<ProjectFiles> {
  const { snapshots } = workspace.model;
  const snapshot = snapshots?.get(root);
  if (snapshot) return snapshot;

  const listed = new Set([near]);
  let [folders, isWhole] = [0, true];
  for (const { entries } of walk(root, { ignores: true })) {
    isWhole = folders++ < MAX_FOLDERS && performance.now() <= deadline;
    if (!isWhole) break;
    for (const { path, entry } of entries) if (!entry.isDirectory()) listed.add(path);
    await yieldToEventLoop();
  }
  const paths = [...listed]
    .map((path) => ({ path, steps: stepsBetween(near, path) }))
    .sort((a, b) => a.steps - b.steps);
  const files = new Map<string, SummarizedFile>();
  for (const { path } of paths.slice(0, MAX_FILES)) {
    if (performance.now() > deadline) break;
    files.set(path, workspace.summarized(path));
    await yieldToEventLoop();
  }
  const project = new ProjectFiles(files, isWhole && files.size === paths.length);
  if (project.isWhole) snapshots?.set(root, project);
  return project;
}

/** A project's files at one moment, and what imports each. */
export class ProjectFiles {
  private importers: Map<string, string[]> | undefined;

  constructor(
    readonly files: Map<string, SummarizedFile>,
    /** False if the search was cut short. */
    readonly isWhole: boolean,
  ) {}

  /** The files that import one by its path. */
  importersOf(file: string): string[] {
    if (!this.importers) {
      this.importers = new Map();
      for (const [path, { links }] of this.files)
        for (const link of links) memo(this.importers, link, () => []).push(path);
    }
    return this.importers.get(file) ?? [];
  }

  /** The files that imports by path tie to this one, either way. It needs no build.zig to tell modules apart. */
  connectedTo(file: string): Set<string> {
    const found = new Set([file]);
    for (const path of found) {
      const links = this.files.get(path)?.links;
      for (const other of links ? [...links, ...this.importersOf(path)] : []) found.add(other);
    }
    return found;
  }

  /** The nearest of its build.zig files above a file. */
  buildOf(file: string): string | undefined {
    for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder))
      if (this.files.has(join(folder, "build.zig"))) return folder;
    return undefined;
  }
}

/** How many folders there are to leave and enter on the way from one file to another. */
export function stepsBetween(from: string, to: string): number {
  const [a, b] = [from.split(sep), to.split(sep)];
  let shared = 0;
  while (shared < a.length - 1 && shared < b.length - 1 && a[shared] === b[shared]) shared++;
  return a.length + b.length - 2 * shared - 2;
}
