import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { findUpwards } from "../files/disk";
import { Zig } from "./zig";

const KEPT = 50;
/** A `zig` that failed is asked again, but not for every request of a burst. */
const RETRY_MS = 1000;

/** Each project's compiler, since version managers choose one by folder. */
export class Compilers {
  /** By folder, the one used last at the end. */
  private readonly known = new Map<string, { zig: Zig; askedAt: number }>();

  /** The compiler for a file, by its real path; for "", the one where we started. */
  of(program: string, file: string): Zig {
    const folder = this.lenderOf(file) ?? homeOf(file);
    let entry = this.known.get(folder);
    if (entry?.zig.program !== program || isSpent(entry.zig, entry.askedAt))
      entry = { zig: new Zig(program, folder), askedAt: performance.now() };
    this.known.delete(folder);
    this.known.set(folder, entry);
    for (const oldest of [...this.known.keys()].slice(0, -KEPT)) this.known.delete(oldest);
    return entry.zig;
  }

  /** A file of std or of a fetched package has the compiler of the project that led there. */
  private lenderOf(file: string): string | undefined {
    const lends = ({ folder, environment }: Zig): boolean => {
      const packages = environment?.cacheFolder && join(environment.cacheFolder, "p");
      return [environment?.stdFolder, packages, join(folder, "zig-pkg")].some(
        (lent) => lent && file.startsWith(lent + sep),
      );
    };
    return [...this.known.values()].findLast(({ zig }) => lends(zig))?.zig.folder;
  }
}

/** The folder of the nearest build.zig, or else the nearest one that exists. */
function homeOf(file: string): string {
  if (!file) return process.cwd();
  let folder = dirname(findUpwards(dirname(file), "build.zig") ?? file);
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** Whether it failed, or has been uninstalled. */
function isSpent({ fault, environment }: Zig, askedAt: number): boolean {
  const isUseless = environment ? !existsSync(environment.stdFolder) : fault !== undefined;
  return isUseless && performance.now() - askedAt > RETRY_MS;
}
