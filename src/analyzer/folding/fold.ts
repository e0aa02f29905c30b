import type { CLOSABLE_FOLDS } from "../../options/options";

export type FoldKind = (typeof CLOSABLE_FOLDS)[number] | "code";

/** Rows from 0, both included. */
export interface Fold {
  start: number;
  end: number;
  kind: FoldKind;
  /** What to show when it is closed, where its first line would not do. A byte per character. */
  label?: string;
}
