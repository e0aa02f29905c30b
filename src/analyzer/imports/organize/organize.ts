import type { ImportOptions } from "../../../options/options";
import { Refusal } from "../../refusal";
import type { Source } from "../../syntax/source";
import { readDirectives } from "../directives";
import { findMoved } from "../moved";
import { type Plan, planEdit } from "../plan";
import type { Import } from "../recognize";
import { arrange } from "./arrange";
import type { Entry } from "./entry";
import { refuseErrorsNearImports } from "./guard";
import { outline } from "./outline";

const MAX_PASSES = 8;

/** Plans the sorting and grouping of a file's imports. Throws a `Refusal` when that would not be safe. */
export function organizeImports(source: Source, options: ImportOptions): Plan {
  return organizeLazily(source, options)?.() ?? [];
}

/** The same in two steps, for a caller that may only ask whether there is work. Nothing for a tidy file. */
export function organizeLazily(source: Source, options: ImportOptions): (() => Plan) | undefined {
  const organized = organize(source, options);
  return organized && (() => planEdit(source.tokens.skimmed, organized.entries, organized.loose));
}

/** The fewest imports and aliases whose moving would put all in order. */
export function findMisplaced(source: Source, options: ImportOptions): Import[] {
  const organized = organize(source, options);
  if (!organized) return [];
  const entries = organized.entries.filter(
    (entry) => entry.kind !== "comment" || !organized.loose.has(entry),
  );
  const moved = [...findMoved(entries, organized.loose, () => 1)].flatMap(({ declared }) => declared ?? []);
  const { tokens } = source;
  const inFull = (token: number): number => tokens.tokenAt(tokens.skimmed.start(token));
  return moved
    .sort((a, b) => a.keyword - b.keyword)
    .map((found) => ({ ...found, keyword: inFull(found.keyword), last: inFull(found.last) }));
}

/** Nothing for a tidy file. */
function organize(
  source: Source,
  options: ImportOptions,
): { entries: Entry[]; loose: Set<Entry> } | undefined {
  const given = checkedOutline(source, options);
  const loose = new Set<Entry>();
  const entries = given && settle(given, options, loose);
  if (!entries || entries === given) return undefined;
  refuseErrorsNearImports({ tokens: source.tokens.skimmed }, entries);
  return { entries, loose };
}

/** The outline of the skimmed tokens. Nothing for `skip-file`. Throws a `Refusal` if moving lines would not be safe. */
export function checkedOutline(source: Source, options: ImportOptions): Entry[] | undefined {
  const tokens = source.tokens.skimmed;
  const { skipsFile, regions } = readDirectives(tokens);
  if (skipsFile) return undefined;
  if (tokens.lineCount === 1 && /\r./.test(tokens.text)) {
    throw new Refusal("lines end in a bare carriage return, which Zig does not take; convert them to LF", 0);
  }
  tokens.refuseUnbalanced();
  const entries = outline({ tokens }, options, regions);
  refuseErrorsNearImports({ tokens }, entries);
  return entries;
}

/**
 * Arranges until nothing changes, since a comment that lands under a blank line reads as a heading from then
 * on. Gives the same array if it is tidy. Adds to `loose` every entry that it is free to move.
 */
export function settle(given: Entry[], options: ImportOptions, loose = new Set<Entry>()): Entry[] {
  let entries = given;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const arranged = arrange(entries, options, loose);
    if (isSame(entries, arranged)) return entries;
    entries = arranged;
  }
  throw new Refusal("the imports do not settle into one order");
}

export function isTidy(entries: Entry[], options: ImportOptions): boolean {
  return isSame(entries, arrange(entries, options, new Set()));
}

function isSame(a: Entry[], b: Entry[]): boolean {
  const same = (entry: Entry, index: number): boolean =>
    entry === b[index] || (entry.kind === "blank" && b[index]?.kind === "blank");
  return a.length === b.length && a.every(same);
}
