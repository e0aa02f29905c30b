import { writeSync } from "node:fs";
import { describeError } from "../workspace/files/disk";

const PAUSE_MS = 2;

/**
 * Standard output or error, written whole. Node's own streams take a short write to a file, as on a
 * full disk, for a success.
 */
export class Output {
  /** Why some of it could not be written. */
  fault: string | undefined;
  private isOpen = true;

  constructor(private readonly descriptor: 1 | 2) {}

  write(content: string | Uint8Array): void {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    for (let done = 0; this.isOpen && done < bytes.length; ) {
      try {
        done += writeSync(this.descriptor, bytes, done);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === "EAGAIN") {
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
          continue;
        }
        this.isOpen = false;
        // A reader that stops early, as `head` does, has all that it wants.
        if (code !== "EPIPE") this.fault = describeError(error);
      }
    }
  }
}

export const stdout = new Output(1);
export const stderr = new Output(2);
