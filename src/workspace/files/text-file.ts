import { Refusal } from "../../analyzer/refusal";

const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const NEWLINE = 10;

export interface TextFile {
  /** As Neovim would hold it: a byte per character, and no byte-order mark or final newline. */
  text: string;
  /** Puts an edited `text` back into the file's form. */
  restore(text: string): Buffer;
}

export function decodeFile(bytes: Buffer): TextFile {
  const opening = bytes.toString("latin1", 0, 4);
  if (/^(\xff\xfe|\xfe\xff|[^\0]?\0[^\0]?\0)/.test(opening)) throw notUtf8();
  const mark = opening.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  if (bytes.at(-1) === NEWLINE) {
    // Cut as bytes: a slice of a string is much slower to scan.
    const text = bytes.toString("latin1", mark.length, bytes.length - 1);
    return { text, restore: (edited) => Buffer.from(edited ? `${mark}${edited}\n` : mark, "latin1") };
  }
  const body = bytes.toString("latin1", mark.length);
  // The last line may move up, where it needs the others' line ending.
  const carriage = /^[^\n]*\r\n/.test(body) ? "\r" : "";
  const trim = (text: string): string => (carriage && text.endsWith("\r") ? text.slice(0, -1) : text);
  return { text: body + carriage, restore: (text) => Buffer.from(mark + trim(text), "latin1") };
}

export function notUtf8(): Refusal {
  return new Refusal("the file is UTF-16 or UTF-32, and Zig source must be UTF-8; convert it first", 0);
}
