import { decode, encode } from "../../analyzer/syntax/bytes";
import type { Tokens } from "../../analyzer/syntax/tokens";

export interface Position {
  line: number;
  character: number;
}

/** What a client asks the server to do. */
export interface Command {
  command?: string;
  arguments?: unknown[];
}

/** What `character` counts. */
export type Encoding = "utf-8" | "utf-16" | "utf-32";

/** A request of Neovim's LSP client, with the parameters of all the methods that are answered. */
export interface Question {
  method: string;
  encoding: Encoding;
  params: Command & {
    position?: Position;
    range?: { start: Position };
    context?: { only?: string[] };
    files?: { oldUri: string; newUri: string }[];
  };
}

/** As a row, and a column in bytes. */
export function fromPosition(
  tokens: Tokens,
  { line, character }: Position,
  encoding: Encoding,
): [number, number] {
  if (encoding === "utf-8") return [line, character];
  const text = decode(tokens.line(line));
  return [
    line,
    encode(encoding === "utf-16" ? text.slice(0, character) : [...text].slice(0, character).join("")).length,
  ];
}

export function toPosition(tokens: Tokens, offset: number, encoding: Encoding): Position {
  const line = tokens.rowAt(offset);
  const before = tokens.text.slice(tokens.lineStart(line), offset);
  const units = encoding === "utf-8" ? before : encoding === "utf-16" ? decode(before) : [...decode(before)];
  return { line, character: units.length };
}
