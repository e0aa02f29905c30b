import { dirname, join, resolve } from "node:path";
import {
  type Binding,
  type BuildArguments,
  type BuildScript,
  type DependencyCall,
  type External,
  likeliest,
  type Module,
} from "../../analyzer/build/model";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { isFilePath } from "../../analyzer/syntax/import-path";
import { quote } from "../../analyzer/syntax/literals";
import type { Source } from "../../analyzer/syntax/source";
import { readDependencies } from "../../analyzer/syntax/zon";
import { findUpwards, realPath } from "../files/disk";
import { ownPath } from "../files/links";
import type { Workspace } from "../workspace";
import { OptionsModules } from "./options-modules";
import { type Read, readScript } from "./scripts";

const MAX_DEPENDENCY_DEPTH = 8;
/** An import of another file, or the end of a name that is put together. */
const NAMES_ELSEWHERE = /@import\("[^"]*\.zig"|["}]\.z(ig|on)"/;

/** A folder with a build.zig, as one request sees it. */
export class Project {
  readonly options: OptionsModules;
  private read: Read | undefined;
  private readonly roots = new Map<Module, string | undefined>();

  constructor(
    readonly folder: string,
    readonly workspace: Workspace,
    /** For a dependency, who asked for it and with which options. */
    private readonly user?: { project: Project; given: BuildArguments },
  ) {
    this.options = user?.project.options ?? new OptionsModules(folder, workspace);
  }

  get script(): BuildScript | undefined {
    const source = this.read ? undefined : this.workspace.open(join(this.folder, "build.zig"));
    if (source) this.read = readScript(source, this.user?.given ?? {}, (from, name) => this.load(from, name));
    return this.read?.script;
  }

  /** False if the script plainly has no module of a name, which is much quicker to tell than to read it. */
  mayName(name: string): boolean {
    const text = this.workspace.open(join(this.folder, "build.zig"))?.tokens.text ?? "";
    return text.includes(quote(encode(name))) || NAMES_ELSEWHERE.test(text);
  }

  /** Whether a file is build.zig, or one that it uses. */
  isScript(file: string): boolean {
    if (file === join(this.folder, "build.zig")) return true;
    return !!this.script && !!this.read?.inputs.some(({ path }) => path === file);
  }

  /** The root file of a module of this project, or of one that it takes from a dependency. */
  rootFile(target: Binding["target"]): string | undefined {
    const found = target && this.follow(target);
    if (!found) return undefined;
    const { project, module } = found;
    return module.root?.kind === "options" ? this.options.fileOf(module.root) : project.sourceRoot(module);
  }

  /** The same for a module of this project, unless the build generates it. */
  sourceRoot(module: Module): string | undefined {
    const { root } = module;
    if (root?.kind === "path" && !this.roots.has(module)) {
      const folder = root.path.includes("\0") ? undefined : this.through(root.via)?.folder;
      this.roots.set(module, folder && ownPath(resolve(folder, root.path)));
    }
    return this.roots.get(module);
  }

  /** The module that a target stands for, in the project that makes it. */
  follow(target: Module | External, depth = 0): { project: Project; module: Module } | undefined {
    if (target.kind === "module") return { project: this, module: target };
    const project = depth < MAX_DEPENDENCY_DEPTH ? this.through(target.via) : undefined;
    const { programs = [], exports } = project?.script ?? {};
    const [found, ...others] = target.isArtifact
      ? programs
          .filter(({ name, form }) => name === target.name && form === "static")
          .map(({ module }) => module)
      : likeliest(exports?.get(target.name) ?? []);
    return found && others.length === 0 ? project?.follow(found, depth + 1) : undefined;
  }

  /** Zig 0.16 fetches into the project's zig-pkg, and earlier versions into the global cache. */
  dependencyFolder(name: string): string | undefined {
    const { workspace, folder } = this;
    const manifest = workspace.open(join(folder, "build.zig.zon"));
    const { path, hash } = (manifest && readDependencies(manifest.tokens).get(name)) ?? {};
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

  /** In a build script, a module's name is that of a dependency's script. */
  private load(from: string, bytes: string): Source | undefined {
    const name = decode(bytes);
    if (isFilePath(name)) return this.workspace.open(resolve(dirname(from), name));
    const home = this.workspace.projectOf(from) ?? this.folder;
    const folder = (home === this.folder ? this : new Project(home, this.workspace)).dependencyFolder(name);
    return folder === undefined ? undefined : this.workspace.open(join(folder, "build.zig"));
  }
}
