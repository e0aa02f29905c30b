import * as fs from "node:fs";
import { dirname, join } from "node:path";

/** Gives a file new content, through any link, all at once. When it throws, the file is as it was. */
export function replaceFile(path: string, expected: Uint8Array, content: Uint8Array): void {
  const target = fs.realpathSync.native(path);
  const staged = join(dirname(target), `.zigtidy-${process.pid}-${Date.now()}.tmp`);
  try {
    stageFile(target, content, staged);
    commitFile(target, expected, staged);
  } finally {
    fs.rmSync(staged, { force: true });
  }
}

/**
 * Writes a file's new content to `staged`, with its mode, its group and, where that is allowed, its
 * owner. Throws if the file is read-only or would lose its group. The caller removes `staged`.
 */
export function stageFile(target: string, content: Uint8Array, staged: string): void {
  const stats = fs.statSync(target);
  fs.accessSync(target, fs.constants.W_OK);
  const descriptor = fs.openSync(staged, "wx", 0o600);
  try {
    fs.writeFileSync(descriptor, content);
    keepOwnership(descriptor, stats);
    fs.fchmodSync(descriptor, stats.mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Puts `staged` in a file's place. Throws if the file no longer holds what was expected. */
export function commitFile(target: string, expected: Uint8Array, staged: string): void {
  if (!fs.readFileSync(target).equals(expected)) throw new Error("it changed meanwhile");
  fs.renameSync(staged, target);
}

function keepOwnership(descriptor: number, { uid, gid }: fs.Stats): void {
  // Only root may give a file away, but any member of a group may hand a file to that group.
  for (const owner of [uid, -1]) {
    try {
      fs.fchownSync(descriptor, owner, gid);
      return;
    } catch {
      // What counts is the group that it ends up with.
    }
  }
  if (fs.fstatSync(descriptor).gid !== gid) {
    throw new Error(`rewriting it would lose its group (${gid}), which you are not in`);
  }
}
