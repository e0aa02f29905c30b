import type { Import } from "../recognize";
import { type Entry, isImport } from "./entry";
import { type Paragraph, type Subsection, tieItems } from "./paragraphs";

/** An import or alias with the comments that are its own. */
export interface Item {
  declared: Import;
  isPinned: boolean;
  /** The `//` lines that travel with it, then the declaration. */
  entries: Entry[];
  /** `//` lines directly under it, with a blank line after them. They close their group. */
  note: Entry[];
  /** Its place in the outline, note included and `end` excluded. */
  start: number;
  end: number;
  paragraph?: Paragraph;
  subsection?: Subsection;
  /**
   * `noted`: a declaration that has a paragraph to itself under a comment, or an alias of it there.
   * `anchored`: an alias below the first definition that has a comment, or other code in its paragraph.
   */
  tie?: "noted" | "anchored";
  /** For the first of a subsection: how many entries of comments directly above `start` are its heading. */
  headingLength: number;
}

/** The part of a run that is above any heading, or the part under one heading. */
export interface Section {
  items: Item[];
  isHeaded: boolean;
  /** All the sections of its run. */
  run: Section[];
}

/** The index of the first entry that is neither header nor blank. */
export function endOfHeader(entries: Entry[]): number {
  const index = entries.findIndex(({ kind }) => kind !== "blank" && kind !== "comment");
  return index < 0 ? entries.length : index;
}

/** Finds the runs, splits them at headings, and gives each declaration its comments. */
export function findSections(entries: Entry[]): Section[] {
  const sections: Section[] = [];
  let run: Section[] = [];
  let section: Section | undefined;
  let isHeaded = false;
  let commentsAbove: Entry[] = [];
  let isInHeadedParagraph = false;

  const header = endOfHeader(entries);
  for (let index = header; index < entries.length; ) {
    const entry = entries[index];
    let end = index + 1;
    if (entry?.declared) {
      if (!section) {
        section = { items: [], isHeaded, run };
        sections.push(section);
        run.push(section);
      }
      // In a paragraph that begins with a heading, a later comment is a heading too, and does not travel.
      const own = isInHeadedParagraph ? [] : commentsAbove;
      const item = makeItem(entry.declared, [...own, entry], index - own.length);
      item.headingLength = commentsAbove.length - own.length;
      section.items.push(item);
      commentsAbove = [];
    } else if (entry?.kind === "code") {
      run = [];
      section = undefined;
      isHeaded = isInHeadedParagraph = false;
    } else if (entry?.kind === "blank") {
      isInHeadedParagraph = false;
    } else if (entry?.kind === "comment") {
      end = endOfComments(entries, index);
      const above = section?.items.at(-1);
      if (entries[index - 1]?.kind === "blank" || entries.slice(index, end).some(({ marker }) => marker)) {
        section = undefined;
        isHeaded = isInHeadedParagraph = true;
      } else if (isImport(entries[end])) {
        commentsAbove = entries.slice(index, end);
      } else if (above && entries[end]?.kind !== "code") {
        above.note = entries.slice(index, end);
        above.end = end;
      }
    }
    index = end;
  }
  tieItems(entries, sections, header);
  return sections;
}

/** Every field is set, as for an entry. */
export function makeItem(declared: Import, entries: Entry[], start: number): Item {
  return {
    declared,
    isPinned: entries.at(-1)?.kind === "pinned",
    entries,
    note: [],
    start,
    end: start + entries.length,
    paragraph: undefined,
    subsection: undefined,
    tie: undefined,
    headingLength: 0,
  };
}

export function endOfComments(entries: Entry[], from: number): number {
  let end = from;
  while (entries[end]?.kind === "comment") end++;
  return end;
}

export const startOf = (section: Section): number => section.items[0]?.start ?? 0;
export const endOf = (section: Section): number => section.items.at(-1)?.end ?? 0;
/** Before its note. */
export const endOfDeclaration = ({ start, entries }: Item): number => start + entries.length;
