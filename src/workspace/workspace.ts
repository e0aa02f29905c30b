import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import {
  type BuildScript,
  type ModuleTarget,
  readBuildScript,
  readDependencies,
} from "../analyzer/build/script";
import { isFilePath } from "../analyzer/imports/recognize";
import { unlessRefused } from "../analyzer/refusal";
import type { Importer } from "../analyzer/resolve/model";
import { decode } from "../analyzer/syntax/bytes";
import type { Source } from "../analyzer/syntax/source";
import type { ZigEnvironment } from "./compiler/zig";
import { findUpwards, realPath } from "./files/disk";
import type { Sources } from "./files/sources";

const MAX_DEPENDENCY_DEPTH = 8;
const scripts = new WeakMap<Source, BuildScript>();

/** The files as one request sees them: unsaved buffers before the disk, and each file read at most once. */
export class Workspace implements Importer {
  /** Whether something needed std while its place was not known. */
  missedStd = false;
  private readonly opened = new Map<string, Source | undefined>();
  private readonly located = new Map<string, string | undefined>();

  constructor(
    private readonly sources: Sources,
    readonly zig: ZigEnvironment | undefined,
    /** Text by real path. */
    readonly unsaved = new Map<string, string>(),
  ) {}

  withZig(zig: ZigEnvironment | undefined): Workspace {
    return new Workspace(this.sources, zig, this.unsaved);
  }

  load(from: Source, path: string): Source | undefined {
    const file = this.locate(from.path, decode(path));
    return file?.endsWith(".zig") ? this.open(file) : undefined;
  }

  open(path: string): Source | undefined {
    if (!this.opened.has(path)) this.opened.set(path, this.read(path));
    return this.opened.get(path);
  }

  /** The real path of what `@import(name)` means in a file. */
  locate(file: string, name: string): string | undefined {
    const key = `${dirname(file)}\0${name}`;
    if (!this.located.has(key)) {
      const found = name.includes("\0") ? undefined : this.search(file, name);
      this.located.set(key, found && realPath(found));
    }
    return this.located.get(key);
  }

  /** The folder of the nearest build.zig. */
  projectOf(file: string): string | undefined {
    const script = file ? findUpwards(dirname(file), "build.zig") : undefined;
    return script && dirname(script);
  }

  buildScript(project: string): BuildScript | undefined {
    const source = this.open(join(project, "build.zig"));
    if (source && !scripts.has(source)) scripts.set(source, readBuildScript(source));
    return source && scripts.get(source);
  }

  /** A short name for a file, as seen from another. */
  label(path: string, from: string): string {
    const bases = [this.zig && dirname(this.zig.stdFolder), this.projectOf(from), dirname(from)];
    const names = bases.flatMap((base) => (base ? [relative(base, path)] : []));
    return names.find((name) => !name.startsWith("..") && !isAbsolute(name)) ?? path;
  }

  private read(path: string): Source | undefined {
    const text = this.unsaved.get(path);
    return text === undefined
      ? this.sources.read(path)
      : unlessRefused(() => this.sources.ofText(path, text), undefined);
  }

  private search(file: string, name: string): string | undefined {
    if (name === "std") {
      this.missedStd ||= !this.zig;
      return this.zig && join(this.zig.stdFolder, "std.zig");
    }
    if (isFilePath(name)) return file ? resolve(dirname(file), name) : undefined;
    const project = name === "builtin" || name === "root" ? undefined : this.projectOf(file);
    if (!project) return undefined;
    if (file === join(project, "build.zig")) {
      const folder = this.dependencyFolder(project, name);
      return folder && join(folder, "build.zig");
    }
    const script = this.buildScript(project);
    if (!script?.imports.has(name)) return this.rootFile(project, script?.exports.get(name), 0);
    return this.rootFile(project, script.imports.get(name) ?? targetInModule(script, project, file, name), 0);
  }

  private rootFile(project: string, target: ModuleTarget | undefined, depth: number): string | undefined {
    if (!target || depth > MAX_DEPENDENCY_DEPTH) return undefined;
    if ("path" in target) return resolve(project, target.path);
    const folder = this.dependencyFolder(project, target.dependency);
    return folder && this.rootFile(folder, this.buildScript(folder)?.exports.get(target.module), depth + 1);
  }

  /** Zig 0.16 fetches into the project's zig-pkg, and earlier versions into the global cache. */
  private dependencyFolder(project: string, name: string): string | undefined {
    const manifest = this.open(join(project, "build.zig.zon"));
    const { path, hash } = (manifest && readDependencies(manifest.tokens).get(name)) ?? {};
    if (path !== undefined) return resolve(project, path);
    if (!hash) return undefined;
    const local = findUpwards(project, join("zig-pkg", hash));
    this.missedStd ||= !local && !this.zig;
    return local ?? (this.zig?.cacheFolder && join(this.zig.cacheFolder, "p", hash));
  }
}

/** For a name that means different things in different modules: what it means in the one that a file is in. */
function targetInModule(
  script: BuildScript,
  project: string,
  file: string,
  name: string,
): ModuleTarget | undefined {
  const roots = [...new Set(script.roots)].map((root) => resolve(project, root));
  const owners = roots.includes(file) ? [file] : nearestRoots(roots, file);
  const bound = script.bindings.filter(
    (one) => one.name === name && resolve(project, one.importer) === owners[0],
  );
  return owners.length === 1 && bound.length === 1 ? bound[0]?.target : undefined;
}

/** The modules that a file can be part of: those whose root is in the deepest folder above it. */
export function nearestRoots(roots: string[], file: string): string[] {
  const above = roots.filter((root) => file.startsWith(dirname(root) + sep));
  const depth = Math.max(...above.map((root) => dirname(root).length));
  return above.filter((root) => dirname(root).length === depth);
}
