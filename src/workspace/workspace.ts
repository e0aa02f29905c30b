import type { Stats } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { BuildArguments, Place } from "../analyzer/build/model";
import { unlessRefused } from "../analyzer/refusal";
import type { Importer } from "../analyzer/resolve/model";
import { decode } from "../analyzer/syntax/bytes";
import { isFilePath } from "../analyzer/syntax/import-path";
import type { Source } from "../analyzer/syntax/source";
import type { ZigEnvironment } from "./compiler/zig";
import { realPath, statFile } from "./files/disk";
import { digestOf, type IndexedFile, type SummarizedFile } from "./files/file-index";
import { ownPath } from "./files/links";
import { memo } from "./memo";
import type { ProjectModel } from "./model";
import { findHome } from "./project/home";
import { ImportGraph } from "./project/import-graph";
import { moduleFile, moduleNames, namesModule } from "./project/modules";
import { type ModuleFacts, moduleFacts } from "./project/programs";
import { Project } from "./project/project";
import { Queries } from "./queries";
import { Toolchain, type Tools } from "./toolchain";

/** The model as one request sees it: unsaved buffers before the disk, and each file looked at once. */
export class Workspace implements Importer {
  /** Whether something needed std while its place was not known. */
  missedStd = false;
  /** The text of the modules that are not on disk, by the paths that `locate` gave them. */
  readonly generated = new Map<string, string>();
  readonly queries = new Queries();
  readonly toolchain: Toolchain;
  readonly graph = new ImportGraph(this);
  private readonly origins = new Map<string, Place[]>();
  private readonly opened = new Map<string, Source | undefined>();
  private readonly located = new Map<string, string | undefined>();
  private readonly projects = new Map<string, Project>();
  private readonly homes = new Map<string, Project | undefined>();
  private readonly facts = new Map<string, ModuleFacts>();
  private readonly files = new Map<string, IndexedFile | undefined>();
  private readonly projectFolders = new Map<string, string | undefined>();
  private readonly ownFolders = new Map<string, string>();
  private unsavedInodes: Set<string> | undefined;

  constructor(
    readonly model: ProjectModel,
    readonly zig: ZigEnvironment | undefined,
    /** Text by real path. */
    readonly unsaved = new Map<string, string>(),
    tools?: Tools,
  ) {
    this.toolchain = new Toolchain(this, tools);
  }

  /** The target that a file's `builtin` describes. */
  targetOf(origin: Source): string | undefined {
    return this.toolchain.builtinOf(origin.path)?.target;
  }

  withZig(zig: ZigEnvironment | undefined): Workspace {
    return new Workspace(this.model, zig, this.unsaved, this.toolchain.tools);
  }

  /** `builtin` and `root` are those of the program that `origin` is in, even in std. */
  load(from: Source, path: string, origin = from): Source | undefined {
    const file = this.locate(path === "builtin" || path === "root" ? origin.path : from.path, decode(path));
    return file && isFilePath(file) ? this.open(file) : undefined;
  }

  embedded(from: Source, bytes: string): { path: string; size: number } | undefined {
    const name = decode(bytes);
    const path = this.namesModule(from.path, name)
      ? this.locate(from.path, name)
      : resolve(dirname(from.path), name);
    const stats = from.path && path ? statFile(path) : undefined;
    return path && stats ? { path, size: stats.size } : undefined;
  }

  loadC(from: Source, header: string): Source | undefined {
    return this.toolchain.resultOf(this.toolchain.taskForImport(from.path, header))?.source;
  }

  /** Runs code that asks this workspace, so that reading a build or a large project holds up no other request. */
  query<T>(work: () => T): Promise<T> {
    return this.queries.run(work);
  }

  open(path: string): Source | undefined {
    const { toolchain } = this;
    if (toolchain.isTranslation(path)) return toolchain.resultOf(toolchain.taskAt(path))?.source;
    return memo(this.opened, path, () => {
      const [{ sources }, text] = [this.model, this.textInMemory(path)];
      return text === undefined
        ? sources.read(path)
        : unlessRefused(() => sources.ofText(path, text), undefined);
    });
  }

  /** What a file imports. Nothing if there is no such file. */
  indexed(path: string): IndexedFile | undefined {
    return memo(this.files, path, () => {
      const stats = statFile(path);
      const text = this.textInMemory(path, stats);
      return stats || text !== undefined ? this.model.files.imports(path, stats, text) : undefined;
    });
  }

  /** The same with what it exports. A missing file counts as empty. */
  summarized(path: string): SummarizedFile {
    const stats = statFile(path);
    const file = this.model.files.summary(path, stats, this.textInMemory(path, stats));
    if (stats) this.files.set(path, file);
    return file;
  }

  /** The text of a module that is generated, or of an unsaved buffer. */
  textInMemory(path: string, stats?: Stats): string | undefined {
    return this.generated.get(path) ?? this.unsavedText(path, stats);
  }

  /** By any of a file's names. Its inode rules out most files, much quicker than resolving their links. */
  unsavedText(path: string, stats = statFile(path)): string | undefined {
    const inode = (of: Stats | undefined): string => `${of?.dev}:${of?.ino}`;
    this.unsavedInodes ??= new Set([...this.unsaved.keys()].map((one) => inode(statFile(one))));
    const mayBeLinked = stats && this.unsavedInodes.has(inode(stats));
    return this.unsaved.get(path) ?? (mayBeLinked ? this.unsaved.get(realPath(path)) : undefined);
  }

  /** As `ownPath`, for the many paths that share a folder. */
  ownPath(path: string): string {
    return join(
      memo(this.ownFolders, dirname(path), () => dirname(ownPath(path))),
      basename(path),
    );
  }

  /** The path of what `@import(name)` means in a file. As for the compiler, links are not resolved. */
  locate(file: string, name: string): string | undefined {
    return memo(this.located, `${file}\0${name}`, () =>
      name.includes("\0") ? undefined : this.search(file, name),
    );
  }

  /** Whether `@import(name)` in a file means a module, and not a file beside it. */
  isModule(file: string, name: string): boolean {
    if (!isFilePath(name)) return !name.startsWith("./") && !name.startsWith("../");
    return this.namesModule(file, name);
  }

  /** Whether the build gives a file a module of some name. */
  namesModule(file: string, name: string): boolean {
    const project = name.startsWith(".") ? undefined : this.homeOf(file);
    return !!project && namesModule(file, name, resolve(dirname(file), name), project);
  }

  moduleOf(file: string): ModuleFacts {
    return memo(this.facts, file, () => moduleFacts(file, this.homeOf(file), this));
  }

  /** The modules that the build lets a file import. */
  moduleNames(file: string): string[] {
    const project = this.homeOf(file);
    return project ? moduleNames(file, project) : [];
  }

  /** The folder of the nearest build.zig. */
  projectOf(file: string): string | undefined {
    const folder = dirname(file);
    if (!file || folder === file) return undefined;
    const hasScript = () =>
      statFile(join(folder, "build.zig")) || this.unsaved.has(join(folder, "build.zig"));
    return memo(this.projectFolders, folder, () => (hasScript() ? folder : this.projectOf(folder)));
  }

  /** A dependency is read with the options of the first user that reaches it. */
  project(folder: string, user?: { project: Project; given: BuildArguments }): Project {
    return memo(this.projects, folder, () => new Project(folder, this, user));
  }

  /** The project whose build makes a file's module. */
  homeOf(file: string): Project | undefined {
    return memo(this.homes, file, () => (this.isInStd(file) ? undefined : findHome(file, this)));
  }

  /**
   * Adds a module that is not on disk, with the place that each of its lines comes from. Its path is under the
   * file that it is made from, so that nothing on disk can have that name.
   */
  generate(maker: string, name: string, text: string, places: Place[]): string {
    const path = join(maker, digestOf(text), name);
    this.generated.set(path, text);
    this.origins.set(path, places);
    return path;
  }

  /** The place on disk that a line stands for. `builtin` has none. */
  writtenAt(place: Place): Place | undefined {
    return this.generated.has(place.path) ? this.origins.get(place.path)?.[place.row] : place;
  }

  /** A short name for a file, as seen from another. */
  label(path: string, from: string): string {
    if (this.generated.has(path)) return path.endsWith("builtin.zig") ? "builtin" : "build options";
    if (this.toolchain.translationAt(path)) return "translated C";
    const bases = [this.zig && dirname(this.zig.stdFolder), this.projectOf(from), dirname(from)];
    const names = bases.flatMap((base) => (base ? [relative(base, path)] : []));
    return names.find((name) => !name.startsWith("..") && !isAbsolute(name)) ?? path;
  }

  private search(file: string, name: string): string | undefined {
    if (name === "std" || name === "builtin") {
      this.missedStd ||= !this.zig;
      return (
        this.zig &&
        (name === "std" ? join(this.zig.stdFolder, "std.zig") : this.toolchain.builtinOf(file)?.path)
      );
    }
    if (!file) return undefined;
    if (name === "root") return this.isInStd(file) ? undefined : this.moduleOf(file).program;
    if (!this.isModule(file, name)) return resolve(dirname(file), name);
    const project = this.homeOf(file);
    return project && moduleFile(file, name, project);
  }

  private isInStd(file: string): boolean {
    return !!this.zig && file.startsWith(this.zig.stdFolder + sep);
  }
}
