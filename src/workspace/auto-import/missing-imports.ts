import type { Addition } from "../../analyzer/imports/add/add";
import { findClash } from "../../analyzer/imports/add/missing";
import { findUndeclared } from "../../analyzer/imports/add/undeclared";
import { MAX_WHOLE_PARSE_BYTES, refuseOversize } from "../../analyzer/limits";
import type { Source } from "../../analyzer/syntax/source";
import type { Workspace } from "../workspace";
import { yieldToEventLoop } from "../yield";
import { makeSearch } from "./candidates";

/** An undeclared name, a byte per character, and the row of its first use. */
interface Use {
  name: string;
  row: number;
}

/** Each costs a pass over the file and the project. */
const MAX_NAMES = 300;

/** Why a name is left: it has several matches, it has none, or a field or a local has it. */
export type Obstacle = "unsure" | "unfound" | "taken";

export type Missing = (Use & Addition) | (Use & { obstacle: Obstacle });

/**
 * Each undeclared name of a file, in source order, with its import if that is certain. Throws a `Refusal` if the
 * file is too large.
 */
export async function* findMissingImports(
  source: Source,
  workspace: Workspace,
  limitMs?: number,
): AsyncGenerator<Missing> {
  const { tokens } = source;
  refuseOversize(tokens.text.length, MAX_WHOLE_PARSE_BYTES);
  const search = makeSearch(source, workspace, limitMs);
  let count = 0;
  for (const token of findUndeclared(source)) {
    await yieldToEventLoop();
    const use = { name: tokens.name(token), row: tokens.row(token) };
    const obstacle = count++ >= MAX_NAMES ? "unsure" : findClash(source, use.name) && "taken";
    if (obstacle) {
      yield { ...use, obstacle };
      continue;
    }
    const {
      routes: [route],
      isClear,
    } = await search(use.name);
    yield route && isClear ? { ...use, route } : { ...use, obstacle: route ? "unsure" : "unfound" };
  }
}
