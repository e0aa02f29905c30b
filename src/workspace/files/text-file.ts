import { Refusal } from "../../analyzer/refusal";

const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const NEWLINE = 10;

export interface TextFile {
  /** As Neovim would hold it: a byte per character, and no byte-order mark or final newline. */
  text: string;
  /** Puts an edited `text` back into the file's form. */
  restore(text: string): Buffer;
  /** The same for some of its lines, which may be its first or its last. A byte per character. */
  restorePart(lines: string, isFirst: boolean, isLast: boolean): string;
}

export function decodeFile(bytes: Buffer): TextFile {
  const opening = bytes.toString("latin1", 0, 4);
  if (/^(\xff\xfe|\xfe\xff|[^\0]?\0[^\0]?\0)/.test(opening)) throw notUtf8();
  const mark = opening.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const hasFinalNewline = bytes.at(-1) === NEWLINE;
  // Cut as bytes: a slice of a string is much slower to scan.
  const body = bytes.toString("latin1", mark.length, bytes.length - Number(hasFinalNewline));
  // The last line may move up, where it needs the others' line ending.
  const carriage = !hasFinalNewline && /^[^\n]*\r\n/.test(body) ? "\r" : "";

  const restorePart = (lines: string, isFirst: boolean, isLast: boolean): string => {
    const start = isFirst ? mark : "";
    if (isFirst && isLast && lines === "") return start;
    if (!isLast || hasFinalNewline) return `${start}${lines}\n`;
    return start + (carriage && lines.endsWith("\r") ? lines.slice(0, -1) : lines);
  };
  return {
    text: body + carriage,
    restore: (text) => Buffer.from(restorePart(text, true, true), "latin1"),
    restorePart,
  };
}

export function notUtf8(): Refusal {
  return new Refusal("the file is UTF-16 or UTF-32, and Zig source must be UTF-8; convert it first", 0);
}
