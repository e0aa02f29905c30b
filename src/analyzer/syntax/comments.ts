import { trimAscii } from "./bytes";
import type { Tokens } from "./tokens";

export type CommentKind = "plain" | "doc" | "file-doc";

/** The kind of the comment whose `//` is at an offset. Four slashes are a plain comment. */
export function commentKind(text: string, offset = 0): CommentKind {
  if (text[offset + 2] === "!") return "file-doc";
  return text[offset + 2] === "/" && text[offset + 3] !== "/" ? "doc" : "plain";
}

/** The rows of the comments of one kind between a token and the one before it. */
export function commentRowsAbove(tokens: Tokens, token: number, kind: CommentKind): number[] {
  const rows: number[] = [];
  for (let row = tokens.row(token - 1) + 1; row < tokens.row(token); row++) {
    const line = trimAscii(tokens.line(row));
    if (line && commentKind(line) === kind) rows.push(row);
  }
  return rows;
}

/** The text of the `///` or `//!` lines above a token. */
export function docsAbove(tokens: Tokens, token: number, kind: "doc" | "file-doc"): string[] {
  return commentRowsAbove(tokens, token, kind).map((row) =>
    trimAscii(tokens.line(row)).replace(/^... ?/, ""),
  );
}

const REGION_MARKER = /\/\/[ \t]*#(end)?region(?![\w-])([^\n]*)/y;

/** If the comment at an offset is `//#region name` or `//#endregion`: which, and the name. */
export function regionMarker(text: string, offset = 0): { opens: boolean; name: string } | undefined {
  REGION_MARKER.lastIndex = offset;
  const match = REGION_MARKER.exec(text);
  return match ? { opens: !match[1], name: trimAscii(match[2] ?? "") } : undefined;
}
