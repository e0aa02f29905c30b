import { basename, dirname, join, resolve } from "node:path";
import {
  AS_DEPENDENCY,
  type Binding,
  type BuildArguments,
  type BuildScript,
  type DependencyCall,
  type External,
  type FileRoot,
  likeliest,
  type Module,
  type Program,
} from "../../analyzer/build/model";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { quote } from "../../analyzer/syntax/literals";
import { type Dependency, readDependencies } from "../../analyzer/syntax/zon";
import { findUpwards, realPath } from "../files/disk";
import { memo } from "../memo";
import type { Workspace } from "../workspace";
import type { Build } from "./builds";
import { OptionsModules } from "./options-modules";

const MAX_DEPENDENCY_DEPTH = 8;
/** An import of another file, or the end of a name that is put together. */
const NAMES_ELSEWHERE = /@import\("[^"]*\.zig"|["}]\.z(ig|on)"/;

/** A folder with a build.zig, as one request sees it. */
export class Project {
  readonly options: OptionsModules;
  /** For a dependency, the options that its user passes. */
  readonly given: BuildArguments;
  private read: { build: Build | undefined } | undefined;
  private byRoot: Map<string, Module[]> | undefined;
  private dependencies: Map<string, Dependency> | undefined;
  private readonly dependencyFolders = new Map<string, string | undefined>();

  constructor(
    readonly folder: string,
    readonly workspace: Workspace,
    user?: { project: Project; given: BuildArguments },
  ) {
    this.options = user?.project.options ?? new OptionsModules(folder, workspace);
    this.given = user ? { ...user.given, [AS_DEPENDENCY]: "true" } : {};
  }

  get build(): Build | undefined {
    this.read ??= { build: this.workspace.model.builds.of(this) };
    return this.read.build;
  }

  get script(): BuildScript | undefined {
    return this.build?.script;
  }

  /** The modules that this build makes, by their root files. Some of those may be a dependency's. */
  get roots(): Map<string, Module[]> {
    if (!this.byRoot) {
      const byRoot = new Map<string, Module[]>();
      for (const module of this.script?.modules ?? []) {
        const root = this.sourceRoot(module);
        if (root) memo(byRoot, root, () => []).push(module);
      }
      this.byRoot = byRoot;
    }
    return this.byRoot;
  }

  /** False if the script plainly has no module of a name, which is much quicker to tell than to read it. */
  mayName(name: string): boolean {
    const text = this.workspace.open(join(this.folder, "build.zig"))?.tokens.text ?? "";
    return text.includes(quote(encode(name))) || NAMES_ELSEWHERE.test(text);
  }

  /** Whether a file is build.zig, or one that it uses. */
  isScript(file: string): boolean {
    if (file === join(this.folder, "build.zig")) return true;
    return !!this.build?.inputs.some(({ path }) => path === file);
  }

  /** The root file of a module of this project, or of one that it takes from a dependency. */
  rootFile(target: Binding["target"]): string | undefined {
    const found = target && this.follow(target);
    if (!found) return undefined;
    const { project, module } = found;
    const { root } = module;
    if (root?.kind === "options") return this.options.fileOf(root);
    if (root?.kind === "written") {
      const places = root.text.split("\n").map(() => root.place);
      return this.workspace.generate(
        join(project.folder, "build.zig"),
        basename(root.name),
        root.text,
        places,
      );
    }
    if (root?.kind !== "translation") return project.sourceRoot(module);
    return this.workspace.toolchain.register(root, project);
  }

  /** The same for a module of this project, unless the build generates it. */
  sourceRoot({ root }: Module): string | undefined {
    return root?.kind === "path" ? this.pathOf(root) : undefined;
  }

  /** What a `b.path` of this build, or a dependency's, stands for. */
  pathOf({ via, path }: FileRoot): string | undefined {
    const folder = path.includes("\0") ? undefined : this.through(via)?.folder;
    return folder && this.workspace.ownPath(resolve(folder, path));
  }

  /** The module that a target stands for, in the project that makes it. */
  follow(target: Module | External, depth = 0): { project: Project; module: Module } | undefined {
    if (target.kind === "module") return { project: this, module: target };
    if (depth >= MAX_DEPENDENCY_DEPTH) return undefined;
    const project = this.through(target.via);
    const library = target.isArtifact ? this.artifact(target)?.program : undefined;
    const [found, ...others] = target.isArtifact
      ? [library?.form === "static" ? library.module : undefined]
      : likeliest(project?.script?.exports.get(target.name) ?? []);
    return found && others.length === 0 ? project?.follow(found, depth + 1) : undefined;
  }

  /** The library that a dependency offers under a name, if there is just one. */
  artifact({ via, name }: External): { project: Project; program: Program } | undefined {
    const project = this.through(via);
    const libraries = (project?.script?.programs ?? []).filter(
      (program) => program.name === name && (program.form === "static" || program.form === "dynamic"),
    );
    const statics = libraries.filter(({ form }) => form === "static");
    const [program, ...others] = statics.length > 0 ? statics : libraries;
    return project && program && others.length === 0 ? { project, program } : undefined;
  }

  dependencyFolder(name: string): string | undefined {
    return memo(this.dependencyFolders, name, () => this.findDependency(name));
  }

  /** The file that an `@import` in a build script means. There a module's name is that of a dependency's script. */
  locateInScript(from: string, bytes: string): string | undefined {
    const name = decode(bytes);
    if (isFilePath(name)) return resolve(dirname(from), name);
    const home = this.workspace.projectOf(from) ?? this.folder;
    const folder = (home === this.folder ? this : new Project(home, this.workspace)).dependencyFolder(name);
    return folder && join(folder, "build.zig");
  }

  /** The folders of the dependencies that build.zig.zon gives by a path. */
  localDependencies(): (string | undefined)[] {
    return [...this.manifest()].flatMap(([name, { path }]) =>
      path === undefined ? [] : this.dependencyFolder(name),
    );
  }

  private manifest(): Map<string, Dependency> {
    const source = this.workspace.open(join(this.folder, "build.zig.zon"));
    this.dependencies ??= source ? readDependencies(source.tokens) : new Map();
    return this.dependencies;
  }

  /** Zig 0.16 fetches into the project's zig-pkg, and earlier versions into the global cache. */
  private findDependency(name: string): string | undefined {
    const { workspace, folder } = this;
    const { path, hash } = this.manifest().get(name) ?? {};
    if (path !== undefined) return realPath(resolve(folder, path));
    if (!hash) return undefined;
    const local = findUpwards(folder, join("zig-pkg", hash));
    workspace.missedStd ||= !local && !workspace.zig;
    const found = local ?? (workspace.zig?.cacheFolder && join(workspace.zig.cacheFolder, "p", hash));
    return found && realPath(found);
  }

  private through([first, ...rest]: DependencyCall[]): Project | undefined {
    if (!first) return this;
    const folder = this.dependencyFolder(first.name);
    if (!folder) return undefined;
    return this.workspace.project(folder, { project: this, given: first.given }).through(rest);
  }
}
