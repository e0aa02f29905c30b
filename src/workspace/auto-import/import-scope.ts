import { dirname, join, relative, sep } from "node:path";
import { decode, encode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import { findUpwards } from "../files/disk";
import { nearestRoots, reachingRoots } from "../project/ownership";
import type { Project } from "../project/project";
import { ProjectFiles, readProjectFiles } from "../project/project-files";
import type { Workspace } from "../workspace";

/** Reads the project around a file, for at most `limitMs`. */
export async function importScopeOf(
  source: Source,
  workspace: Workspace,
  limitMs: number,
): Promise<ImportScope> {
  const file = source.path;
  if (!file) return new ImportScope(source, workspace, new ProjectFiles(new Map(), true));
  const above = (name: string): string | undefined => {
    const found = findUpwards(dirname(file), name);
    return found && dirname(found);
  };
  const std = above("std.zig");
  const root = std ?? workspace.projectOf(file) ?? above(".git") ?? dirname(file);
  const project = await readProjectFiles(workspace, root, file, performance.now() + limitMs);
  return workspace.query(() => new ImportScope(source, workspace, project, std));
}

/** What a file can import, and how it must spell each. Names hold a byte per character. */
export class ImportScope {
  /** The build's modules, less the file's own. */
  readonly modules = ["std", "builtin"];
  /** The files that imports by path tie to it. */
  readonly connected: Set<string>;
  private readonly file: string;
  /** The modules that its own is given by the build, or is seen to import. */
  private readonly given: Set<string>;
  private readonly ownByName = new Map<string, string>();
  private readonly namesByRoot = new Map<string, string>();
  /** The root file of each of the project's modules, and of those that this file is part of. */
  private readonly roots: string[];
  private readonly ownRoots: string[];

  constructor(
    readonly source: Source,
    readonly workspace: Workspace,
    readonly project: ProjectFiles,
    /** The copy of std that the file is part of. */
    readonly stdCopy?: string,
  ) {
    const file = source.path;
    const folder = workspace.projectOf(file);
    const build = folder === undefined ? undefined : workspace.project(folder);
    const { modules = [], imports, exports } = build?.script ?? {};
    this.file = file;
    this.connected = project.connectedTo(file);
    this.roots = [...(build?.roots.keys() ?? [])];
    this.ownRoots = build ? this.findOwnRoots(build) : [];
    const seen = [...this.connected].flatMap((path) => project.files.get(path)?.imports ?? []);
    const names = new Set(["std", "builtin", "root", ...workspace.moduleNames(file), ...seen]);
    this.given = new Set([...names].map(encode));

    for (const name of new Set([...(imports?.keys() ?? []), ...(exports?.keys() ?? [])])) {
      const root = workspace.locate(file, name) ?? build?.rootFile(exports?.get(name)?.[0]?.target);
      // A module cannot import itself by name, unless the build hands it to itself.
      const isHanded = modules.some(
        (module) => build?.sourceRoot(module) === root && module.imports.some((one) => one.name === name),
      );
      if (root !== undefined && (root === file || (this.ownRoots.includes(root) && !isHanded))) {
        this.ownByName.set(encode(name), root);
        continue;
      }
      this.modules.push(encode(name));
      const isBetter = root !== undefined && !this.isGiven(this.namesByRoot.get(root));
      if (isBetter && (this.isGiven(encode(name)) || this.isInOtherModule(root)))
        this.namesByRoot.set(root, encode(name));
    }
    if (stdCopy) this.namesByRoot.set(join(stdCopy, "std.zig"), "std");
  }

  /** Whether an `@import` in another file names a module. */
  isModule(from: string, path: string): boolean {
    return (
      !/\.z(ig|on)$/.test(path) ||
      (this.modules.includes(path) && this.workspace.isModule(from, decode(path)))
    );
  }

  isGiven(module: string | undefined): boolean {
    return module !== undefined && this.given.has(module);
  }

  /** The root file of a module, if it is the file's own. */
  ownRootNamed(module: string): string | undefined {
    return this.ownByName.get(module);
  }

  /** A module's root goes by the module's name, since a file can be in one module only. */
  spell(target: string): string {
    return this.namesByRoot.get(target) ?? this.pathTo(target);
  }

  pathTo(target: string): string {
    return encode(relative(dirname(this.file), target).split(sep).join("/"));
  }

  /** False for a file of another module, or outside this one's folder: the compiler would reject it. */
  reaches(target: string): boolean {
    if (this.namesByRoot.has(target)) return this.isGiven(this.namesByRoot.get(target));
    if (this.isInOtherModule(target)) return false;
    if (this.connected.has(target)) return true;
    // With no build to go by, a module is taken to end at the highest folder that its files are in.
    if (this.ownRoots.length === 0 && this.project.importersOf(this.file).length > 0)
      return [...this.connected].some((path) => target.startsWith(dirname(path) + sep));
    const [there, here] = [target, this.file].map((path) => nearestRoots(this.roots, path)[0]);
    return (
      there === here ||
      (there !== undefined && this.ownRoots.some((root) => dirname(root) === dirname(there)))
    );
  }

  /** Whether a file is known to be in another module, or in another project inside this one. */
  isInOtherModule(other: string): boolean {
    const isIn = (root: string): boolean => this.workspace.graph.reaches(root, other);
    if (this.ownRoots.some(isIn)) return false;
    if (this.ownRoots.length > 0 && this.roots.some(isIn)) return true;
    return !this.connected.has(other) && this.project.buildOf(other) !== this.project.buildOf(this.file);
  }

  /** The roots that lead to the file. A new file is taken for a part of the module around it, unless it is a program. */
  private findOwnRoots(build: Project): string[] {
    const leading = reachingRoots(this.file, build);
    if (leading.length > 0 || this.source.membersNamed("main").length > 0) return leading;
    const nearest = nearestRoots(this.roots, this.file);
    return nearest.length === 1 ? nearest : [];
  }
}
