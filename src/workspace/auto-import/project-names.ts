import { dirname, join, sep } from "node:path";
import type { Summary } from "../../analyzer/imports/add/exports";

export interface IndexedFile extends Summary {
  /** Its name without `.zig`, a byte per character. */
  stem: string;
  /** The files that it imports by path. */
  links: string[];
}

/** A project's files at one moment, and how they import each other. */
export class ProjectNames {
  private readonly reached = new Map<string, Set<string>>();
  private imported: Set<string> | undefined;
  private neighbours: Map<string, string[]> | undefined;

  constructor(
    readonly files: Map<string, IndexedFile>,
    /** False if the search was cut short. */
    readonly isWhole: boolean,
  ) {}

  /** The files of the module that has this root. */
  moduleOf(root: string): Set<string> {
    const files = this.reached.get(root) ?? spread(root, (path) => this.files.get(path)?.links);
    this.reached.set(root, files);
    return files;
  }

  /** The files that imports by path tie to this one, either way. It needs no build.zig to tell modules apart. */
  connectedTo(file: string): Set<string> {
    this.neighbours ??= this.linkBothWays();
    return spread(file, (path) => this.neighbours?.get(path));
  }

  isImported(file: string): boolean {
    this.imported ??= new Set([...this.files.values()].flatMap(({ links }) => links));
    return this.imported.has(file);
  }

  /** The nearest of its build.zig files above a file. */
  buildOf(file: string): string | undefined {
    for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder))
      if (this.files.has(join(folder, "build.zig"))) return folder;
    return undefined;
  }

  private linkBothWays(): Map<string, string[]> {
    const neighbours = new Map([...this.files].map(([path, { links }]) => [path, [...links]]));
    for (const [path, { links }] of this.files) for (const link of links) neighbours.get(link)?.push(path);
    return neighbours;
  }
}

/** How many folders there are to leave and enter on the way from one file to another. */
export function stepsBetween(from: string, to: string): number {
  const [a, b] = [from.split(sep), to.split(sep)];
  let shared = 0;
  while (shared < a.length - 1 && shared < b.length - 1 && a[shared] === b[shared]) shared++;
  return a.length + b.length - 2 * shared - 2;
}

function spread(start: string, next: (path: string) => string[] | undefined): Set<string> {
  const found = new Set([start]);
  for (const path of found) for (const other of next(path) ?? []) found.add(other);
  return found;
}
