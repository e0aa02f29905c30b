import { codeBlocks } from "./blocks";

/** The place that a float may take, within its border. */
export interface Room {
  columns: number;
  above: number;
  below: number;
  /** What Neovim makes of the fences of a code block. */
  fences: "hidden" | "blank" | "shown";
}

export interface Fit {
  lines: string[];
  width: number;
  height: number;
  isBelow: boolean;
  /** The first line to show, from 0. */
  top: number;
  /** The docs that give way to the declaration, from 0 and both included. */
  cut?: [first: number, last: number];
}

/** Of a float that the declaration alone would fill, the share that the docs get. */
const DOCS_SHARE = 1 / 3;
const MIN_CUT_WIDTH = 24;
/** Emoji and the East Asian scripts take two cells. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/gu;

/** Lays a hover out so that its declaration is in view. Its first `docCount` lines are docs. */
export function fit(markdown: string[], docCount: number, room: Room): Fit {
  const blocks = codeBlocks(markdown);
  const isFence = (row: number): boolean => blocks.some(({ open, close }) => row === open || row === close);
  // A fence that shows as a blank line stands in for the one beside it.
  const isSpare = (row: number): boolean =>
    room.fences === "blank" &&
    !markdown[row] &&
    blocks.some(({ open, close }) => row === open - 1 || row === close + 1);
  const rows = [...markdown.keys()].filter((row) => !isSpare(row));
  const lines = rows.map((row) => markdown[row] ?? "");
  const isUnseen = (row: number): boolean =>
    isFence(row) &&
    (room.fences === "hidden" || (room.fences === "blank" && (row === 0 || row === rows.at(-1))));

  const widest = lines.reduce(
    (most, line) => Math.max(most, cellsOf(line)),
    docCount > 0 ? MIN_CUT_WIDTH : 1,
  );
  const width = Math.max(Math.min(widest, room.columns), 1);
  const heights = rows.map((row) => (isUnseen(row) ? 0 : wrappedHeight(markdown[row] ?? "", width)));
  const heightOf = (from: number, to?: number): number =>
    heights.slice(from, to).reduce((sum, one) => sum + one, 0);
  const isBelow = heightOf(0) <= room.below || room.below >= room.above;
  const most = Math.max(isBelow ? room.below : room.above, 1);
  const shape = { lines, width, isBelow, top: Number(room.fences === "blank" && isFence(0)) };

  // Without the blank line that parts them from the rest.
  const docsEnd = rows.filter((row) => row < docCount - 1).length;
  const rest = heightOf(docsEnd);
  const forDocs = rest < most ? most - rest : Math.max(Math.floor(most * DOCS_SHARE), 1);
  if (heightOf(0, docsEnd) <= forDocs) return { ...shape, height: Math.min(Math.max(heightOf(0), 1), most) };
  let shown = 0;
  // One row is for the mark that there is more. Neovim would hide that along with a fence.
  while (heightOf(0, shown + 1) < forDocs) shown++;
  if (heights[shown - 1] === 0 && shown > 1) shown -= 2;
  const height = Math.min(heightOf(0, shown) + 1 + rest, most);
  return { ...shape, height, cut: [shown, docsEnd - 1] };
}

export function cellsOf(text: string): number {
  return [...text.replace(WIDE, "  ").replaceAll("\t", "        ").replace(/\p{M}/gu, "")].length;
}

/** As 'linebreak' and 'breakindent' wrap it. */
function wrappedHeight(line: string, width: number): number {
  if (cellsOf(line) <= width) return 1;
  const indent = Math.min(line.search(/\S|$/), Math.max(width - 20, 0));
  let [height, used] = [1, 0];
  for (const word of line.match(/[^ !@*\-+;:,./?]*[ !@*\-+;:,./?]*/g) ?? []) {
    if (used > indent && used + cellsOf(word) > width) [height, used] = [height + 1, indent];
    for (used += cellsOf(word); used > width; used -= width - indent) height++;
  }
  return height;
}
