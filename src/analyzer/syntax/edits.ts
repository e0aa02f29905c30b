import type { Tokens } from "./tokens";

/** Text for a range of offsets. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Lines keep their numbers. Of edits that overlap, the first and widest is made. */
export function applyEdits(text: string, edits: Edit[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (edit.start < at) continue;
    result +=
      text.slice(at, edit.start) + edit.text + text.slice(edit.start, edit.end).replace(/[^\n]+/g, "");
    at = edit.end;
  }
  return result + text.slice(at);
}

export function replacing(tokens: Tokens, first: number, last: number, text: string): Edit {
  return { start: tokens.start(first), end: tokens.end(last), text };
}

export function around(tokens: Tokens, first: number, last: number, before: string, after: string): Edit[] {
  const [start, end] = [tokens.start(first), tokens.end(last)];
  return [
    { start, end: start, text: before },
    { start: end, end, text: after },
  ];
}
