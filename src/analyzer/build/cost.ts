/** What work costs in steps, beyond one for each node. Large values cost more, which bounds time and memory. */
import type { Value } from "./values";

/** A module, program or binding. A resolved target counts as two. */
export const STEPS_PER_RECORD = 60;
export const STEPS_PER_STRUCT = 8;
export const STEPS_PER_TOKEN = 3;
const BYTES_PER_STEP = 32;
const ITEMS_PER_STEP = 8;

/** What it costs to copy or search a value. */
export function weightOf(value: Value | undefined): number {
  switch (value?.kind) {
    case "literal":
      return value.code.length / BYTES_PER_STEP;
    case "path":
      return value.path.length / BYTES_PER_STEP + value.via.length;
    case "builder":
    case "dependency":
      return value.via.length;
    case "module":
      return value.imports.length / ITEMS_PER_STEP;
    case "program":
    case "table":
    case "translator":
      return weightOf(value.module);
    case "options":
      return value.entries.length / ITEMS_PER_STEP;
    case "folder":
      return value.files.length;
    default:
      return 0;
  }
}
