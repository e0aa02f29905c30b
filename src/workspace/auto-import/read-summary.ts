import { readFileSync } from "node:fs";
import { type Summary, summarize } from "../../analyzer/imports/add/exports";
import { MAX_WHOLE_PARSE_BYTES } from "../../analyzer/limits";
import { Tokens } from "../../analyzer/syntax/tokens";
import { statFile } from "../files/disk";
import { decodeFile } from "../files/text-file";

/** A file that is unreadable, huge or too deeply nested counts as empty. */
export function readSummary(path: string, unsaved?: string): Summary {
  try {
    const size = unsaved?.length ?? statFile(path)?.size ?? Infinity;
    if (size <= MAX_WHOLE_PARSE_BYTES)
      return summarize(new Tokens(unsaved ?? decodeFile(readFileSync(path)).text));
  } catch {
    // The search goes on without it.
  }
  return summarize(new Tokens(""));
}
