import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Export, Route, Summary } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import { Lru } from "../files/lru";
import { memo } from "../memo";
import { stepsBetween } from "../project/project-files";
import { yieldToEventLoop } from "../yield";
import { stemOf } from "./definitions";
import { type Files, keyOf } from "./evidence";
import type { ImportScope } from "./import-scope";
import { NameList } from "./name-list";
import { packagesOf } from "./proposals";
import type { Candidate } from "./rank";

/** Where a route ends, as far as the files' summaries tell. */
interface Destination {
  /** The same for all routes to one declaration. */
  definition?: string;
  flaw?: "broken" | "circular";
  file?: string;
  /** Of a file or a container. */
  exports?: Map<string, Export>;
}

/** Rough weights. They only choose which names are worth ranking. */
const MODULE = 1000;
const IMPORTED = 100;
const PER_CONTAINER = 0.25;
const PER_STEP = 0.4;
/** Ends a circle of re-exports. */
const MAX_HOPS = 16;
const KEPT_RANKINGS = 2000;

/** The names that a file could import from its project and its packages. It answers without parsing, to keep up with typing. */
export class NameTable {
  readonly names = new NameList();
  /** Kept for completion, since most names that match at one key still do at the next. */
  readonly rankings = new Lru<Candidate[]>(KEPT_RANKINGS);
  private readonly paths = new Map<string, string[]>();
  private readonly destinations = new Map<string, Destination>();
  private readonly exportsByName = new Map<Export[], Map<string, Export>>();
  /** Of the files outside the project. */
  private readonly summaries = new Map<string, Summary>();

  /** One that has only the names of the modules. */
  constructor(readonly scope: ImportScope) {
    for (const name of scope.modules) this.add(name, MODULE);
  }

  static async of(scope: ImportScope): Promise<NameTable> {
    const table = new NameTable(scope);
    await table.fill();
    return table;
  }

  /** Whether nothing that it was made from differs in a newer look at the same file's project. */
  holdsFor({ project, modules, workspace }: ImportScope): boolean {
    const { files } = this.scope.project;
    return (
      isDeepStrictEqual(modules, this.scope.modules) &&
      files.size === project.files.size &&
      [...files].every(([path, file]) => project.files.get(path) === file) &&
      [...this.summaries].every(
        ([path, file]) => this.scope.workspace.generated.has(path) || workspace.summarized(path) === file,
      )
    );
  }

  /** The project's files that import or export a name, or are named so. */
  filesWith(name: string): Files {
    const files: Files = new Map();
    for (const path of this.paths.get(name) ?? []) {
      const file = this.scope.project.files.get(path);
      if (file) files.set(path, file);
    }
    return files;
  }

  /** As `findTarget`, but it sees only through plain re-exports. Run it in a query. */
  follow(route: Route): Destination {
    return memo(this.destinations, keyOf(route), () => this.followFrom(this.scope.file, route, 0));
  }

  private followFrom(from: string, { path, chain }: Route, hops: number): Destination {
    const { workspace, project, file: own } = this.scope;
    const file = hops < MAX_HOPS ? workspace.locate(from, decode(path)) : undefined;
    if (file === own) return { flaw: "circular" };
    if (!file?.endsWith(".zig")) return {};
    const { exports } =
      project.files.get(file) ?? memo(this.summaries, file, () => workspace.summarized(file));
    let at: Destination = { definition: file, file, exports: this.byName(exports) };
    for (const name of chain) {
      if (!at.exports) return { flaw: at.flaw };
      const found = at.exports.get(name);
      if (!found) return { flaw: "broken" };
      const here = {
        definition: `${at.definition}\0${name}`,
        file: at.file,
        exports: found.inner && this.byName(found.inner),
      };
      const there = found.route && this.followFrom(at.file ?? file, found.route, hops + 1);
      at = there?.definition || there?.flaw === "circular" ? there : here;
    }
    return at;
  }

  private byName(exports: Export[]): Map<string, Export> {
    return memo(this.exportsByName, exports, () => new Map(exports.map((one) => [one.name, one])));
  }

  private async fill(): Promise<void> {
    const { scope } = this;
    const packages = await scope.workspace.query(() => packagesOf(scope).map((route) => this.follow(route)));
    for (const { exports } of packages)
      for (const name of exports?.keys() ?? []) this.add(name, PER_CONTAINER);
    for (const [path, file] of scope.project.files) {
      await yieldToEventLoop();
      if (path === scope.file) continue;
      const weight = PER_STEP ** stepsBetween(scope.file, path);
      for (const name of file.declaredImports.keys()) this.add(name, IMPORTED * weight, path);
      if (basename(path) === "build.zig") continue;
      for (const name of [file.stem, stemOf(path), ...file.ownNames]) this.add(name, weight, path);
      this.addExports(file.exports, weight, path);
    }
  }

  private addExports(exports: Export[], weight: number, path: string): void {
    for (const { name, inner } of exports) {
      this.add(name, weight, path);
      if (inner) this.addExports(inner, weight * PER_CONTAINER, path);
    }
  }

  private add(name: string, weight: number, path?: string): void {
    this.names.add(name, weight);
    if (path) memo(this.paths, name, () => []).push(path);
  }
}
