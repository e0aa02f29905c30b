import { dirname, join, relative, sep } from "node:path";
import { decode, encode } from "../../analyzer/syntax/bytes";
import type { Source } from "../../analyzer/syntax/source";
import { readDependencies } from "../../analyzer/syntax/zon";
import { findUpwards, withSlashes } from "../files/disk";
import { memo } from "../memo";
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
  const [std, folder] = [above("std.zig"), workspace.projectOf(file)];
  const root = std ?? folder ?? above(".git") ?? dirname(file);
  const project = await readProjectFiles(workspace, root, file, performance.now() + limitMs);
  const build = folder === undefined ? undefined : workspace.project(folder);
  return workspace.query(() => new ImportScope(source, workspace, project, build, std));
}

/** What a file can import, and how it must spell each. Names hold a byte per character. */
export class ImportScope {
  readonly file: string;
  /** The build's modules, less the file's own. For a build script, the packages in its build.zig.zon. */
  readonly modules = ["std", "builtin"];
  /** The files that it imports by path or that import it, however indirectly. */
  readonly connected: Set<string>;
  /** Whether it is build.zig, or a file that only build.zig uses. */
  readonly isBuildScript: boolean;
  /** The modules that the build gives to the file's module, or that a connected file imports. */
  private readonly given = new Set(["std", "builtin", "root"]);
  private readonly ownRootsByName = new Map<string, string>();
  private readonly namesByRoot = new Map<string, string>();
  /** The root file of each of the project's modules, and of those that this file is part of. */
  private roots: string[] = [];
  private ownRoots: string[] = [];
  private readonly paths = new Map<string, string>();
  private readonly inOtherModule = new Map<string, boolean>();

  constructor(
    source: Source,
    readonly workspace: Workspace,
    readonly project: ProjectFiles,
    build?: Project,
    /** The folder of the copy of std that the file is part of, if it is. */
    readonly stdCopy?: string,
  ) {
    const file = source.path;
    this.file = file;
    this.connected = project.connectedTo(file);
    this.isBuildScript =
      !!build?.isScript(file) &&
      (file === join(build.folder, "build.zig") || reachingRoots(file, build).length === 0);
    if (build && this.isBuildScript) {
      this.addPackages(build);
    } else {
      for (const path of this.connected)
        for (const name of project.files.get(path)?.imports ?? []) this.given.add(encode(name));
      if (build) this.addModules(build, source);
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
    return this.ownRootsByName.get(module);
  }

  /** What to give `@import`. A module's root goes by the module's name, since a file can be in one module only. */
  spell(target: string): string {
    return this.namesByRoot.get(target) ?? this.pathTo(target);
  }

  pathTo(target: string): string {
    return memo(this.paths, target, () => encode(withSlashes(relative(dirname(this.file), target))));
  }

  /** False for a file of another module, or outside this one's folder: the compiler would reject it. */
  reaches(target: string): boolean {
    if (this.namesByRoot.has(target)) return this.isGiven(this.namesByRoot.get(target));
    if (this.isInOtherModule(target)) return false;
    if (this.connected.has(target) || this.isBuildScript) return true;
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
    return memo(this.inOtherModule, other, () => {
      const isIn = (root: string): boolean => this.workspace.graph.reaches(root, other);
      if (this.ownRoots.some(isIn)) return false;
      if (this.ownRoots.length > 0 && this.roots.some(isIn)) return true;
      return !this.connected.has(other) && this.project.buildOf(other) !== this.project.buildOf(this.file);
    });
  }

  /** A build script cannot import the modules that it makes, only its dependencies' scripts. */
  private addPackages({ folder }: Project): void {
    const manifest = this.workspace.open(join(folder, "build.zig.zon"));
    for (const name of manifest ? readDependencies(manifest.tokens).keys() : []) {
      this.modules.push(encode(name));
      this.given.add(encode(name));
    }
  }

  private addModules(build: Project, source: Source): void {
    const { file, workspace } = this;
    const { modules = [], imports, exports } = build.script ?? {};
    this.roots = [...build.roots.keys()];
    this.ownRoots = this.findOwnRoots(build, source);
    for (const name of workspace.moduleNames(file)) this.given.add(encode(name));

    for (const name of new Set([...(imports?.keys() ?? []), ...(exports?.keys() ?? [])])) {
      const root = workspace.locate(file, name) ?? build.rootFile(exports?.get(name)?.[0]?.target);
      // A module cannot import itself by name, unless the build hands it to itself.
      const importsItself = (): boolean =>
        modules.some(
          (module) => module.imports.some((one) => one.name === name) && build.sourceRoot(module) === root,
        );
      if (root !== undefined && (root === file || (this.ownRoots.includes(root) && !importsItself()))) {
        this.ownRootsByName.set(encode(name), root);
        continue;
      }
      this.modules.push(encode(name));
      // Of several names for one root, one that this file may use wins.
      const isBetter = root !== undefined && !this.isGiven(this.namesByRoot.get(root));
      if (isBetter && (this.isGiven(encode(name)) || this.isInOtherModule(root)))
        this.namesByRoot.set(root, encode(name));
    }
  }

  /** The roots that lead to the file. A new file counts as part of the module around it, unless it has a `main`. */
  private findOwnRoots(build: Project, source: Source): string[] {
    const leading = reachingRoots(this.file, build);
    if (leading.length > 0 || source.membersNamed("main").length > 0) return leading;
    const nearest = nearestRoots(this.roots, this.file);
    return nearest.length === 1 ? nearest : [];
  }
}
