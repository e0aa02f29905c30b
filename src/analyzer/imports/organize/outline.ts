import type { ImportOptions } from "../../../options/options";
import { trimAscii } from "../../syntax/bytes";
import { commentKind, regionMarker } from "../../syntax/comments";
import { containerKind, type Member, visitMembers } from "../../syntax/members";
import { Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import type { Tokens } from "../../syntax/tokens";
import { isSkipped, type Region } from "../directives";
import { fileImports, type Import, isThisDeclaration, mentionsImport } from "../recognize";
import { type Entry, isImport, makeEntry } from "./entry";

const NOTICE = /^\/\/!|copyright|licen[cs]e/i;

/** The file's top level as entries that cover every line. Other code with no import among it is one entry. */
export function outline(
  { tokens }: Pick<Source, "tokens">,
  options: ImportOptions,
  regions: Region[],
): Entry[] {
  const imports = fileImports(tokens, options.embed_files);
  const entries: Entry[] = [];
  let row = 0;
  let paragraphHasImport = false;
  let hasDefinition = false;
  const borders = regions.flatMap(({ first, last }) => [first, last]).reverse();
  const hasBorder = (start: number, end: number): boolean => {
    while ((borders.at(-1) ?? Infinity) < start) borders.pop();
    return (borders.at(-1) ?? Infinity) < end;
  };

  /** Adds the lines before `end`, up to any `///`, which belongs to what follows. */
  const addGap = (end: number): void => {
    for (; row < end; row++) {
      const line = trimAscii(tokens.line(row));
      if (line && commentKind(line) === "doc") return;
      paragraphHasImport &&= line !== "";
      const marker = regionMarker(line);
      let entry = entries.at(-1);
      if (!line || marker || entry?.kind !== "comment" || entry.marker || hasBorder(entry.start, row + 1)) {
        entry = makeEntry(line ? "comment" : "blank", row, row);
        entry.marker = marker;
        entries.push(entry);
      }
      entry.end = row + 1;
      entry.isNotice ||= NOTICE.test(line);
    }
  };

  /** No import will come between two pieces of plain code. Only paragraphs and regions need their borders. */
  const continues = (previous: Entry, entry: Entry): boolean =>
    isPlainCode(previous) &&
    isPlainCode(entry) &&
    !(paragraphHasImport && entry.start > row) &&
    !hasBorder(previous.start, entry.end);

  visitMembers(tokens, undefined, (member) => {
    const previous = entries.at(-1);
    const entry = describe(tokens, member, imports.get(member.keyword), options);
    if (!hasDefinition && isDefinition(tokens, member)) hasDefinition = entry.startsDefinitions = true;
    if (previous && (entry.start < row || continues(previous, entry))) {
      const last = previous.members.length > 1 ? previous.members.at(-1) : undefined;
      if (last && !mentionsImport(tokens, last)) previous.members.pop();
      merge(previous, entry);
    } else {
      addGap(entry.start);
      entry.hasDocs = row < entry.start;
      entry.start = row;
      paragraphHasImport ||= isImport(entry);
      entries.push(entry);
    }
    row = entry.end;
  });
  addGap(tokens.lineCount);
  if (row < tokens.lineCount) {
    entries.push(Object.assign(makeEntry("code", row, tokens.lineCount), { isOpenEnded: true }));
  }

  return seal(entries, regions, tokens.row(0));
}

const isPlainCode = ({ kind, role }: Entry): boolean => kind === "code" && !role;

function describe(
  tokens: Tokens,
  member: Member,
  declared: Import | undefined,
  options: ImportOptions,
): Entry {
  const entry = makeEntry("code", tokens.row(member.first), tokens.row(member.last) + 1, [member]);
  if (declared && !(declared.base && options.aliases === "ignore")) {
    entry.kind = isSkipped(tokens, member.last) ? "pinned" : "import";
    entry.declared = declared;
    entry.hasRemark = tokens.commentAfter(member.last) !== "";
  } else {
    entry.role = member.kind === "field" ? "field" : isThisDeclaration(tokens, member) ? "this" : undefined;
    entry.isOpenEnded = !member.isTerminated;
  }
  return entry;
}

/** A function, a test, or a declaration whose value holds a container. */
function isDefinition(tokens: Tokens, { kind, keyword, last }: Member): boolean {
  if (kind !== "const" && kind !== "var") return kind === "fn" || kind === "test";
  for (let token = keyword; token < last; token = tokens.after(token)) {
    if (tokens.kind(token) === Kind.OpenBrace && containerKind(tokens, token)) return true;
  }
  return false;
}

/** Makes each switched-off region one entry of code. */
function seal(entries: Entry[], regions: Region[], firstCodeRow: number): Entry[] {
  if (regions.length === 0) return entries;
  const sealed: Entry[] = [];
  let index = 0;
  let current: Entry | undefined;
  for (const entry of entries) {
    while ((regions[index]?.last ?? Infinity) < entry.start) index++;
    const region = regions[index];
    if (!region || region.first >= entry.end) {
      sealed.push(entry);
      continue;
    }
    if (!current || region.first >= entry.start) {
      current = makeEntry("code", entry.start, entry.start);
      current.role = "imports";
      current.holdsHeader = entry.start < firstCodeRow;
      sealed.push(current);
    }
    merge(current, entry);
  }
  if (current && regions.at(-1)?.last === Infinity) current.isOpenEnded = true;
  return sealed;
}

function merge(code: Entry, next: Entry): void {
  code.end = next.end;
  for (const member of next.members) code.members.push(member);
  if (next.kind !== "code") return;
  code.isOpenEnded = next.isOpenEnded;
  code.startsDefinitions ||= next.startsDefinitions;
  if (!next.role || (code.role && next.role === "field")) code.role = next.role;
}
