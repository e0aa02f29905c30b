import { join } from "node:path";
import type { BuildArguments, BuildScript, Module } from "../../analyzer/build/model";
import { readBuildScript } from "../../analyzer/build/script";
import type { ZigEnvironment } from "../compiler/zig";
import { Lru } from "../files/lru";
import type { Project } from "./project";

/** A build script, with what it was read from. Plain data, so that it can pass between threads. */
export interface Build {
  script: BuildScript;
  /** Of build.zig. */
  digest: string | undefined;
  /** Each `@import` that was followed, and the file that it led to, if any. */
  inputs: { from: string; name: string; path?: string; digest?: string }[];
  /** Filled as they are asked for: each module with all that it imports, however indirectly. */
  closures: Map<Module, Set<Module>>;
}

export interface BuildJob {
  folder: string;
  given: BuildArguments;
  zig: ZigEnvironment | undefined;
  unsaved: Map<string, string>;
}

export type BuildReader = (job: BuildJob) => Promise<Build | undefined>;

const KEPT_BUILDS = 100;
/** In all of them together. */
const KEPT_MODULES = 50_000;
export const HOST = {
  os: { darwin: "macos", win32: "windows" }[String(process.platform)] ?? process.platform,
  arch: { x64: "x86_64", arm64: "aarch64" }[String(process.arch)] ?? "",
};

/** The build scripts that have been read. One is read again only if a file that went into it has changed. */
export class Builds {
  private readonly kept = new Lru<Build>(KEPT_BUILDS, KEPT_MODULES);
  private readonly underWay = new Map<string, Promise<unknown>>();
  /** A request takes what was read for it, even if the files have changed again. */
  private readonly delivered = new WeakMap<Project, Build | undefined>();

  constructor(private readonly readElsewhere?: BuildReader) {}

  of(project: Project): Build | undefined {
    const { folder, given, workspace } = project;
    if (!workspace.indexed(join(folder, "build.zig"))) return undefined;
    const key = `${folder}\0${workspace.zig?.target}\0${JSON.stringify(given)}`;
    const last = this.kept.get(key);
    if (last && isCurrent(last, project)) return last;
    if (this.delivered.has(project)) return this.delivered.get(project);

    const keep = (build: Build | undefined) =>
      build && this.kept.set(key, build, build.script.modules.length);
    if (!this.readElsewhere || !workspace.queries.isRunning) return keep(readBuild(project, given));
    const reading =
      this.underWay.get(key) ??
      this.readElsewhere({ folder, given, zig: workspace.zig, unsaved: workspace.unsaved })
        .then((build) => this.delivered.set(project, keep(build)))
        .finally(() => this.underWay.delete(key));
    this.underWay.set(key, reading);
    return workspace.queries.suspendUntil(reading);
  }
}

export function readBuild(project: Project, given: BuildArguments): Build | undefined {
  const { folder, workspace } = project;
  // Each digest is taken first, so that a file that changes meanwhile is read again.
  const digest = digestAt(join(folder, "build.zig"), project);
  const source = workspace.open(join(folder, "build.zig"));
  if (!source) return undefined;
  const inputs = new Map<string, Build["inputs"][number]>();
  const script = readBuildScript(source, {
    host: { ...HOST, abi: workspace.zig?.target?.split("-")[2] },
    given,
    load({ path: from }, name) {
      const key = `${from}\0${name}`;
      const path = inputs.get(key)?.path ?? project.locateInScript(from, name);
      inputs.set(key, { from, name, path, digest: digestAt(path, project) });
      return path === undefined ? undefined : workspace.open(path);
    },
  });
  return { script, digest, inputs: [...inputs.values()], closures: new Map() };
}

function isCurrent({ digest, inputs }: Build, project: Project): boolean {
  return (
    digestAt(join(project.folder, "build.zig"), project) === digest &&
    inputs.every(
      ({ from, name, path, digest }) =>
        project.locateInScript(from, name) === path && digestAt(path, project) === digest,
    )
  );
}

function digestAt(path: string | undefined, { workspace }: Project): string | undefined {
  return path === undefined ? undefined : workspace.indexed(path)?.digest;
}
