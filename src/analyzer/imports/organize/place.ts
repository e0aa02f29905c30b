import type { ImportOptions } from "../../../options/options";
import type { Entry } from "./outline";
import { endOf, endOfComments, endOfHeader, type Item, type Section, startOf } from "./sections";

/** Where imports gather: in a section, or before the entry of this index. */
export type Place = Section | number;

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
  const runs = free.filter((section) => gatherable(section).length > 0);
  const trailing = larger(
    runs.filter((section) => startOf(section) > lastCode && isLastRun(section, sections)),
  );
  if (options.placement === "bottom") {
    const place = trailing ?? bottom(entries, free);
    if (place !== undefined) return place;
  }
  const [first] = free;
  const isLeading = first && first.run === sections[0]?.run && (firstCode < 0 || startOf(first) < firstCode);
  return larger([isLeading ? first : undefined, trailing]) ?? runs[0];
}

/** What would leave a section if imports gathered elsewhere. In a run with no import, a `pub` alias is API. */
export function gatherable(section: Section): Item[] {
  if (section.isHeaded) return [];
  const holdsImport = section.run.some(({ items }) => items.some(({ declared }) => !declared.base));
  return section.items.filter(({ declared, isPinned }) => !isPinned && (holdsImport || !declared.isPub));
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
function larger(sections: (Section | undefined)[]): Section | undefined {
  const size = ({ items }: Section): number =>
    items.filter((item) => !item.isPinned && !item.declared.base).length;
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
