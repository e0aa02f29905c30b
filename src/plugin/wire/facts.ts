/** What the shim sends with a request. See lua/zigtidy/request.lua and mirror.lua. */
export interface Facts {
  buffer: BufferState;
  /** Other buffers whose text is not on disk. */
  unsaved: BufferState[];
  view: View;
}

export interface BufferFacts {
  id: number;
  /** Empty for a buffer with no name. */
  path: string;
  tick: number;
  filetype: string;
  /** Whether 'buftype' is empty. */
  isOrdinary: boolean;
  isModifiable: boolean;
  isModified: boolean;
  encoding: string;
  bytes: number;
  /** The offset of its last line, as a check on the copy. */
  lastLineStart: number;
}

/** A buffer, with what changed since the last request that named it. */
export interface BufferState extends BufferFacts {
  /** False for one that is too large to send, or is not Zig. */
  hasText: boolean;
  change?: Change;
}

/** All lines but the first `head` and the last `tail` became a text in which every line ends in a newline. */
export interface Change {
  head: number;
  tail: number;
  /** That text, a byte per character. */
  parts: string[];
}

/** The row counts from 1, and the column in bytes from 0. */
export type Cursor = [row: number, column: number];

export interface View {
  window: number;
  cursor: Cursor;
  mode: string;
  /** v:count1 */
  count: number;
}

/** Zig or ZON. */
export const isZig = ({ filetype }: BufferFacts): boolean => filetype === "zig" || filetype === "zon";

/** Zig source in an ordinary buffer. */
export const isSource = ({ filetype, isOrdinary, path }: BufferFacts): boolean =>
  filetype === "zig" && isOrdinary && !path.endsWith(".zon");

export const isEditable = (buffer: BufferFacts): boolean => isSource(buffer) && buffer.isModifiable;
