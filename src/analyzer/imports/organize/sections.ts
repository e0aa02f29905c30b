import type { Import } from "../recognize";
import { type Entry, isImport } from "./entry";
import { type Paragraph, tieItems } from "./paragraphs";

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
  /**
   * `noted`: a declaration that has a paragraph to itself under a comment, or an alias of it there.
   * `anchored`: an alias below the first definition that has a comment, or other code in its paragraph.
   */
  tie?: "noted" | "anchored";
  /** For a noted declaration, how many entries of comments directly above `start` are about it. */
  introLength?: number;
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
  let lead: Entry[] = [];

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
      const { declared, kind } = entry;
      const start = index - lead.length;
      section.items.push({
        declared,
        isPinned: kind === "pinned",
        entries: [...lead, entry],
        note: [],
        start,
        end,
        paragraph: undefined,
        tie: undefined,
        introLength: 0,
      });
      lead = [];
    } else if (entry?.kind === "code") {
      run = [];
      section = undefined;
      isHeaded = false;
    } else if (entry?.kind === "comment") {
      end = endOfComments(entries, index);
      const above = section?.items.at(-1);
      if (entries[index - 1]?.kind === "blank" || entries.slice(index, end).some(({ marker }) => marker)) {
        section = undefined;
        isHeaded = true;
      } else if (isImport(entries[end])) {
        lead = entries.slice(index, end);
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

export function endOfComments(entries: Entry[], from: number): number {
  let end = from;
  while (entries[end]?.kind === "comment") end++;
  return end;
}

export const startOf = (section: Section): number => section.items[0]?.start ?? 0;
export const endOf = (section: Section): number => section.items.at(-1)?.end ?? 0;
