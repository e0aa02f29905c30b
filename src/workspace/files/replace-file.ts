import * as fs from "node:fs";
import { dirname, join } from "node:path";

export interface StagedFile {
  /** Puts the new content in place, all at once. Throws if the file no longer holds what was expected. */
  commit(): void;
  /** Removes what is left of the staging. Safe to call twice, and after `commit`. */
  discard(): void;
}

let stagings = 0;

/** Stages and commits a file's new content. When it throws, the file is as it was. */
export function replaceFile(path: string, expected: Uint8Array, content: Uint8Array): void {
  const staged = stageFile(path, expected, content);
  try {
    staged.commit();
  } finally {
    staged.discard();
  }
}

/**
 * Writes a file's new content beside it, through any link, with its mode, its group and, where that
 * is allowed, its owner. Throws if the file is read-only or would lose its group.
 */
export function stageFile(path: string, expected: Uint8Array, content: Uint8Array): StagedFile {
  const target = fs.realpathSync.native(path);
  const stats = fs.statSync(target);
  fs.accessSync(target, fs.constants.W_OK);
  const temporary = join(dirname(target), `.zigtidy-${process.pid}-${Date.now()}-${stagings++}.tmp`);
  const discard = (): void => fs.rmSync(temporary, { force: true });
  const descriptor = fs.openSync(temporary, "wx", 0o600);
  try {
    try {
      fs.writeFileSync(descriptor, content);
      keepOwnership(descriptor, stats);
      fs.fchmodSync(descriptor, stats.mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    discard();
    throw error;
  }
  const commit = (): void => {
    if (!fs.readFileSync(target).equals(expected)) throw new Error("it changed meanwhile");
    fs.renameSync(temporary, target);
  };
  return { commit, discard };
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
