import { commentKind, regionMarker } from "../syntax/comments";
import { isOpener } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";
import type { Fold } from "./fold";

interface Marker {
  offset: number;
  row: number;
  /** Missing for `#endregion`. */
  name?: string;
}

/** Runs of whole-line comments, each kind apart, and regions. */
export function commentFolds(tokens: Tokens): Fold[] {
  const { text } = tokens;
  const runs: Fold[] = [];
  const markers: Marker[] = [];
  let runKind = "";
  for (const offset of tokens.comments) {
    if (!startsLine(text, offset)) continue;
    const row = tokens.rowAt(offset);
    const marker = regionMarker(text, offset);
    if (marker) {
      markers.push({ offset, row, name: marker.opens ? marker.name : undefined });
      continue;
    }
    const run = runs.at(-1);
    const kind = commentKind(text, offset);
    if (run?.end === row - 1 && kind === runKind) run.end = row;
    else runs.push({ start: row, end: row, kind: "comment" });
    runKind = kind;
  }
  return [...runs.filter(({ start, end }) => end > start), ...pairMarkers(tokens, markers)];
}

/** Markers pair only inside the same brackets, so a lone one spoils nothing outside them. */
function pairMarkers(tokens: Tokens, markers: Marker[]): Fold[] {
  const regions: Fold[] = [];
  const unmatched = new Map<number | undefined, Marker[]>();
  const openers: number[] = [];
  let token = 0;
  for (const marker of markers) {
    for (; token < tokens.count && tokens.start(token) < marker.offset; token++) {
      if (isOpener(tokens.kind(token))) openers.push(token);
      while (openers.length > 0 && tokens.partner(openers.at(-1) ?? 0) <= token) openers.pop();
    }
    const open = unmatched.get(openers.at(-1)) ?? [];
    unmatched.set(openers.at(-1), open);
    const start = marker.name === undefined ? open.pop() : undefined;
    if (marker.name !== undefined) open.push(marker);
    if (start)
      regions.push({ start: start.row, end: marker.row, kind: "region", label: start.name || "region" });
  }
  return regions;
}

function startsLine(text: string, offset: number): boolean {
  let at = offset - 1;
  while (text[at] === " " || text[at] === "\t") at--;
  return at < 0 || text[at] === "\n";
}
