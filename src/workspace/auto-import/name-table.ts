import { basename } from "node:path";
import type { Export, Route, Summary } from "../../analyzer/imports/add/exports";
import { decode } from "../../analyzer/syntax/bytes";
import { memo } from "../memo";
import { stepsBetween } from "../project/project-files";
import { yieldToEventLoop } from "../yield";
import { stemOf } from "./definitions";
import type { Files } from "./evidence";
import type { ImportScope } from "./import-scope";
import { packagesOf } from "./proposals";

/** Where a route ends, as far as the files' summaries tell. */
interface Destination {
  /** The same for all routes to one declaration. */
  definition?: string;
  flaw?: "broken" | "circular";
  file?: string;
  /** Of a file or a container. */
  exports?: Export[];
}

/** Rough weights. They only choose which names are worth ranking. */
const MODULE = 1000;
const IMPORTED = 100;
const PER_CONTAINER = 0.25;
const PER_STEP = 0.4;
/** Ends a circle of re-exports. */
const MAX_HOPS = 16;

/** The names that a file could import from its project and its packages. It answers without parsing, to keep up with typing. */
export class NameTable {
  /** The likeliest first. */
  ranked: string[] = [];
  private readonly entries = new Map<string, { weight: number; paths: string[] }>();
  /** Of the files outside the project. */
  private readonly summaries = new Map<string, Summary>();

  /** An empty one. */
  constructor(readonly scope: ImportScope) {}

  static async of(scope: ImportScope): Promise<NameTable> {
    const table = new NameTable(scope);
    await table.fill();
    return table;
  }

  /** The project's files that import or export a name, or are named so. */
  filesWith(name: string): Files {
    const files: Files = new Map();
    for (const path of this.entries.get(name)?.paths ?? []) {
      const file = this.scope.project.files.get(path);
      if (file) files.set(path, file);
    }
    return files;
  }

  /** As `findTarget`, but it sees only through plain re-exports. Run it in a query. */
  follow({ path, chain }: Route, from = this.scope.file, hops = 0): Destination {
    const { workspace, project, file: own } = this.scope;
    const file = hops < MAX_HOPS ? workspace.locate(from, decode(path)) : undefined;
    if (file === own) return { flaw: "circular" };
    if (!file?.endsWith(".zig")) return {};
    const { exports } =
      project.files.get(file) ?? memo(this.summaries, file, () => workspace.summarized(file));
    let at: Destination = { definition: file, file, exports };
    for (const name of chain) {
      if (!at.exports) return { flaw: at.flaw };
      const found = at.exports.find((one) => one.name === name);
      if (!found) return { flaw: "broken" };
      const here = { definition: `${at.definition}\0${name}`, file: at.file, exports: found.inner };
      const there = found.route && this.follow(found.route, at.file, hops + 1);
      at = there?.definition || there?.flaw === "circular" ? there : here;
    }
    return at;
  }

  private async fill(): Promise<void> {
    const { scope } = this;
    for (const name of scope.modules) this.add(name, MODULE);
    const packages = await scope.workspace.query(() => packagesOf(scope).map((route) => this.follow(route)));
    for (const { exports = [] } of packages) for (const { name } of exports) this.add(name, PER_CONTAINER);
    for (const [path, file] of scope.project.files) {
      await yieldToEventLoop();
      if (path === scope.file) continue;
      const weight = PER_STEP ** stepsBetween(scope.file, path);
      for (const name of file.declaredImports.keys()) this.add(name, IMPORTED * weight, path);
      if (basename(path) === "build.zig") continue;
      for (const name of [file.stem, stemOf(path), ...file.ownNames]) this.add(name, weight, path);
      this.addExports(file.exports, weight, path);
    }
    this.ranked = [...this.entries].sort((a, b) => b[1].weight - a[1].weight).map(([name]) => name);
  }

  private addExports(exports: Export[], weight: number, path: string): void {
    for (const { name, inner } of exports) {
      this.add(name, weight, path);
      if (inner) this.addExports(inner, weight * PER_CONTAINER, path);
    }
  }

  private add(name: string, weight: number, path?: string): void {
    const entry = memo(this.entries, name, () => ({ weight: 0, paths: [] }));
    entry.weight += weight;
    if (path) entry.paths.push(path);
  }
}
