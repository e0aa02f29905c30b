import type { Member } from "../../syntax/members";
import type { Import } from "../recognize";

/** Whole lines that are never parted: a blank line, a run of `//` lines, or code with its `///` lines. */
export interface Entry {
  /** `pinned` is an import or alias with `// zigtidy: skip`. A switched-off region is `code`. */
  kind: "blank" | "comment" | "import" | "pinned" | "code";
  /** Its rows, `end` excluded. A line that is yet to be inserted has -1. */
  start: number;
  end: number;
  /** Its first and last members, and all that mention `@import`. */
  members: Member[];
  declared?: Import;
  /** What the code is, where that matters to the place of imports. `imports` are switched-off ones. */
  role?: "this" | "field" | "imports";
  /** Nothing may be put after it: a last field without a comma, or an `off` without an `on`. */
  isOpenEnded?: boolean;
  /** A switched-off region that starts in the header. Nothing may go above it, as `//!` lines may follow. */
  holdsHeader?: boolean;
  /** For a comment that starts or ends a fold region. It stays, as a heading does. */
  marker?: { opens: boolean };
  /** For comments that hold a `//!` line, or name a copyright or licence. */
  isNotice?: boolean;
  /** Whether it has `///` lines, and whether an import or alias has a comment at the end of its line. */
  hasDocs?: boolean;
  hasRemark?: boolean;
  /** For the code that holds the file's first function, test or container. */
  startsDefinitions?: boolean;
  /** For a line that is yet to be inserted. */
  text?: string;
}

/** Every field is set, since the engine is slow to settle on objects of many shapes. */
export function makeEntry(kind: Entry["kind"], start: number, end: number, members: Member[] = []): Entry {
  return {
    kind,
    start,
    end,
    members,
    declared: undefined,
    role: undefined,
    isOpenEnded: false,
    holdsHeader: false,
    marker: undefined,
    isNotice: false,
    hasDocs: false,
    hasRemark: false,
    startsDefinitions: false,
    text: undefined,
  };
}

export function newLine(kind: Entry["kind"], text: string, declared?: Import): Entry {
  return Object.assign(makeEntry(kind, -1, 0), { text, declared });
}

export const isImport = (entry: Entry | undefined): boolean =>
  entry?.kind === "import" || entry?.kind === "pinned";
