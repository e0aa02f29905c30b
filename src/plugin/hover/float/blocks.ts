/** The rows of a fenced block's fences, from 0. */
export interface Block {
  open: number;
  close: number;
  language: string;
}

/** The fenced code blocks in lines of Markdown. */
export function codeBlocks(lines: string[]): Block[] {
  const blocks: Block[] = [];
  let opening: { row: number; fence: string; language: string } | undefined;
  for (const [row, line] of lines.entries()) {
    const [, fence, rest = ""] = /^ {0,3}(`{3,}(?!.*`)|~{3,})(.*)/.exec(line) ?? [];
    if (fence && !opening) opening = { row, fence, language: rest.trim() };
    else if (opening && fence?.startsWith(opening.fence) && !rest.trim()) {
      blocks.push({ open: opening.row, close: row, language: opening.language });
      opening = undefined;
    }
  }
  return blocks;
}

/** How many of a hover's first lines are docs, with the blank line after them. Its last block is the declaration. */
export function countDocs(lines: string[]): number {
  return codeBlocks(lines).at(-1)?.open ?? 0;
}
