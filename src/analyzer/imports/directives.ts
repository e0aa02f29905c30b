import { trimAscii } from "../syntax/bytes";
import type { Tokens } from "../syntax/tokens";

/** Rows that are switched off, both ends included. `last` is `Infinity` if nothing switches back on. */
export interface Region {
  first: number;
  last: number;
}

export interface Directives {
  skipsFile: boolean;
  regions: Region[];
}

const SWITCH = /^\/\/[ \t]*(?:(zigtidy):[ \t]*(skip-file|off|on)(?![\w-])|(zig fmt): (off|on)$)/;
const SKIP = /\/\/[ \t]*zigtidy:[ \t]*skip(?![\w-])/;

/** Reads `skip-file`, `off` and `on` from comments at any depth. zigtidy and zig fmt each have their own switch. */
export function readDirectives(tokens: Tokens): Directives {
  const { text } = tokens;
  const regions: Region[] = [];
  const switchedOff = new Set<string | undefined>();
  let skipsFile = false;
  for (const offset of tokens.comments) {
    let at = offset + 2;
    while (text[at] === " " || text[at] === "\t") at++;
    if (!text.startsWith("zig", at)) continue;

    const row = tokens.rowAt(offset);
    const match = SWITCH.exec(trimAscii(text.slice(offset, tokens.lineStart(row + 1))));
    const tool = match?.[1] ?? match?.[3];
    const word = match?.[2] ?? match?.[4];
    const region = regions.at(-1);
    if (word === "skip-file") skipsFile = true;
    if (word === "off" && switchedOff.size === 0) regions.push({ first: row, last: Infinity });
    if (word === "off") switchedOff.add(tool);
    if (word === "on" && switchedOff.delete(tool) && switchedOff.size === 0 && region) region.last = row;
  }
  return { skipsFile, regions };
}

/** Whether the declaration that ends at a token is pinned by `// zigtidy: skip`. */
export function isSkipped(tokens: Tokens, last: number): boolean {
  return SKIP.test(tokens.commentAfter(last));
}
