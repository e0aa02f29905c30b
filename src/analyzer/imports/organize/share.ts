import type { ImportOptions } from "../../../options/options";
import type { Import } from "../recognize";
import type { Sorted } from "./order";
import { splitAtBlanks } from "./paragraphs";
import type { Item } from "./sections";

/** Items of a section that are printed as one, and what is to stand there. */
export interface Block {
  own: Item[];
  sorted: Sorted[];
  /** The items around it. None at an end of the section. */
  above?: Item;
  below?: Item;
}

/**
 * Shares a section's items and its guests, all `sorted` together, among its blocks. A block ends at an item
 * that is held in its place, and at each end of a closed subsection.
 */
export function share(
  own: Item[],
  sorted: Sorted[],
  options: ImportOptions,
  holdsPub = options.keep_pub,
): Block[] {
  const held = findHeld(own, sorted, { ...options, keep_pub: holdsPub });
  const closedAround = (item: Item | undefined) =>
    item && isClosed(item, options) ? item.subsection : undefined;
  if (held.size === 0 && !own.some(closedAround)) return [{ own, sorted }];

  let block: Block = { own: [], sorted: [] };
  const blocks = [block];
  const cut = (below: Item | undefined, above: Item | undefined): void => {
    block.below = below;
    block = { own: [], sorted: [], above };
    blocks.push(block);
  };
  // The others sort around a held item, taking each other's places, but they do not cross a noted one.
  let places: Block[] = [];
  const placesFor = new Map<Item, Block[]>();
  for (const [index, item] of own.entries()) {
    if (closedAround(item) !== closedAround(own[index - 1])) {
      cut(item, own[index - 1]);
      places = [];
    }
    if (held.has(item)) {
      cut(item, item);
      if (item.tie === "noted") places = [];
      continue;
    }
    block.own.push(item);
    if (item.isPinned) continue;
    places.push(block);
    placesFor.set(item, places);
  }
  const free = sorted.filter(({ item }) => !held.has(item));
  if (free.length > placesFor.size && closedAround(own.at(-1))) cut(undefined, own.at(-1));

  const homes = new Map<Import | undefined, Block | undefined>();
  for (const { item } of sorted.toReversed()) homes.set(item.declared, placesFor.get(item)?.pop());
  const open = free.filter(({ item }) => !placesFor.has(item) || !closedAround(item));
  // With no item to join, guests go above the section if one of them sorts first, else below.
  houseGuests(open, homes, sorted[0] === open[0] ? blocks[0] : blocks.at(-1));

  // Nothing is to change in a section that is in order, and a pin needs its neighbours' places filled.
  const starts = free.filter(({ item }) => placesFor.has(item)).map(({ item }) => item.start);
  const isInOrder = starts.every((start, index) => start >= (starts[index - 1] ?? 0));
  const followsImport =
    options.aliases === "after_parent" && !isInOrder && !own.some((item) => item.isPinned);
  const roaming = new Set<Import | undefined>(followsImport ? open.map(({ item }) => item.declared) : []);
  for (const one of free) {
    const { declared } = one.item;
    const follows = roaming.has(declared) && roaming.has(declared.root);
    homes.get(follows ? declared.root : declared)?.sorted.push(one);
  }
  return blocks;
}

/** Whether nothing may leave or join an item's subsection: one under a heading, or a paragraph of exports. */
export function isClosed({ subsection }: Item, options: ImportOptions): boolean {
  if (!subsection) return false;
  // `keep_pub` holds each export in its place anyway.
  return subsection.isHeaded || (subsection.isAllPub && options.placement === "auto" && !options.keep_pub);
}

/** The entries that a block replaces. One that has no items yet stands by its neighbour, or else `at` an index. */
export function spanOf({ own, above, below }: Block, at: number): [start: number, end: number] {
  const index = above?.end ?? (below ? below.start - below.headingLength : at);
  return [own[0]?.start ?? index, own.at(-1)?.end ?? index];
}

/** The items of a section that keep their place while it is sorted, pinned ones aside. */
function findHeld(own: Item[], sorted: Sorted[], options: ImportOptions): Set<Item> {
  const isKept = ({ declared, tie, isPinned }: Item): boolean =>
    tie === "noted" || (options.keep_pub && declared.isPub && !isPinned);
  if (!own.some((item) => item.tie || isKept(item))) return new Set();

  const present = new Map<Import | undefined, Item>(sorted.map(({ item }) => [item.declared, item]));
  const held = new Set<Item>();
  for (const item of own) {
    const root = present.get(item.declared.root);
    // An alias in the paragraph of what it is built on does as that does.
    const isWithRoot = root && root.paragraph === item.paragraph && options.aliases === "after_parent";
    const stays = isWithRoot ? isKept(root) : item.tie === "anchored";
    const base = present.get(item.declared.base);
    const isWithHeld = base && held.has(base) && base.paragraph === item.paragraph;
    if (isKept(item) || ((stays || isWithHeld) && !item.isPinned)) held.add(item);
  }
  // What stands between such an alias and its code stays too, or a blank line would come to part the two.
  for (const items of splitAtBlanks({ items: own })) {
    const code = items[0]?.paragraph?.code;
    if (code === undefined) continue;
    const outwards = code < (items[0]?.start ?? 0) ? items : items.toReversed();
    const reach = outwards.findLastIndex((item) => item.tie === "anchored" && held.has(item));
    for (const item of outwards.slice(0, reach + 1)) if (!item.isPinned) held.add(item);
  }
  return held;
}

/** A guest goes with the nearest item of its group, else with the nearest item, else to the `fallback`. */
function houseGuests(
  free: Sorted[],
  homes: Map<Import | undefined, Block | undefined>,
  fallback: Block | undefined,
): void {
  for (const needsGroup of [true, false]) {
    for (const list of [free, free.toReversed()]) {
      for (const [index, { item, group }] of list.entries()) {
        const near = list[index - 1];
        if (near && !homes.get(item.declared) && (!needsGroup || near.group === group))
          homes.set(item.declared, homes.get(near.item.declared));
      }
    }
  }
  for (const { item } of free) homes.set(item.declared, homes.get(item.declared) ?? fallback);
}
