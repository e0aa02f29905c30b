import type { Fold } from "../../analyzer/folding/fold";
import { findFolds, foldIdentity, foldLevels } from "../../analyzer/folding/folds";
import { unlessRefused } from "../../analyzer/refusal";
import { enclosingRanges } from "../../analyzer/selection";
import { decode } from "../../analyzer/syntax/bytes";
import type { BufferRequest, Session } from "../session";

const LSP_KINDS = ["comment", "imports", "region"];

type Cell = number | (number | string)[];
type Position = [row: number, column: number];

/** Start, end and kind of each fold in one flat list, which crosses the channel far faster than tables. */
export function folds(session: Session, request: BufferRequest): (number | string | false)[] {
  const flat: (number | string | false)[] = [];
  for (const { start, end, kind } of foldsOf(session, request))
    flat.push(start, end, LSP_KINDS.includes(kind) && kind);
  return flat;
}

/** For each line its level or, where a fold starts, its level, kind, identity and label. */
export function foldCells(session: Session, request: BufferRequest): Cell[] {
  const found = foldsOf(session, request);
  const { tokens } = session.source(request.buffer);
  const levels = foldLevels(found, tokens.lineCount);
  const cells: Cell[] = levels;
  for (const fold of found) {
    const label = fold.label ? [decode(fold.label)] : [];
    cells[fold.start] = [levels[fold.start] ?? 1, fold.kind, foldIdentity(tokens, fold), ...label];
  }
  return cells;
}

/** Ever larger ranges around one. Ends are excluded, and may lie past the end of a line. */
export function selections(
  session: Session,
  { buffer, from, to }: BufferRequest & { from: Position; to: Position },
): Position[][] {
  const source = session.source(buffer);
  const { tokens } = source;
  const offset = ([row, column]: Position): number =>
    Math.min(tokens.lineStart(row) + column, tokens.lineStart(row + 1) - 1);
  const position = (at: number): Position => [tokens.rowAt(at), at - tokens.lineStart(tokens.rowAt(at))];
  return enclosingRanges(source, [offset(from), offset(to)]).map((range) => range.map(position));
}

function foldsOf(session: Session, { buffer }: BufferRequest): Fold[] {
  const embeds = unlessRefused(() => session.importOptions(buffer).embed_files, false);
  return findFolds(session.source(buffer), embeds);
}
