import type { Plan } from "../analyzer/imports/plan";
import type { Tokens } from "../analyzer/syntax/tokens";
import type { TextFile } from "../workspace/files/text-file";

const CONTEXT = 3;

/** The rows that one hunk of the diff shows, before and after. */
interface Passage {
  start: number;
  before: string[];
  after: string[];
  /** The places in `before` and in `after` of each line that stays. */
  kept: [number, number][];
}

/**
 * A plan as a unified diff that `patch -p0` applies. It reads only the lines that it shows. All the
 * strings hold a byte per character.
 */
export function unifiedDiff(name: string, file: TextFile, tokens: Tokens, plan: Plan): string {
  let shift = 0;
  const hunks = passages(tokens, plan).map(({ start, before, after, kept }) => {
    const isLast = start + before.length === tokens.lineCount;
    const inFile = (lines: string[]): string[] =>
      file.restorePart(lines.join("\n"), start === 0, isLast).match(/[^\n]*\n|[^\n]+/g) ?? [];
    const [old, now] = [inFile(before), inFile(after)];
    const heading = `@@ -${range(start, old.length)} +${range(start + shift, now.length)} @@\n`;
    shift += now.length - old.length;
    return heading + body(old, now, kept);
  });
  // `patch` ends a name at a space unless a tab follows it.
  const header = name.includes(" ") ? `${name}\t` : name;
  return `--- ${header}\n+++ ${header}\n${hunks.join("")}`;
}

/** Edits whose context would touch share a passage. */
function passages(tokens: Tokens, plan: Plan): Passage[] {
  const all: Passage[] = [];
  const keepUpTo = ({ start, before, after, kept }: Passage, end: number): void => {
    for (let row = start + before.length; row < Math.min(end, tokens.lineCount); row++) {
      kept.push([before.length, after.length]);
      before.push(tokens.line(row));
      after.push(tokens.line(row));
    }
  };
  let open: Passage | undefined;
  for (const [index, { start, end, lines }] of plan.entries()) {
    open ??= { start: Math.max(start - CONTEXT, 0), before: [], after: [], kept: [] };
    keepUpTo(open, start);
    for (let row = start; row < end; row++) open.before.push(tokens.line(row));
    for (const line of lines) open.after.push(typeof line === "string" ? line : tokens.line(line));
    if ((plan[index + 1]?.start ?? Infinity) - end <= 2 * CONTEXT) continue;
    keepUpTo(open, end + CONTEXT);
    all.push(open);
    open = undefined;
  }
  return all;
}

function body(old: string[], now: string[], kept: Passage["kept"]): string {
  const parts: string[] = [];
  const show = (sign: string, lines: string[]): void => {
    for (const line of lines)
      parts.push(sign, line, line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");
  };
  let [oldAt, nowAt] = [0, 0];
  for (const [oldKept, nowKept] of kept) {
    const line = old[oldKept];
    // A line that stays still differs when it gains or loses the byte-order mark or its newline.
    if (line === undefined || line !== now[nowKept]) continue;
    show("-", old.slice(oldAt, oldKept));
    show("+", now.slice(nowAt, nowKept));
    show(" ", [line]);
    [oldAt, nowAt] = [oldKept + 1, nowKept + 1];
  }
  show("-", old.slice(oldAt));
  show("+", now.slice(nowAt));
  return parts.join("");
}

function range(start: number, count: number): string {
  return `${count === 0 ? start : start + 1},${count}`;
}
