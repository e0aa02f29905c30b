import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { findUpwards } from "../files/disk";
import { Lru } from "../files/lru";
import { Zig } from "./zig";

const KEPT = 50;

/** Each project's compiler, since version managers choose one by folder. */
export class Compilers {
  /** By folder. */
  private readonly known = new Lru<Zig>(KEPT);

  constructor(private readonly program: string) {}

  /** The compiler for a file; for "", the one where we started. With `retries`, one that has failed is asked again. */
  of(file: string, retries = true): Zig {
    return this.in(this.lenderOf(file) ?? homeOf(file), retries);
  }

  /** Those that have been in use, or else the one where we started. */
  all(): Zig[] {
    const known = this.known.values();
    return known.length > 0 ? known.map(({ folder }) => this.in(folder)) : [this.of("")];
  }

  private in(folder: string, retries = true): Zig {
    const known = this.known.get(folder);
    return known && !(retries && isSpent(known))
      ? known
      : this.known.set(folder, new Zig(this.program, folder));
  }

  /** A file of std or of a fetched package has the compiler of the project that led there. */
  private lenderOf(file: string): string | undefined {
    const lends = ({ folder, environment }: Zig): boolean => {
      const packages = environment?.cacheFolder && join(environment.cacheFolder, "p");
      return [environment?.stdFolder, packages, join(folder, "zig-pkg")].some(
        (lent) => lent && file.startsWith(lent + sep),
      );
    };
    return this.known.values().findLast(lends)?.folder;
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
function isSpent({ fault, environment }: Zig): boolean {
  return environment ? !existsSync(environment.stdFolder) : fault !== undefined;
}
