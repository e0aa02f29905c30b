/** `organize_on_save = "added"`: the imports that are new go to their places, and no other line moves. */
import type { ImportOptions } from "../../../options/options";
import type { Source } from "../../syntax/source";
import { isOld } from "../moved";
import { type Plan, planEdit } from "../plan";
import { type Replacement, replace } from "./arrange";
import type { Entry } from "./entry";
import { refuseErrorsNearImports } from "./guard";
import { insertItem, slotAfterImport, slotAmong } from "./insert";
import { NewImports } from "./new-imports";
import { checkedOutline, isTidy, settle } from "./organize";
import { gatherable, isSettled } from "./place";
import { endOfDeclaration, findSections, type Item } from "./sections";
import { isClosed } from "./share";

/** Plans the placing of the imports that an `earlier` text lacks. Throws a `Refusal` when that would not be safe. */
export function placeAdded(source: Source, earlier: string, options: ImportOptions): Plan {
  const tokens = source.tokens.skimmed;
  const newImports = new NewImports(tokens, earlier, options);
  if (newImports.isEmpty) return [];
  const planBy = (place: typeof placeEach, how: ImportOptions): Plan | undefined => {
    const entries = checkedOutline(source, how) ?? [];
    const added = newImports.itemsIn(entries);
    const placed = place(entries, added, how);
    if (placed) refuseErrorsNearImports({ tokens }, placed);
    return placed && (placed === entries ? [] : planEdit(tokens, placed, entriesOf(added)));
  };
  // As for :ZigAddImport, nothing is to come between an import and aliases that are ignored.
  const aliases = options.aliases === "ignore" ? "after_parent" : options.aliases;
  return planBy(keepTidy, options) ?? planBy(placeEach, { ...options, aliases }) ?? [];
}

/** Organizes a file that is tidy but for what was added, unless that takes moving an old line. */
function keepTidy(entries: Entry[], added: Item[], options: ImportOptions): Entry[] | undefined {
  const organized = settle(entries, options);
  if (organized === entries) return entries;
  const [rest, own] = [replace(entries, added.map(takeOut)), entriesOf(added)];
  const keepsOrder = isInOldOrder(organized.filter((entry) => !own.has(entry)));
  return keepsOrder && isTidy(rest, options) ? organized : undefined;
}

/**
 * Puts each where :ZigAddImport would, or sorts it into its section if organizing would keep it there.
 * Nothing if all were typed in their places: blank lines alone are not worth a diff in an untidy file.
 */
function placeEach(given: Entry[], added: Item[], options: ImportOptions): Entry[] | undefined {
  const gathers = options.groups === "rebuild" && options.placement !== "in_place";
  const guests = new Set(
    findSections(given)
      .filter((section) => gathers && !isSettled(given, section))
      .flatMap((section) => gatherable(section, options).map(({ declared }) => declared)),
  );
  const pending = findUnplaced(given, added, options);
  let entries = replace(given, pending.filter(({ declared }) => guests.has(declared)).map(takeOut));
  for (const [index, item] of pending.entries()) {
    entries = guests.has(item.declared)
      ? insertItem(entries, item, options)
      : sortIntoSection(entries, item, pending.slice(index), options);
  }
  return isInOldOrder(entries) ? undefined : entries;
}

/** The added items that have no reason to stay, imports before aliases. An alias under a relative has one. */
function findUnplaced(entries: Entry[], added: Item[], options: ImportOptions): Item[] {
  const unplaced = new Map(added.map((item) => [item.declared, item]));
  for (const { declared, isPinned, tie, start } of added) {
    const above = entries[start - 1]?.declared;
    const isUnderRelative = above && !unplaced.has(above) && (above.root ?? above) === declared.root;
    const isKept = isPinned || tie || (options.keep_pub && declared.isPub);
    if (isKept || (isUnderRelative && options.aliases === "after_parent")) unplaced.delete(declared);
  }
  return [...unplaced.values()].sort((a, b) => Number(!!a.declared.base) - Number(!!b.declared.base));
}

/** The `pending` items are no guide to the order, as they are yet to be placed themselves. */
function sortIntoSection(entries: Entry[], wanted: Item, pending: Item[], options: ImportOptions): Entry[] {
  const isWanted = ({ declared }: Item): boolean => declared === wanted.declared;
  const section = findSections(entries).find(({ items }) => items.some(isWanted));
  const found = section?.items.find(isWanted);
  if (!section || !found) return entries;
  // An old comment above it stays behind.
  const own = found.entries.filter((entry) => wanted.entries.includes(entry));
  const item = { ...found, entries: own, start: endOfDeclaration(found) - own.length };

  const staysInParagraph = options.groups === "keep" || isClosed(item, options);
  const { items } = (staysInParagraph && item.subsection) || section;
  const unplaced = new Set(pending.map(({ declared }) => declared));
  const others = items.filter(({ declared }) => !unplaced.has(declared));
  const slot =
    item.declared.root && options.aliases === "after_parent"
      ? slotAfterImport(others, item)
      : others.length > 0 && slotAmong(entries, others, item, options);
  return slot ? replace(entries, [slot, takeOut(item)]) : entries;
}

function takeOut(item: Item): Replacement {
  return { start: item.start, end: endOfDeclaration(item), draft: ["taken"] };
}

function entriesOf(items: Item[]): Set<Entry> {
  return new Set(items.flatMap(({ entries, note }) => [...entries, ...note]));
}

function isInOldOrder(entries: Entry[]): boolean {
  const rows = entries.filter(isOld).map(({ start }) => start);
  return rows.every((row, index) => row >= (rows[index - 1] ?? 0));
}
