import type { ImportOptions } from "../../../options/options";
import { Refusal } from "../../refusal";
import type { Import } from "../recognize";
import { replace } from "./arrange";
import { type Entry, newLine } from "./entry";
import { sortItems } from "./order";
import { choosePlace, top } from "./place";
import { endOfHeader, findSections, type Item, type Section } from "./sections";
import { share, spanOf } from "./share";
import type { Draft } from "./spacing";

/** Puts a new declaration, spelled as `text`, in its sorted place. No other line moves. */
export function insertImport(
  entries: Entry[],
  declared: Import,
  text: string,
  options: ImportOptions,
): Entry[] {
  const line = newLine("import", text, declared);
  const put = (at: number, draft: Draft): Entry[] => replace(entries, [{ start: at, end: at, draft }]);
  const putApart = (at: number): Entry[] =>
    put(at, at > endOfHeader(entries) ? ["part", line, "part"] : [line, "part"]);

  const sections = findSections(entries);
  const relative = options.aliases === "after_parent" ? lastRelative(sections, declared) : undefined;
  if (relative) return put(endOfDeclaration(relative), [line]);

  const free = sections.filter(({ isHeaded }) => !isHeaded);
  const place = choosePlace(entries, sections, options) ?? top(entries, free);
  if (place === undefined) throw new Refusal("there is no place for an import that is not switched off");
  if (typeof place === "number")
    return entries.every(({ kind }) => kind === "blank") ? [line] : putApart(place);

  const item: Item = {
    declared,
    isPinned: false,
    entries: [line],
    note: [],
    start: Infinity,
    end: Infinity,
    headingLength: 0,
  };
  // Nothing moves here, so the line may go anywhere among `pub` declarations.
  const blocks = share(place.items, sortItems([...place.items, item], options), options, false);
  const block = blocks.find(({ sorted }) => sorted.some((one) => one.item === item)) ?? {
    own: [],
    sorted: [],
  };
  const index = block.sorted.findIndex((one) => one.item === item);
  const [before, own, after] = [block.sorted[index - 1], block.sorted[index], block.sorted[index + 1]];
  const part: Draft = options.groups === "rebuild" ? ["part"] : [];
  if (before && before.group === own?.group) return put(endOfDeclaration(before.item), [line]);
  if (after && after.group === own?.group) return put(after.item.start, [line]);
  if (before) return put(before.item.end, [...part, line, ...part]);
  const [start] = spanOf(block, 0);
  return block.own.length > 0 ? put(start, [line, ...part]) : putApart(start);
}

/** For an alias: the last of the unbroken line of its import and that one's aliases, wherever they stand. */
function lastRelative(sections: Section[], { root }: Import): Item | undefined {
  const items = sections.flatMap((section) => section.items);
  let index = items.findIndex(({ declared }) => declared === root);
  while (
    index >= 0 &&
    items[index + 1]?.declared.root === root &&
    items[index + 1]?.start === items[index]?.end
  )
    index++;
  return items[index];
}

const endOfDeclaration = ({ start, entries }: Item): number => start + entries.length;
