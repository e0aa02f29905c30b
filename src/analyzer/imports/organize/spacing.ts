import { type Entry, newLine } from "./entry";

/** Entries, with marks where lines were `taken` out and where exactly one blank line must `part` two others. */
export type Draft = (Entry | "taken" | "part")[];

/** Settles the blank lines around the marks. All others stay as they are. */
export function space(draft: Draft): Entry[] {
  const entries: Entry[] = [];
  let gap: Draft = [];
  const flush = (isAtEnd: boolean): void => {
    for (const blank of settle(gap, entries.length === 0, isAtEnd)) entries.push(blank);
    gap = [];
  };
  for (const piece of draft) {
    if (typeof piece === "string" || piece.kind === "blank") {
      gap.push(piece);
      continue;
    }
    if (gap.length > 0) flush(false);
    entries.push(piece);
  }
  flush(true);
  return entries;
}

function settle(gap: Draft, isAtStart: boolean, isAtEnd: boolean): Entry[] {
  const blanks = (pieces: Draft): Entry[] => pieces.filter((piece) => typeof piece !== "string");
  const taken = gap.includes("taken");
  if (isAtEnd) return blanks(gap.slice(gap.lastIndexOf("taken") + 1));
  if (isAtStart) return taken ? [] : blanks(gap);
  if (gap.includes("part")) return [blanks(gap)[0] ?? newLine("blank", "")];
  return taken ? blanks(gap).slice(0, 1) : blanks(gap);
}

/** `push(...pieces)` overflows the stack on long lists. */
export function append(draft: Draft, pieces: Draft): void {
  for (const piece of pieces) draft.push(piece);
}
