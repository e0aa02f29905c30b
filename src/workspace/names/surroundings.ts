import { dirname, join, relative, resolve, sep } from "node:path";
import { encode } from "../../analyzer/syntax/bytes";
import { findUpwards, realPath } from "../files/disk";
import { nearestRoots, type Workspace } from "../workspace";

/** What a file can import, and how it must spell each. Names hold a byte per character. */
export class Surroundings {
  /** The folder to search. Nothing for a buffer with no name. */
  readonly root: string | undefined;
  /** Whether the file is part of a copy of std. */
  readonly isInStd: boolean;
  /** The modules that it can import by name. */
  readonly modules = ["std", "builtin"];
  private readonly names = new Map<string | undefined, string>();
  /** The root file of each of the project's modules. */
  private readonly roots: string[];

  constructor(
    private readonly file: string,
    workspace: Workspace,
  ) {
    const above = (name: string): string | undefined => {
      const found = file ? findUpwards(dirname(file), name) : undefined;
      return found && dirname(found);
    };
    const [std, project] = [above("std.zig"), workspace.projectOf(file)];
    this.isInStd = std !== undefined;
    this.root = std ?? project ?? above(".git") ?? (file ? dirname(file) : undefined);

    const script = project === undefined ? undefined : workspace.buildScript(project);
    this.roots = [...new Set(script?.roots)].map((path) => realPath(resolve(project ?? "", path)));
    const own = nearestRoots(this.roots, file);
    const isProgram = (workspace.open(file)?.membersNamed("main").length ?? 0) > 0;
    for (const name of new Set([...(script?.imports.keys() ?? []), ...(script?.exports.keys() ?? [])])) {
      const root = workspace.locate(file, name);
      // A module cannot import itself by name. A program beside its root is no part of it.
      if (root === file || (own.length === 1 && root === own[0] && !isProgram)) continue;
      this.modules.push(encode(name));
      this.names.set(root, encode(name));
    }
    if (std) this.names.set(join(std, "std.zig"), "std");
  }

  /** A module's root goes by the module's name, since a file can be in one module only. */
  spell(target: string): string {
    return this.names.get(target) ?? encode(relative(dirname(this.file), target).split(sep).join("/"));
  }

  /** False for a file in another module's folder, or outside this one's: the compiler would reject it. */
  reaches(target: string): boolean {
    return (
      this.names.has(target) || nearestRoots(this.roots, target)[0] === nearestRoots(this.roots, this.file)[0]
    );
  }

  distanceTo(target: string): number {
    return relative(dirname(this.file), target).split(sep).length;
  }
}
