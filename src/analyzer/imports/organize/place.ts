import type { ImportOptions } from "../../../options/options";
import type { Entry } from "./entry";
import { endOf, endOfComments, endOfHeader, type Item, type Section, startOf } from "./sections";

/** Where imports gather: in a section, or before the entry of this index. */
export type Place = Section | number;

/** The items of a section that count in the choice of a place. */
type Count = (section: Section) => Item[];

export function choosePlace(
  entries: Entry[],
  sections: Section[],
  options: ImportOptions,
): Place | undefined {
  const free = sections.filter(({ isHeaded }) => !isHeaded);
  const highest = options.placement === "top" ? top(entries, free) : undefined;
  if (highest !== undefined) return highest;

  const firstCode = entries.findIndex(({ kind, role }) => kind === "code" && !role);
  const lastCode = entries.findLastIndex(({ kind, role }) => kind === "code" && (!role || role === "field"));
  const closing = free.filter((section) => startOf(section) > lastCode && isLastRun(section, sections));
  const [first] = free;
  const isLeading = first && first.run === sections[0]?.run && (firstCode < 0 || startOf(first) < firstCode);

  const trailing = (counted: Count): Section | undefined =>
    larger(
      closing.filter((section) => counted(section).length > 0),
      counted,
    );
  const choose = (counted: Count): Section | undefined =>
    larger([isLeading ? first : undefined, trailing(counted)], counted) ??
    free.find((section) => counted(section).length > 0);

  if (options.placement === "bottom") {
    const place = trailing(unpinned) ?? bottom(entries, free);
    if (place !== undefined) return place;
  }
  // Imports that stay wherever they are do not draw the others after them.
  const fullest = choose(unpinned);
  const movable: Count = (section) => gatherable(section, options).filter(({ declared }) => !declared.base);
  const gives = (section: Section): boolean => !isSettled(entries, section) && movable(section).length > 0;
  return free.some((section) => section !== fullest && gives(section)) ? choose(movable) : fullest;
}

/** Whether a section gives nothing up. Were the file's first lines to leave, a heading under them would become its header. */
export function isSettled(entries: Entry[], section: Section): boolean {
  return section.isHeaded || (section.run.length > 1 && startOf(section) === endOfHeader(entries));
}

/** What may leave a section when imports gather elsewhere. */
export function gatherable(section: Section, options: ImportOptions): Item[] {
  const keepsPub = options.keep_pub || options.placement === "auto";
  return unpinned(section).filter(({ declared, tie }) => !tie && !(keepsPub && declared.isPub));
}

/** In a run with no import, a `pub` alias is API, and counts as pinned. */
function unpinned({ items, run }: Section): Item[] {
  const holdsImport = run.some((section) => section.items.some(({ declared }) => !declared.base));
  return items.filter(({ declared, isPinned }) => !isPinned && (holdsImport || !declared.isPub));
}

/** Under the header and a leading `@This()`. */
export function top(entries: Entry[], free: Section[]): Place | undefined {
  let index = endOfHeader(entries);
  for (
    let next = index;
    entries[next]?.role === "this" || entries[next]?.holdsHeader;
    next = skipBlanks(entries, index)
  ) {
    if (entries[next]?.isOpenEnded) return undefined;
    index = endOfNote(entries, next + 1);
  }
  const next = skipBlanks(entries, index);
  return free.find((section) => startOf(section) === next) ?? index;
}

/** After the last code, and before any heading there. */
function bottom(entries: Entry[], free: Section[]): Place | undefined {
  const lastCode = entries.findLastIndex(({ kind }) => kind === "code");
  if (lastCode < 0 || entries[lastCode]?.isOpenEnded) return undefined;
  return free.find((section) => endOf(section) > lastCode) ?? endOfNote(entries, lastCode + 1);
}

function isLastRun(section: Section, sections: Section[]): boolean {
  return section.run === sections.at(-1)?.run;
}

/** The one with the most imports, or the earlier one. */
function larger(sections: (Section | undefined)[], counted: Count): Section | undefined {
  const size = (section: Section): number => counted(section).filter(({ declared }) => !declared.base).length;
  return sections.reduce(
    (best, next) => (!best || (next && size(next) > size(best)) ? next : best),
    undefined,
  );
}

function skipBlanks(entries: Entry[], from: number): number {
  let index = from;
  while (entries[index]?.kind === "blank") index++;
  return index;
}

/** Past the comment lines at `from`, unless they belong to the code under them. */
function endOfNote(entries: Entry[], from: number): number {
  const end = endOfComments(entries, from);
  return (entries[end]?.kind ?? "blank") === "blank" ? end : from;
}
