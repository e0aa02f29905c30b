import * as fs from "node:fs";
import { dirname, join } from "node:path";

/**
 * Replaces a file's content all at once, through any link, keeping its mode and owner. Throws, and
 * leaves it alone, if it is read-only or no longer holds `expected`.
 */
export function replaceFile(path: string, expected: Buffer, content: Buffer): void {
  const target = fs.realpathSync.native(path);
  const { mode, uid, gid } = fs.statSync(target);
  fs.accessSync(target, fs.constants.W_OK);
  const temporary = join(dirname(target), `.zigtidy-${process.pid}-${Date.now()}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", 0o600);
  try {
    try {
      fs.writeFileSync(descriptor, content);
      keepOwner(descriptor, uid, gid);
      fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (!fs.readFileSync(target).equals(expected)) throw new Error("it changed while it was being organized");
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function keepOwner(descriptor: number, uid: number, gid: number): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away, and the content matters more.
  }
}
