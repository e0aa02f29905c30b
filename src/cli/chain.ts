import type { Hunk, Plan } from "../analyzer/imports/plan";

/** A line of an edited text: a row of the old one, or new text. */
interface Line {
  from: Hunk["lines"][number];
  stays: boolean;
}

/** One plan that does `first`, and then `second` to its result. The text had `lineCount` lines. */
export function chainPlans(first: Plan, second: Plan, lineCount: number): Plan {
  const plan: Plan = [];
  let hunk: Omit<Hunk, "end"> = { start: 0, lines: [] };
  const close = (end: number): void => {
    if (end > hunk.start || hunk.lines.length > 0) plan.push({ ...hunk, end });
    hunk = { start: end + 1, lines: [] };
  };
  for (const { from, stays } of edit(edit(unedited(lineCount), first), second)) {
    if (stays && typeof from === "number") close(from);
    else hunk.lines.push(from);
  }
  close(lineCount);
  return plan;
}

/** For each row after a plan, the row that it had. A new line counts as the old one above it. */
export function rowsBefore(plan: Plan, lineCount: number): number[] {
  let row = 0;
  return edit(unedited(lineCount), plan).map(({ from }) => {
    if (typeof from === "number") row = from;
    return row;
  });
}

/** For each row before a plan that is still there, the row that it gets. */
export function rowsAfter(plan: Plan, lineCount: number): Map<Line["from"], number> {
  return new Map(edit(unedited(lineCount), plan).map(({ from }, row) => [from, row]));
}

function unedited(lineCount: number): Line[] {
  return Array.from({ length: lineCount }, (_, from) => ({ from, stays: true }));
}

function edit(lines: Line[], plan: Plan): Line[] {
  const parts: Line[][] = [];
  let row = 0;
  for (const hunk of plan) {
    const placed = hunk.lines.map((line) => ({
      from: typeof line === "string" ? line : (lines[line]?.from ?? ""),
      stays: false,
    }));
    parts.push(lines.slice(row, hunk.start), placed);
    row = hunk.end;
  }
  const edited = [...parts, lines.slice(row)].flat();
  // A text with no lines reads as one empty line.
  return edited.length > 0 ? edited : [{ from: "", stays: false }];
}
