import type { ImportOptions } from "../../../options/options";
import { Refusal } from "../../refusal";
import type { Import } from "../recognize";
import { type Replacement, replace } from "./arrange";
import { type Entry, newLine } from "./entry";
import { type Sorted, sortItems } from "./order";
import { choosePlace, top } from "./place";
import { endOfDeclaration, endOfHeader, findSections, type Item, makeItem } from "./sections";
import { isClosed, share, spanOf } from "./share";
import type { Draft } from "./spacing";

/** Puts a new declaration, spelled as `text`, in its sorted place. No other line moves. */
export function insertImport(
  entries: Entry[],
  declared: Import,
  text: string,
  options: ImportOptions,
): Entry[] {
  return insertItem(entries, makeItem(declared, [newLine("import", text, declared)], Infinity), options);
}

/** The same for an item that is not among the entries. */
export function insertItem(entries: Entry[], item: Item, options: ImportOptions): Entry[] {
  const sections = findSections(entries);
  const all = sections.flatMap((section) => section.items);
  const withImport = options.aliases === "after_parent" ? slotAfterImport(all, item) : undefined;
  if (withImport) return replace(entries, [withImport]);

  const free = sections.filter(({ isHeaded }) => !isHeaded);
  const place = choosePlace(entries, sections, options) ?? top(entries, free);
  if (place === undefined) throw new Refusal("there is no place for an import that is not switched off");
  if (entries.every(({ kind }) => kind === "blank")) return item.entries;
  const isIndex = typeof place === "number";
  return replace(entries, [
    isIndex ? slotApart(entries, place, item) : slotAmong(entries, place.items, item, options),
  ]);
}

/** For an alias: after the unbroken line of its import and that one's aliases, if the import is among `items`. */
export function slotAfterImport(items: Item[], alias: Item): Replacement | undefined {
  const { root } = alias.declared;
  let index = items.findIndex(({ declared }) => declared === root);
  while (
    index >= 0 &&
    items[index + 1]?.declared.root === root &&
    items[index + 1]?.start === items[index]?.end
  )
    index++;
  const relative = items[index];
  return relative && slot(endOfDeclaration(relative), alias.entries);
}

/** Beside the one of `items` that sorts next to it, however they stand now. */
export function slotAmong(entries: Entry[], items: Item[], item: Item, options: ImportOptions): Replacement {
  const sorted = sortItems([...items, item], options);
  const isOwn = (one: Sorted): boolean => one.item === item;
  // Nothing moves here, so it may go anywhere among `pub` declarations that are kept.
  const blocks = isClosed(item, options) ? [] : share(items, sorted, options, false);
  const block = blocks.find((one) => one.sorted.some(isOwn)) ?? { own: items, sorted };
  const index = block.sorted.findIndex(isOwn);
  const [before, own, after] = [block.sorted[index - 1], block.sorted[index], block.sorted[index + 1]];
  const part: Draft = options.groups === "rebuild" ? ["part"] : [];
  if (before && before.group === own?.group) return slot(endOfDeclaration(before.item), item.entries);
  if (after && after.group === own?.group) return slot(after.item.start, item.entries);
  if (before) return slot(before.item.end, [...part, ...item.entries, ...part]);
  const [start] = spanOf(block, 0);
  return block.own.length > 0 ? slot(start, [...item.entries, ...part]) : slotApart(entries, start, item);
}

/** As a paragraph of its own. */
function slotApart(entries: Entry[], at: number, item: Item): Replacement {
  const above: Draft = at > endOfHeader(entries) ? ["part"] : [];
  return slot(at, [...above, ...item.entries, "part"]);
}

const slot = (at: number, draft: Draft): Replacement => ({ start: at, end: at, draft });
