import { setFlagsFromString } from "node:v8";
import { LARGE_FILE_BYTES } from "../../analyzer/limits";
import type { BufferState, Change } from "./facts";

/** The host's copies of Neovim's buffers. */
export class Mirrors {
  private readonly texts = new Map<number, string>();

  get size(): number {
    return this.texts.size;
  }

  /** Applies a buffer's change and gives its text, without the final newline. Drops a copy that turns out wrong. */
  update({ id, change, lastLineStart }: BufferState): string | undefined {
    // Each edit of a large buffer leaves its old text as garbage, which would grow to several times the heap.
    // Collecting sooner slows all work, so it begins only with such a buffer.
    if (lastLineStart > LARGE_FILE_BYTES) setFlagsFromString("--heap-growing-percent=20");
    const old = this.texts.get(id);
    const isWhole = change?.head === 0 && change.tail === 0;
    const text = isWhole
      ? change.parts.with(-1, change.parts.at(-1)?.slice(0, -1) ?? "").join("")
      : old !== undefined && change
        ? splice(old, change)
        : old;
    if (text !== undefined && (isWhole || text.lastIndexOf("\n") + 1 === lastLineStart))
      this.texts.set(id, text);
    else this.forget(id);
    return this.texts.get(id);
  }

  forget(id: number): void {
    this.texts.delete(id);
  }
}

function splice(old: string, { head, tail, parts }: Change): string {
  const text = parts.join("");
  let from = 0;
  for (let line = 0; line < head; line++) from = old.indexOf("\n", from) + 1 || old.length + 1;
  let to = old.length + 1;
  for (let line = 0; line < tail; line++) to = to < 2 ? 0 : old.lastIndexOf("\n", to - 2) + 1;
  const before = from > old.length ? `${old}\n` : old.slice(0, from);
  return tail === 0 ? (before + text).slice(0, -1) : before + text + old.slice(to);
}
