import type { ImportOptions } from "../../../options/options";
import { type Sorted, sortItems } from "./order";
import type { Entry } from "./outline";
import { choosePlace, gatherable } from "./place";
import { endOf, endOfHeader, findSections, type Item, type Section, startOf } from "./sections";
import { type Draft, space } from "./spacing";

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

  const print = (own: Item[], start: number, end: number, guests: Item[] = []): void => {
    const movable = [...own.filter(({ isPinned }) => !isPinned), ...guests].sort((a, b) => a.start - b.start);
    if (movable.length === 0) return;
    for (const item of movable) {
      for (const entry of item.entries) loose.add(entry);
      for (const entry of item.note) loose.add(entry);
    }
    const rebuilds = options.groups === "rebuild";
    const block = printBlock(entries, own, sortItems(movable, options), rebuilds);
    if (rebuilds && entries[end]?.marker?.opens !== false) block.push("part");
    // The header and headings stay spaced as they were.
    if (rebuilds && start > header && !headedStarts.has(start)) block.unshift("part");
    replacements.push({ start, end, draft: block });
  };

  if (options.groups === "keep") {
    for (const items of sections.flatMap(paragraphs))
      print(items, items[0]?.start ?? 0, items.at(-1)?.end ?? 0);
    return replace(entries, replacements);
  }

  const place = options.placement === "in_place" ? undefined : choosePlace(entries, sections, options);
  const guests: Item[] = [];
  for (const section of sections) {
    if (section === place) continue;
    // Were the file's first lines to leave, a heading under them would become its header.
    const shieldsHeading = startOf(section) === header && section.run.length > 1;
    if (options.placement === "in_place" || section.isHeaded || shieldsHeading) {
      print(section.items, startOf(section), endOf(section));
    } else if (place !== undefined) {
      for (const item of gatherable(section)) {
        guests.push(item);
        replacements.push({ start: item.start, end: item.end, draft: ["taken"] });
      }
    }
  }
  if (typeof place === "number") print([], place, place, guests);
  else if (place) print(place.items, startOf(place), endOf(place), guests);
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

function paragraphs({ items }: Section): Item[][] {
  const found: Item[][] = [];
  for (const [index, item] of items.entries()) {
    if (items[index - 1]?.end === item.start) found.at(-1)?.push(item);
    else found.push([item]);
  }
  return found;
}

/** Deals the sorted items into the places of a section's own. Pinned ones keep theirs, with their spacing. */
function printBlock(entries: Entry[], own: Item[], sorted: Sorted[], partsGroups: boolean): Draft {
  const draft: Draft = [];
  const closing = own.at(-1)?.isPinned ? undefined : own.at(-1);
  let dealt = 0;
  const deal = (upTo: number): void => {
    let notes: Draft = [];
    for (; dealt < upTo; dealt++) {
      const [current, next] = [sorted[dealt], dealt + 1 < upTo ? sorted[dealt + 1] : undefined];
      if (!current) break;
      append(draft, current.item.entries);
      if (current.item !== closing) append(notes, current.item.note);
      if (next && (!partsGroups || next.group === current.group)) continue;
      append(draft, notes);
      if (next || (notes.length > 0 && upTo < sorted.length)) draft.push("part");
      notes = [];
    }
  };

  let places = 0;
  for (const [index, item] of own.entries()) {
    if (!item.isPinned) {
      places++;
      continue;
    }
    deal(places);
    const previous = own[index - 1];
    const start = previous && !previous.isPinned ? previous.end : item.start;
    append(draft, entries.slice(start, own[index + 1]?.start ?? item.end));
    if (item.note.length > 0) draft.push("part");
  }
  deal(sorted.length);
  append(draft, closing?.note ?? []);
  return draft;
}

/** `push(...pieces)` overflows the stack on long lists. */
function append(draft: Draft, pieces: Draft): void {
  for (const piece of pieces) draft.push(piece);
}
