import type { Tokens } from "../syntax/tokens";
import { findMoved, isOld } from "./moved";
import type { Entry } from "./organize/entry";

/**
 * Replaces the rows from `start` up to `end`. A number among `lines` is a row of the old text, so
 * the user's own lines are only ever moved, never sent back.
 */
export interface Hunk {
  start: number;
  end: number;
  lines: (number | string)[];
}

/** Hunks in ascending order. Empty when there is nothing to change. */
export type Plan = Hunk[];

/** The edit that turns the text into `entries`. Only `loose` entries move, and as few lines of them as can be. */
export function planEdit(tokens: Tokens, entries: Entry[], loose: Set<Entry>): Plan {
  const moved = findMoved(entries, loose, ({ start, end }) => end - start);
  const ending = tokens.line(0).endsWith("\r") ? "\r" : "";
  const isBlank = (row: number): boolean => /^[ \t\r]*$/.test(tokens.line(row));
  const plan: Plan = [];
  let row = 0;
  let lines: Hunk["lines"] = [];

  const addHunk = (end: number, replacement: Hunk["lines"]): void => {
    if (end > row || replacement.length > 0) plan.push({ start: row, end, lines: replacement });
  };
  /** Blank lines are alike, so those that are there already serve for those that are wanted. */
  const flush = (end: number): void => {
    let from = 0;
    for (let old = row; old < end && from < lines.length; old++) {
      if (!isBlank(old)) continue;
      const wanted = lines.indexOf(ending, from);
      if (wanted < 0) break;
      addHunk(old, lines.slice(from, wanted));
      [row, from] = [old + 1, wanted + 1];
    }
    addHunk(end, lines.slice(from));
    lines = [];
  };

  for (const entry of entries) {
    if (isOld(entry) && !moved.has(entry)) {
      if (entry.start > row || lines.length > 0) flush(entry.start);
      row = entry.end;
    } else if (entry.kind === "blank" || entry.text !== undefined) {
      lines.push((entry.text ?? "") + ending);
    } else {
      for (let own = entry.start; own < entry.end; own++) lines.push(own);
    }
  }
  flush(tokens.lineCount);
  return plan;
}

/** The text after an edit. */
export function applyPlan(tokens: Tokens, plan: Plan): string {
  const parts: string[] = [];
  let row = 0;
  const keepUpTo = (end: number): void => {
    if (end > row) parts.push(tokens.text.slice(tokens.lineStart(row), tokens.lineStart(end) - 1));
  };
  for (const hunk of plan) {
    keepUpTo(hunk.start);
    for (const line of hunk.lines) parts.push(typeof line === "string" ? line : tokens.line(line));
    row = hunk.end;
  }
  keepUpTo(tokens.lineCount);
  return parts.join("\n");
}
