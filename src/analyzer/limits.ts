import { Refusal } from "./refusal";

const MB = 1024 * 1024;

export const MAX_FILE_BYTES = 32 * MB;
/** Brackets inside brackets. */
export const MAX_NESTING = 256;
/** A larger file is scanned in full only when a feature needs that. */
export const LARGE_FILE_BYTES = 2 * MB;
/** For work that reads every token of a file, as finding unused and missing imports does. */
export const MAX_WHOLE_PARSE_BYTES = 24 * MB;
/** How many `x.name` or `@field` in one file the resolver is asked about, to find unused imports. Each is a parse. */
export const MAX_USE_LOOKUPS = 5_000;
/** Initialisers with more tokens are tables of data, parsed only when something in them is asked for. */
export const MAX_INITIALISER_TOKENS = 5_000;
/** The most tokens that tree-sitter gets at once. */
export const MAX_PARSE_TOKENS = 200_000;

/** How long it may take over some tokens: recovering from errors can be very slow. */
export function parseDeadlineMs(tokenCount: number): number {
  return 500 + (1000 * tokenCount) / MAX_PARSE_TOKENS;
}

export function refuseOversize(bytes: number, limit = MAX_FILE_BYTES): void {
  if (bytes > limit) throw new Refusal(`the file is over the limit of ${limit / MB} MB`);
}
