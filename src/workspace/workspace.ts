import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { BuildArguments, Place } from "../analyzer/build/model";
import { unlessRefused } from "../analyzer/refusal";
import type { Importer } from "../analyzer/resolve/model";
import { decode } from "../analyzer/syntax/bytes";
import { isFilePath } from "../analyzer/syntax/import-path";
import type { Source } from "../analyzer/syntax/source";
import type { ZigEnvironment } from "./compiler/zig";
import { findUpwards, realPath } from "./files/disk";
import type { Sources } from "./files/sources";
import { moduleFile, moduleNames, namesModule } from "./project/modules";
import { modulesAbove, reaches } from "./project/ownership";
import { Project } from "./project/package";
import { linksLibc, type ModuleFacts, moduleFacts } from "./project/programs";

/** The files as one request sees them: unsaved buffers before the disk, and each file read at most once. */
export class Workspace implements Importer {
  /** Whether something needed std while its place was not known. */
  missedStd = false;
  /** The text of the modules that are not on disk, by the paths that `locate` gave them. */
  readonly generated = new Map<string, string>();
  private readonly origins = new Map<string, Place[]>();
  private readonly opened = new Map<string, Source | undefined>();
  private readonly located = new Map<string, string | undefined>();
  private readonly projects = new Map<string, Project>();
  private readonly homes = new Map<string, Project | undefined>();

  constructor(
    private readonly sources: Sources,
    readonly zig: ZigEnvironment | undefined,
    /** Text by real path. */
    readonly unsaved = new Map<string, string>(),
  ) {}

  /** The target that `builtin` describes. */
  get target(): string | undefined {
    return this.zig?.target;
  }

  withZig(zig: ZigEnvironment | undefined): Workspace {
    return new Workspace(this.sources, zig, this.unsaved);
  }

  /** `builtin` and `root` are those of the program that `origin` is in, even in std. */
  load(from: Source, path: string, origin = from): Source | undefined {
    const file = this.locate(path === "builtin" || path === "root" ? origin.path : from.path, decode(path));
    return file && isFilePath(file) ? this.open(file) : undefined;
  }

  open(path: string): Source | undefined {
    if (!this.opened.has(path)) {
      const text = this.generated.get(path) ?? this.unsavedText(path);
      const read = () => (text === undefined ? this.sources.read(path) : this.sources.ofText(path, text));
      this.opened.set(path, unlessRefused(read, undefined));
    }
    return this.opened.get(path);
  }

  /** By any of a file's names. */
  unsavedText(path: string): string | undefined {
    return this.unsaved.size === 0 ? undefined : (this.unsaved.get(path) ?? this.unsaved.get(realPath(path)));
  }

  /** The path of what `@import(name)` means in a file. As for the compiler, links are not resolved. */
  locate(file: string, name: string): string | undefined {
    const key = `${file}\0${name}`;
    if (!this.located.has(key))
      this.located.set(key, name.includes("\0") ? undefined : this.search(file, name));
    return this.located.get(key);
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
    return moduleFacts(file, this.homeOf(file), this);
  }

  /** The modules that the build lets a file import. */
  moduleNames(file: string): string[] {
    const project = this.homeOf(file);
    return project ? moduleNames(file, project) : [];
  }

  /** The folder of the nearest build.zig. */
  projectOf(file: string): string | undefined {
    const script = file ? findUpwards(dirname(file), "build.zig") : undefined;
    return script && dirname(script);
  }

  /** A dependency is read with the options of the first user that reaches it. */
  project(folder: string, user?: { project: Project; given: BuildArguments }): Project {
    const project = this.projects.get(folder) ?? new Project(folder, this, user);
    this.projects.set(folder, project);
    return project;
  }

  /** Adds a module that is not on disk, with the place that each of its lines comes from. */
  generate(path: string, text: string, places: Place[]): void {
    this.generated.set(path, text);
    this.origins.set(path, places);
  }

  /** The place on disk that a line stands for. `builtin` has none. */
  writtenAt(place: Place): Place | undefined {
    return this.generated.has(place.path) ? this.origins.get(place.path)?.[place.row] : place;
  }

  /** A short name for a file, as seen from another. */
  label(path: string, from: string): string {
    if (this.generated.has(path)) return path.endsWith("builtin.zig") ? "builtin" : "build options";
    const bases = [this.zig && dirname(this.zig.stdFolder), this.projectOf(from), dirname(from)];
    const names = bases.flatMap((base) => (base ? [relative(base, path)] : []));
    return names.find((name) => !name.startsWith("..") && !isAbsolute(name)) ?? path;
  }

  private search(file: string, name: string): string | undefined {
    if (name === "std" || name === "builtin") {
      this.missedStd ||= !this.zig;
      return (
        this.zig && (name === "std" ? join(this.zig.stdFolder, "std.zig") : this.builtin(this.zig, file))
      );
    }
    if (!file) return undefined;
    if (name === "root") return this.isInStd(file) ? undefined : this.moduleOf(file).program;
    if (!this.isModule(file, name)) return resolve(dirname(file), name);
    const project = this.homeOf(file);
    return project && moduleFile(file, name, project);
  }

  private builtin({ builtin, stdFolder }: ZigEnvironment, file: string): string | undefined {
    if (builtin === undefined) return undefined;
    const project = this.homeOf(file);
    const libc = !!project && linksLibc(file, project);
    const path = join(stdFolder, "std.zig", libc ? "libc" : "", "builtin.zig");
    this.generate(path, libc ? builtin.replace(/(const link_libc\b.*= )false/, "$1true") : builtin, []);
    return path;
  }

  /** The nearest project, unless none of its modules can hold the file and one of an outer project does. */
  private homeOf(file: string): Project | undefined {
    if (this.homes.has(file)) return this.homes.get(file);
    const above: Project[] = [];
    let folder = this.isInStd(file) ? undefined : this.projectOf(file);
    for (; folder !== undefined; folder = dirname(folder) === folder ? undefined : this.projectOf(folder))
      above.push(this.project(folder));

    const [nearest, ...outer] = above;
    const holds = (project: Project): boolean =>
      modulesAbove(file, project).some((module) => reaches(project.sourceRoot(module) ?? "", file, this));
    const isStray = nearest && outer.length > 0 && modulesAbove(file, nearest).length === 0;
    const home = (isStray && outer.find(holds)) || nearest;
    this.homes.set(file, home);
    return home;
  }

  private isInStd(file: string): boolean {
    return !!this.zig && file.startsWith(this.zig.stdFolder + sep);
  }
}
