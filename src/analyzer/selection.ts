import { findRuns, firstToken } from "./imports/runs";
import { commentRowsAbove } from "./syntax/comments";
import type { Node } from "./syntax/node";
import { Kind } from "./syntax/scan";
import type { Source } from "./syntax/source";
import type { Tokens } from "./syntax/tokens";

/** Offsets, the end excluded. */
export type Range = [start: number, end: number];

const WORD = /[\w\x80-\xff]/;

/** The pieces of syntax around a range, each larger than the one before. An empty range is the cursor. */
export function enclosingRanges(source: Source, [start, end]: Range): Range[] {
  const { tokens } = source;
  const token = Math.max(0, tokens.tokenAt(start));
  const span = (first: number, last: number): Range => [tokens.start(first), tokens.end(last)];
  const candidates: Range[] = [
    wordAt(tokens.text, start),
    ...commentAt(tokens, start),
    [0, tokens.text.length],
  ];

  if (tokens.kind(token) === Kind.String) candidates.push([tokens.start(token) + 1, tokens.end(token) - 1]);
  if (tokens.kind(token) === Kind.Word || tokens.kind(token) === Kind.String)
    candidates.push(span(token, token));
  // A doc comment belongs to the token after it.
  for (const near of tokens.end(token) > start ? [token] : [token, token + 1]) {
    for (let node: Node | undefined = source.nodeAt(near); node?.parent; node = node.parent) {
      candidates.push(span(node.first, node.last), [
        startWithDocs(tokens, node.first, !!node.member),
        tokens.end(node.last),
      ]);
    }
  }
  for (const run of findRuns(tokens, false)) {
    const [first, last] = [run[0], run.at(-1)];
    if (first && last)
      candidates.push([startWithDocs(tokens, firstToken(first), true), tokens.end(last.last)]);
  }

  const ranges: Range[] = [];
  let current: Range = [start, end];
  for (const range of candidates.sort((a, b) => a[1] - a[0] - (b[1] - b[0]))) {
    const holds =
      range[0] <= current[0] &&
      range[1] >= current[1] &&
      (range[1] > start || range[1] === tokens.text.length);
    if (!holds || range[1] - range[0] === current[1] - current[0]) continue;
    ranges.push(range);
    current = range;
  }
  return ranges;
}

function wordAt(text: string, offset: number): Range {
  let [start, end] = [offset, offset];
  while (WORD.test(text[end] ?? "")) end++;
  while (end > offset && WORD.test(text[start - 1] ?? "")) start--;
  return [start, end];
}

function commentAt(tokens: Tokens, offset: number): Range[] {
  const row = tokens.rowAt(offset);
  const start = tokens.comments.find((comment) => comment >= tokens.lineStart(row));
  return start !== undefined && start <= offset ? [[start, tokens.lineStart(row + 1) - 1]] : [];
}

function startWithDocs(tokens: Tokens, first: number, hasDocs: boolean): number {
  const [row] = hasDocs ? commentRowsAbove(tokens, first, "doc") : [];
  return row === undefined ? tokens.start(first) : tokens.text.indexOf("/", tokens.lineStart(row));
}
