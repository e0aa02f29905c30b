/** Grows the Visual selection along the syntax, and retraces its steps. */
import { isDeepStrictEqual } from "node:util";
import { enclosingRanges } from "../analyzer/selection";
import type { Tokens } from "../analyzer/syntax/tokens";
import type { Request } from "./request";
import { type Call, call, normal, option, unchanged } from "./wire/calls";
import { Observer } from "./wire/editor";
import type { Cursor } from "./wire/facts";

interface Selection {
  /** "n" for just the cursor. */
  mode: string;
  anchor: Cursor;
  cursor: Cursor;
}

type Range = [from: number, to: number];

const VISUAL_MODES = ["v", "V", "\x16"];
const ESCAPE = "\x1b";

/** The selections that expanding went through, for as long as nothing else changes the selection or the text. */
class Trail {
  buffer = 0;
  tick = 0;
  steps: Selection[] = [];
}

export async function expandSelection(request: Request): Promise<void> {
  request.requireZig();
  const seen = new Observer(request, unchanged(request.buffer));
  const here = await stepToHere(request, seen);
  const [style] = await seen.run([option("selection")]);
  const source = request.source();
  const isExclusive = style === "exclusive";
  const ranges = enclosingRanges(source, toRange(source.tokens, here, isExclusive));
  let last = here;
  for (const range of ranges.slice(0, request.view.count)) {
    await seen.run(select(last, fromRange(source.tokens, range, isExclusive)));
    // Neovim may have put an end elsewhere, as at the end of a line.
    last = await currentSelection(seen);
    request.session.state(Trail).steps.push(last);
  }
}

export async function shrinkSelection(request: Request): Promise<void> {
  const seen = new Observer(request, unchanged(request.buffer));
  const here = await stepToHere(request, seen);
  const { steps } = request.session.state(Trail);
  steps.length = Math.max(steps.length - request.view.count, 1);
  await seen.run(select(here, steps.at(-1) ?? here));
}

/** Starts a new trail unless the old one leads here. */
async function stepToHere({ session, buffer }: Request, seen: Observer): Promise<Selection> {
  const trail = session.state(Trail);
  const here = await currentSelection(seen);
  if (
    trail.buffer !== buffer.id ||
    trail.tick !== buffer.tick ||
    !isDeepStrictEqual(trail.steps.at(-1), here)
  )
    Object.assign(trail, { buffer: buffer.id, tick: buffer.tick, steps: [here] });
  return here;
}

async function currentSelection(seen: Observer): Promise<Selection> {
  const [mode, [, row, column], cursor] = await seen.run([
    call("fn.mode"),
    call("fn.getpos", "v"),
    call("api.nvim_win_get_cursor", 0),
  ]);
  return { mode: VISUAL_MODES.includes(mode) ? mode : "n", anchor: [row, column - 1], cursor };
}

function select(old: Selection, { mode, anchor, cursor }: Selection): Call[] {
  const goTo = (position: Cursor): Call => call("api.nvim_win_set_cursor", 0, position);
  return [
    ...(old.mode === "n" ? [] : [normal(ESCAPE)]),
    goTo(anchor),
    ...(mode === "n" ? [] : [normal(mode), goTo(cursor)]),
  ];
}

function toRange(tokens: Tokens, { mode, anchor, cursor }: Selection, isExclusive: boolean): Range {
  const lineEnd = (row: number): number => tokens.lineStart(row) - 1;
  const offset = ([row, column]: Cursor): number =>
    Math.min(tokens.lineStart(row - 1) + column, lineEnd(row));
  const [first, last] = offset(anchor) <= offset(cursor) ? [anchor, cursor] : [cursor, anchor];
  if (mode === "V")
    return [offset([first[0], Math.max(tokens.line(first[0] - 1).search(/[^ \t]/), 0)]), lineEnd(last[0])];
  let to = offset(last);
  if (mode !== "n" && !isExclusive && to < lineEnd(last[0]))
    do to++;
    while (continuesCharacter(tokens, to));
  return [offset(first), to];
}

function fromRange(tokens: Tokens, [from, to]: Range, isExclusive: boolean): Selection {
  const position = (at: number): Cursor => [tokens.rowAt(at) + 1, at - tokens.lineStart(tokens.rowAt(at))];
  let last = to;
  if (!isExclusive && position(to)[1] > 0)
    do last--;
    while (continuesCharacter(tokens, last));
  return { mode: "v", anchor: position(from), cursor: position(last) };
}

function continuesCharacter({ text }: Tokens, at: number): boolean {
  return (text.charCodeAt(at) & 0xc0) === 0x80;
}
