import { Refusal } from "../analyzer/refusal";

const BYTE_ORDER_MARK = "\xef\xbb\xbf";

export interface TextFile {
  /** As Neovim would hold it: a byte per character, and no byte-order mark or final newline. */
  text: string;
  /** Puts an edited `text` back into the file's form. */
  restore(text: string): Buffer;
}

export function decodeFile(bytes: Buffer): TextFile {
  const content = bytes.toString("latin1");
  if (/^(\xff\xfe|\xfe\xff|[^\0]?\0[^\0]?\0)/.test(content)) throw notUtf8();
  const mark = content.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const body = content.slice(mark.length);
  if (body.endsWith("\n")) {
    return {
      text: body.slice(0, -1),
      restore: (text) => Buffer.from(text ? `${mark}${text}\n` : mark, "latin1"),
    };
  }
  // The last line may move up, where it needs the others' line ending.
  const carriage = /^[^\n]*\r\n/.test(body) ? "\r" : "";
  const trim = (text: string): string => (carriage && text.endsWith("\r") ? text.slice(0, -1) : text);
  return { text: body + carriage, restore: (text) => Buffer.from(mark + trim(text), "latin1") };
}

export function notUtf8(): Refusal {
  return new Refusal("the file is UTF-16 or UTF-32, and Zig source must be UTF-8; convert it first", 0);
}
