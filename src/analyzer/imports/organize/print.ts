import type { ImportOptions } from "../../../options/options";
import type { Import } from "../recognize";
import type { Entry } from "./entry";
import type { Sorted } from "./order";
import type { Item } from "./sections";
import type { Block } from "./share";
import { append, type Draft } from "./spacing";

/** Deals a block's sorted items into the places of its own. Pinned ones keep theirs, with their spacing. */
export function printBlock(
  entries: Entry[],
  block: Block,
  closing: Item | undefined,
  options: ImportOptions,
): Draft {
  const { own, sorted } = block;
  const draft: Draft = [];
  const breaks = options.groups === "rebuild" ? findBreaks(entries, sorted, options) : new Set<Sorted>();
  let dealt = 0;
  const deal = (upTo: number): void => {
    let notes: Draft = [];
    for (; dealt < upTo; dealt++) {
      const [current, next] = [sorted[dealt], dealt + 1 < upTo ? sorted[dealt + 1] : undefined];
      if (!current) break;
      append(draft, current.item.entries);
      if (current.item !== closing) append(notes, current.item.note);
      if (next && !breaks.has(next)) continue;
      append(draft, notes);
      if (next || (notes.length > 0 && (upTo < sorted.length || block.below))) draft.push("part");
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
  if (closing && own.at(-1) === closing) append(draft, closing.note);
  return draft;
}

/** The items that start a paragraph. A group of aliases whose imports are elsewhere is given none, but keeps one. */
function findBreaks(entries: Entry[], sorted: Sorted[], options: ImportOptions): Set<Sorted> {
  const present = new Set<Import | undefined>(sorted.map(({ item }) => item.declared));
  const isStray = ({ item: { declared } }: Sorted): boolean =>
    options.aliases === "after_parent" && declared.root !== undefined && !present.has(declared.root);
  const fullGroups = new Set(sorted.filter((one) => !isStray(one)).map(({ group }) => group));

  const breaks = new Set<Sorted>();
  let isTaken = false;
  for (const [index, one] of sorted.entries()) {
    const previous = sorted[index - 1];
    const isFull = fullGroups.has(one.group);
    if (
      previous &&
      previous.group !== one.group &&
      ((isFull && isTaken) || isParted(entries, previous.item, one.item))
    ) {
      breaks.add(one);
      isTaken = false;
    }
    isTaken ||= isFull;
  }
  return breaks;
}

/** Whether blank lines, and nothing else, stand between two items. */
function isParted(entries: Entry[], above: Item, below: Item): boolean {
  let index = above.end;
  while (entries[index]?.kind === "blank") index++;
  return index > above.end && index === below.start;
}
