/**
 * Cuts out of a C header what may depend on something that is not known, such as a header that the build generates,
 * so that the rest can be translated. Lines keep their numbers.
 */

export interface Unknowns {
  /** As they are written in `#include`. */
  headers: string[];
  /** Whether a macro may be defined otherwise than the translator would find it. */
  isDoubtful(macro: string): boolean;
}

/** Stands where text was cut, so that a declaration around it goes too. */
const GAP = "\x01";
const COMMENT_OR_LITERAL = /\/\*[\s\S]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const DIRECTIVE = /^[ \t]*#[ \t]*(\w*)((?:\\\r?\n|.)*)/gm;

const blank = (text: string): string => text.replace(/[^\n]/g, " ");

/**
 * Drops the missing `#include`s, the conditionals on doubtful macros, the declarations that hold either, and those
 * on `rows`, where the translator found errors.
 */
export function pruneHeader(header: string, unknowns: Unknowns, rows: Set<number>): string {
  const bare = header.replace(COMMENT_OR_LITERAL, (found) => (found.startsWith("/") ? blank(found) : found));
  const gapped = cut(bare, doubtfulDirectives(bare, unknowns, rows), GAP);
  const code = gapped
    .replace(DIRECTIVE, blank)
    .replace(/extern\s*"C"\s*\{/g, blank)
    .replace(COMMENT_OR_LITERAL, blank);
  const lineStarts = [0, ...[...code.matchAll(/\n/g)].map(({ index }) => index + 1), code.length];
  const isFaulty = ([start, end]: Span): boolean =>
    [...rows].some((row) => (lineStarts[row] ?? end) < end && start < (lineStarts[row + 1] ?? 0));
  const broken = declarationsIn(code).filter((span) => code.slice(...span).includes(GAP) || isFaulty(span));
  return cut(gapped, broken, " ").replaceAll(GAP, " ");
}

type Span = [start: number, end: number];

/** In order, and none inside another. A conditional goes from its `#if` to its `#endif`. */
function doubtfulDirectives(text: string, { headers, isDoubtful }: Unknowns, rows: Set<number>): Span[] {
  let spans: Span[] = [];
  const open: { start: number; isDoubtful: boolean }[] = [];
  let [row, counted] = [0, 0];
  for (const { index: start, 0: line, 1: word = "", 2: rest = "" } of text.matchAll(DIRECTIVE)) {
    row += text.slice(counted, start).split("\n").length - 1;
    counted = start;
    const end = start + line.length;
    if (word.startsWith("if")) open.push({ start, isDoubtful: false });
    const group = word === "endif" ? open.pop() : open.at(-1);
    if (group && /^(el)?if/.test(word) && !(word === "ifndef" && isGuard(rest.trim(), text, end))) {
      const macros = rest.match(/\b(?!defined\b)[A-Za-z_]\w*/g) ?? [];
      group.isDoubtful ||= macros.some(isDoubtful) || rows.has(row);
    } else if (word === "endif" && group?.isDoubtful) {
      spans = [...spans.filter(([inner]) => inner < group.start), [group.start, end]];
    } else if (rows.has(row) || (word === "include" && headers.includes(rest.trim().slice(1, -1)))) {
      spans.push([start, end]);
    }
  }
  return spans;
}

/** `#ifndef NAME_H` and then `#define NAME_H`. With a value, it is a default that a configuration may replace. */
function isGuard(macro: string, text: string, end: number): boolean {
  const [, name, value = ""] = /^\s*#\s*define\s+(\w+)(.*)/.exec(text.slice(end, end + 1000)) ?? [];
  return name === macro && (value.trim() === "" || /_H_*$/.test(macro));
}

/** Each ends at a `;` outside braces, or with a function's body. */
function declarationsIn(code: string): Span[] {
  const spans: Span[] = [];
  let [start, depth, isFunction] = [-1, 0, false];
  for (const { index, 0: token } of code.matchAll(/\)\s*\{|\w+|\S/g)) {
    if (start < 0 && (token === GAP || token === "}")) continue;
    if (start < 0) start = index;
    if (token.endsWith("{") && depth++ === 0)
      isFunction = token !== "{" && !/\b(struct|union|enum)\s+__attribute|=/.test(code.slice(start, index));
    if (token === "}") depth--;
    if (depth <= 0 && (token === ";" || (token === "}" && isFunction))) {
      spans.push([start, index + 1]);
      [start, depth, isFunction] = [-1, 0, false];
    }
  }
  return spans;
}

/** Blanks each span, and puts a mark on its first character. */
function cut(text: string, spans: Span[], mark: string): string {
  let [result, end] = ["", 0];
  for (const span of spans) {
    result += text.slice(end, span[0]) + mark + blank(text.slice(span[0] + 1, span[1]));
    end = span[1];
  }
  return result + text.slice(end);
}
