/** Tells the user what a move leaves for them to do. */
import { basename } from "node:path";
import { Refusal } from "../../analyzer/refusal";
import type { Leftover } from "../../workspace/move/leftover";
import { type Call, call } from "../wire/calls";

/** A new quickfix list, unless nothing is left. */
export function quickfixCalls(leftovers: Leftover[]): Call[] {
  const items = leftovers.map(({ path, row, column, text }) => ({
    filename: path,
    lnum: row + 1,
    col: column + 1,
    text,
  }));
  return items.length > 0 ? [call("fn.setqflist", [], " ", { title: "zigtidy: left by a move", items })] : [];
}

export function refuseEscapes(leftovers: Leftover[]): void {
  const reason = firstEscape(leftovers);
  if (reason) throw new Refusal(`${reason}; :ZigMoveFile! moves all the same`);
}

/** Their number, after the first import that is sure to break the build. */
export function describeLeftovers(leftovers: Leftover[]): string {
  return [firstEscape(leftovers), countLeftovers(leftovers)].filter(Boolean).join("; ");
}

export function countLeftovers({ length }: Leftover[]): string {
  return `${length} left in the quickfix list`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function firstEscape(leftovers: Leftover[]): string | undefined {
  const first = leftovers.find(({ breaksBuild }) => breaksBuild);
  return first && `${basename(first.path)}: ${first.text}`;
}
