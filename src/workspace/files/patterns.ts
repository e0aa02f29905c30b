import { isAbsolute, relative, sep } from "node:path";
import type { Ignore } from "ignore";

/** `./vendor` matches nothing in a .gitignore, but whoever excludes it means `/vendor`. */
export function anchorDots(patterns: string[]): string[] {
  return patterns.map((pattern) => pattern.replace(/^(!?)\.\//, "$1/"));
}

/** The pattern that matches just this path. */
export function escapePattern(path: string): string {
  return path.replace(/[\\*?[\]]/g, "\\$&");
}

/** Patterns in .gitignore's syntax, which speak of the paths under one folder. */
export class Patterns {
  private readonly matcher: Ignore;

  constructor(
    private readonly folder: string,
    private readonly lines: string[],
  ) {
    // Only a run that meets patterns pays for loading it.
    const ignore: typeof import("ignore") = require("ignore");
    // Case counts on every system, so that a team and its CI get one result.
    this.matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(
      lines.map((line) => line.normalize()),
    );
  }

  /** True if they leave a path out, false if a `!` takes it back in, and nothing if they are silent on it. */
  verdict(path: string, isFolder: boolean): boolean | undefined {
    const inner = this.inner(path);
    if (!inner) return undefined;
    const { ignored, unignored } = this.matcher.test(isFolder ? `${inner}/` : inner);
    return ignored || unignored ? ignored : undefined;
  }

  /** The same, but with a folder taken back in. */
  sparing(folder: string): Patterns {
    return new Patterns(this.folder, [...this.lines, `!/${escapePattern(this.inner(folder))}/`]);
  }

  /** Empty for a path that is not under the folder. Accents are composed, as macOS may store them apart. */
  private inner(path: string): string {
    const inner = relative(this.folder, path);
    const parts = inner.split(sep);
    return parts[0] === ".." || isAbsolute(inner) ? "" : parts.join("/").normalize();
  }
}
