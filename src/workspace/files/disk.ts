import {
  type Dirent,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { dirname, join, sep } from "node:path";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { decodeFile } from "./text-file";

/** File systems count time in ticks, and two writes within one tick can share a stamp. FAT's are the longest. */
const TICK_MS = 2000;

/** Folders of caches, output and other people's code. */
export const SKIPPED_FOLDERS = new Set([
  ".git",
  ".zig-cache",
  "zig-cache",
  "zig-out",
  "zig-pkg",
  "node_modules",
]);

/** The nearest file of a name in a folder or above it. */
export function findUpwards(folder: string, name: string): string | undefined {
  for (let at = folder; ; at = dirname(at)) {
    if (existsSync(join(at, name))) return join(at, name);
    if (dirname(at) === at) return undefined;
  }
}

/** Nothing unless it is a regular file: reading a pipe or a device could hang. */
export function statFile(path: string): Stats | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

/** "no such file or directory" out of "ENOENT: no such file or directory, open 'x'". */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** Differs once the file has been written again. */
export function fileStamp({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
}

/** The same, but nothing for a file so new that its next write might leave the stamp as it is. */
export function settledStamp(stats: Stats): string | undefined {
  return Math.abs(Date.now() - stats.ctimeMs) < TICK_MS ? undefined : fileStamp(stats);
}

/** As Neovim would hold it. Nothing for a file that cannot be read, is UTF-16, or is past the limit. */
export function readText(path: string, { size }: Stats): string | undefined {
  try {
    return size > MAX_FILE_BYTES ? undefined : decodeFile(readFileSync(path)).text;
  } catch {
    return undefined;
  }
}

/** With links resolved, so that one file has one name. A file that is not there yet keeps its own. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** A path as Zig, git and GitHub write it. On other systems than Windows, a backslash is part of a name. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** The nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** None for a folder that cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
