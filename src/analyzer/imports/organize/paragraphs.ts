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

/** The items of one paragraph, up to any later heading in it. */
export interface Subsection {
  items: Item[];
  /** Whether its section is under a heading. */
  isHeaded: boolean;
  isAllPub: boolean;
}

/** Gives each item its paragraph, and what ties it to its place. `header` is the end of the file's header. */
export function tieItems(entries: Entry[], sections: Section[], header: number): void {
  const definitions = entries.findIndex(({ startsDefinitions }) => startsDefinitions);
  let paragraph: Paragraph | undefined;
  for (const section of sections) {
    for (const items of splitAtBlanks(section)) {
      const [head] = items;
      if (!head) continue;
      if (!paragraph || paragraph.end <= head.start) paragraph = paragraphAround(entries, head.start);

      const startsParagraph = hasOnlyCommentsAbove(entries, head, paragraph);
      if (startsParagraph && !(head.start === header && isAboutFile(entries, paragraph, head)))
        head.headingLength = head.start - paragraph.start;
      const hasNote = head.headingLength > 0 || head.entries[0]?.hasDocs;
      const isNoted = startsParagraph && hasNote && isOneFamily(items, paragraph);
      for (const item of items) {
        item.paragraph = paragraph;
        const isLateAlias = item.declared.base && definitions >= 0 && item.start > definitions;
        if (isNoted) item.tie = "noted";
        else if (isLateAlias && (paragraph.code !== undefined || hasComment(entries, item)))
          item.tie = "anchored";
      }
      assignSubsections(items, section);
    }
  }
}

/** A section's items, paragraph by paragraph. */
export function splitAtBlanks({ items }: Pick<Section, "items">): Item[][] {
  const found: Item[][] = [];
  for (const [index, item] of items.entries()) {
    if (items[index - 1]?.end === item.start - item.headingLength) found.at(-1)?.push(item);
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

function assignSubsections(items: Item[], { isHeaded }: Section): void {
  let subsection: Subsection | undefined;
  for (const item of items) {
    if (!subsection || item.headingLength > 0) subsection = { items: [], isHeaded, isAllPub: true };
    subsection.items.push(item);
    subsection.isAllPub &&= item.declared.isPub;
    item.subsection = subsection;
  }
}

function hasOnlyCommentsAbove(entries: Entry[], item: Item, { start }: Paragraph): boolean {
  let index = item.start;
  while (index > start && entries[index - 1]?.kind === "comment" && !entries[index - 1]?.marker) index--;
  return index === start;
}

/** Whether the rest of a paragraph is one declaration, and aliases built on that. */
function isOneFamily(items: Item[], { end }: Paragraph): boolean {
  const family = new Set<Import | undefined>(items.map(({ declared }) => declared));
  return (
    items.at(-1)?.end === end &&
    items.every(({ declared }, index) => index === 0 || family.has(declared.base))
  );
}

/** Of the header, only a later paragraph that is no notice can be about the import under it. */
function isAboutFile(entries: Entry[], { start }: Paragraph, under: Item): boolean {
  return (
    start === entries.findIndex(({ kind }) => kind !== "blank") ||
    entries.slice(start, under.start).some(({ isNotice }) => isNotice)
  );
}

function hasComment(entries: Entry[], { entries: own, note, start }: Item): boolean {
  const above = entries[start - 1];
  const isUnderHeading = above?.kind === "comment" && !above.marker;
  return (
    isUnderHeading || note.length > 0 || own.some((one) => !one.declared || one.hasDocs || one.hasRemark)
  );
}
