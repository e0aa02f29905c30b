import type { ImportOptions } from "../../../options/options";
import type { Import } from "../recognize";
import type { Entry } from "./entry";
import { sortItems } from "./order";
import { splitAtBlanks } from "./paragraphs";
import { choosePlace, gatherable, isSettled, type Place } from "./place";
import { printBlock } from "./print";
import { endOfHeader, findSections, type Item, type Section, startOf } from "./sections";
import { type Block, isClosed, share, spanOf } from "./share";
import { append, type Draft, space } from "./spacing";

/** Puts `draft` in place of the outline's entries from `start` up to `end`. */
export interface Replacement {
  start: number;
  end: number;
  draft: Draft;
}

/** One pass of gathering and sorting. Adds to `loose` every entry that it is free to move. */
export function arrange(entries: Entry[], options: ImportOptions, loose: Set<Entry>): Entry[] {
  const sections = findSections(entries);
  const header = endOfHeader(entries);
  const headedStarts = new Set(sections.filter(({ isHeaded }) => isHeaded).map(startOf));
  const replacements: Replacement[] = [];
  let indexes: Map<Import | undefined, number> | undefined;
  const indexOf = (declared: Import): number => {
    indexes ??= new Map(sections.flatMap(({ items }) => items).map((item) => [item.declared, item.start]));
    return indexes.get(declared) ?? entries.length + declared.keyword;
  };

  const print = (own: Item[], guests: Item[] = [], at = 0): void => {
    const movable = [...own.filter(({ isPinned }) => !isPinned), ...guests].sort((a, b) => a.start - b.start);
    const blocks = share(own, sortItems(movable, options, indexOf), options);
    // A note under the last import stays last.
    const closing = blocks.at(-1)?.own.at(-1);
    for (const block of blocks) {
      const [start, end] = spanOf(block, at);
      if (block.sorted.length === 0) {
        if (block.own.some(({ isPinned }) => !isPinned))
          replacements.push({ start, end, draft: ["taken", ...(block.below ? [] : (closing?.note ?? []))] });
        continue;
      }
      for (const { item } of block.sorted) {
        for (const entry of item.entries) loose.add(entry);
        for (const entry of item.note) loose.add(entry);
      }
      const draft = printBlock(entries, block, closing?.isPinned ? undefined : closing, options);
      if (options.groups === "rebuild") {
        // Once its paragraph is split, a later heading in it needs a blank line above to read as one.
        const isSplit = block.below?.headingLength && draft.includes("part");
        if (isSplit || (partsAt(block, -1) && entries[end]?.marker?.opens !== false)) draft.push("part");
        // The header and headings stay spaced as they were.
        if (partsAt(block, 0) && start > header && !headedStarts.has(start)) draft.unshift("part");
      }
      replacements.push({ start, end, draft });
    }
  };

  if (options.groups === "keep") {
    for (const items of sections.flatMap(splitAtBlanks)) print(items);
    return replace(entries, replacements);
  }

  const place = options.placement === "in_place" ? undefined : choosePlace(entries, sections, options);
  const others = sections.filter((section) => section !== place);
  const givers = place === undefined ? [] : others.filter((section) => !isSettled(entries, section));
  const guests = place === undefined ? [] : findGuests(givers, place, options);
  for (const { start, end } of guests) replacements.push({ start, end, draft: ["taken"] });

  const leaving = new Set(guests);
  for (const section of others) {
    // What stays behind is sorted by the next pass. Aliases alone are no run of imports, and stay as they are.
    const sorts =
      options.placement === "in_place" ||
      isSettled(entries, section) ||
      (section.items.some(({ declared, isPinned }) => !declared.base && !isPinned) &&
        !section.items.some((item) => leaving.has(item)));
    if (sorts) print(section.items);
  }
  if (typeof place === "number") print([], guests, place);
  else if (place) print(place.items, guests);
  return replace(entries, replacements);
}

export function replace(entries: Entry[], replacements: Replacement[]): Entry[] {
  const draft: Draft = [];
  let index = 0;
  for (const { start, end, draft: pieces } of replacements.sort(
    (a, b) => a.start - b.start || a.end - b.end,
  )) {
    append(draft, entries.slice(index, start));
    append(draft, pieces);
    index = end;
  }
  append(draft, entries.slice(index));
  return space(draft);
}

/** What leaves some sections for a place. An alias goes only to join its import. */
function findGuests(givers: Section[], place: Place, options: ImportOptions): Item[] {
  const offered = givers.flatMap((section) => gatherable(section, options));
  if (options.aliases !== "after_parent") return offered;
  const hosts = (typeof place === "number" ? [] : place.items).filter(
    (item) =>
      !item.isPinned && !item.tie && !isClosed(item, options) && !(options.keep_pub && item.declared.isPub),
  );
  const present = new Set<Import>([...hosts, ...offered].map(({ declared }) => declared));
  return offered.filter(({ declared }) => present.has(declared.root ?? declared));
}

/** Whether a blank line must part a block's first or last line from the next. What stays keeps its spacing. */
function partsAt({ own, sorted, above, below }: Block, side: 0 | -1): boolean {
  const edge = own.at(side);
  if (!edge) return true;
  if (side === 0 ? above : below) return false;
  const printed = sorted.at(side)?.item;
  if (edge.paragraph?.code === undefined || !printed?.declared.base) return true;
  // An alias is not cut off from the code beside it if it belongs there, or would be left with no import.
  const hasImport = own.some(({ declared, paragraph }) => !declared.base && paragraph === edge.paragraph);
  return hasImport && !(printed === edge && edge.tie === "anchored");
}
