import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { entriesOf } from "../files/disk";

/** Of copies. The compiler's cache of them takes some three times as much. */
const MAX_BYTES = 64 * 1024 * 1024;
const BLOCK = 4096;
const REMOVAL = { recursive: true, force: true, maxRetries: 3 };

/** A temporary folder for copies of files and the compiler's cache of them, kept from one probe to the next. */
export class Scratch {
  private folder = "";
  private readonly written = new Map<string, { stamp: string; bytes: number }>();
  private clock = 0;

  get exists(): boolean {
    return fs.existsSync(this.folder);
  }

  /** The folder, made afresh under `temporary` if it is gone or full. */
  open(temporary = tmpdir()): string {
    const bytes = [...this.written.values()].reduce((sum, file) => sum + file.bytes, 0);
    if (this.exists && bytes <= MAX_BYTES) return this.folder;
    this.remove();
    fs.mkdirSync(temporary, { recursive: true, mode: 0o700 });
    sweep(temporary);
    this.folder = fs.realpathSync(fs.mkdtempSync(join(temporary, `zigtidy-${process.pid}-`)));
    return this.folder;
  }

  /** Writes a file, unless it is there with this stamp. Its text holds a byte per character. */
  write(path: string, stamp: string, text: () => string): void {
    this.replace(path, stamp, () => {
      const content = text();
      fs.writeFileSync(path, content, { encoding: "latin1", flag: "wx" });
      // The compiler tells versions apart by size and time, and two writes can share both.
      this.clock = Math.max(this.clock + 2, Math.floor(Date.now() / 1000));
      fs.utimesSync(path, this.clock, this.clock);
      return content.length;
    });
  }

  link(path: string, stamp: string, target: string): void {
    this.replace(path, stamp, () => {
      try {
        fs.symlinkSync(target, path);
        return 0;
      } catch {
        // Windows lets few users make links.
        fs.copyFileSync(target, path, fs.constants.COPYFILE_EXCL);
        return fs.statSync(path).size;
      }
    });
  }

  remove(): void {
    this.written.clear();
    if (this.folder) fs.rmSync(this.folder, REMOVAL);
  }

  /** Never writes through a link, which would reach the user's file. */
  private replace(path: string, stamp: string, create: () => number): void {
    if (this.written.get(path)?.stamp === stamp && fs.existsSync(path)) return;
    this.written.delete(path);
    fs.rmSync(path, REMOVAL);
    fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    this.written.set(path, { stamp, bytes: create() + BLOCK });
  }
}

/** Removes what hosts that were killed have left here and, if this is a Neovim's folder, in the other Neovims'. */
function sweep(temporary: string): void {
  const parent = dirname(temporary);
  const folders = basename(parent).startsWith("nvim.") ? list(parent) : [temporary];
  for (const path of folders.flatMap(list)) {
    const pid = /^zigtidy-(\d+)-\w{6}$/.exec(basename(path))?.[1];
    if (pid && hasEnded(Number(pid))) fs.rm(path, REMOVAL, () => {});
  }
}

function list(folder: string): string[] {
  return entriesOf(folder).map(({ name }) => join(folder, name));
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
