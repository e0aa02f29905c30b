import type { Import } from "../recognize";
import type { Entry } from "./entry";
import type { Item, Section } from "./sections";

/** The entries between two blank lines, `end` excluded. */
export interface Paragraph {
  start: number;
  end: number;
  /** The first entry of other code in it. */
  code?: number;
}

/** Gives each item its paragraph, and what ties it to its place. `header` is the end of the file's header. */
export function tieItems(entries: Entry[], sections: Section[], header: number): void {
  const definitions = entries.findIndex(({ startsDefinitions }) => startsDefinitions);
  let paragraph: Paragraph | undefined;
  for (const items of sections.flatMap(splitAtBlanks)) {
    const [head] = items;
    if (!head) continue;
    if (!paragraph || paragraph.end <= head.start) paragraph = paragraphAround(entries, head.start);

    const isAlone = standsAlone(entries, items, paragraph);
    const above = isAlone ? entries.slice(paragraph.start, head.start) : [];
    const intro = head.start === header && isAboutFile(entries, paragraph, above) ? [] : above;
    const isNoted = isAlone && (intro.length > 0 || head.entries[0]?.hasDocs);
    if (isNoted) head.introLength = intro.length;
    for (const item of items) {
      item.paragraph = paragraph;
      const isLateAlias = item.declared.base && definitions >= 0 && item.start > definitions;
      if (isNoted) item.tie = "noted";
      else if (isLateAlias && (paragraph.code !== undefined || hasComment(entries, item)))
        item.tie = "anchored";
    }
  }
}

/** A section's items, paragraph by paragraph. */
export function splitAtBlanks({ items }: Pick<Section, "items">): Item[][] {
  const found: Item[][] = [];
  for (const [index, item] of items.entries()) {
    if (items[index - 1]?.end === item.start) found.at(-1)?.push(item);
    else found.push([item]);
  }
  return found;
}

function paragraphAround(entries: Entry[], index: number): Paragraph {
  const paragraph: Paragraph = { start: index, end: index, code: undefined };
  const isInside = (at: number): boolean => (entries[at]?.kind ?? "blank") !== "blank";
  while (isInside(paragraph.start - 1)) paragraph.start--;
  for (paragraph.end = paragraph.start; isInside(paragraph.end); paragraph.end++) {
    if (entries[paragraph.end]?.kind === "code") paragraph.code ??= paragraph.end;
  }
  return paragraph;
}

/** Whether a paragraph holds only comments, one declaration, and aliases built on that. */
function standsAlone(entries: Entry[], items: Item[], { start, end }: Paragraph): boolean {
  if (items.at(-1)?.end !== end) return false;
  const above = entries.slice(start, items[0]?.start);
  if (above.some(({ kind, marker }) => kind !== "comment" || marker)) return false;
  const family = new Set<Import | undefined>(items.map(({ declared }) => declared));
  return items.every(({ declared }, index) => index === 0 || family.has(declared.base));
}

/** Of the header, only a later paragraph that is no notice can be about the import under it. */
function isAboutFile(entries: Entry[], { start }: Paragraph, comments: Entry[]): boolean {
  return (
    start === entries.findIndex(({ kind }) => kind !== "blank") || comments.some(({ isNotice }) => isNotice)
  );
}

function hasComment(entries: Entry[], { entries: own, note, start }: Item): boolean {
  const above = entries[start - 1];
  const isUnderHeading = above?.kind === "comment" && !above.marker;
  return (
    isUnderHeading || note.length > 0 || own.some((one) => !one.declared || one.hasDocs || one.hasRemark)
  );
}
