import type { Plan } from "../../../analyzer/imports/plan";
import type { Tokens } from "../../../analyzer/syntax/tokens";
import { asBytes, type Call, call, ex, type Guard } from "../../wire/calls";

/** Each :move costs Neovim and every attached plugin an update, so a longer shuffle replaces lines instead. */
const MAX_MOVES = 1000;

export interface LineEdits {
  /** To run in the buffer, with folds off. */
  calls: Call[];
  guard: Guard;
  /** Whether Neovim itself carries marks, extmarks and quickfix entries along. */
  areMoved: boolean;
}

/** Lines that stay together. `start` is their old row. */
interface Block {
  start: number;
  count: number;
  fate: "stays" | "moves" | "goes" | { text: string };
}

/** A plan as calls that change a buffer's lines. */
export function lineEdits(buffer: number, tokens: Tokens, plan: Plan): LineEdits {
  const wanted = wantedBlocks(plan);
  // A move takes at most two hunks. More of them are deletions, each of which costs as much.
  return wanted.filter(({ fate }) => fate !== "stays").length <= MAX_MOVES && plan.length <= 2 * MAX_MOVES
    ? { calls: moves(buffer, wanted, plan.at(-1)?.end ?? 0), guard: [], areMoved: true }
    : replacements(buffer, tokens, plan);
}

/** The new text, up to the end of the last hunk. */
function wantedBlocks(plan: Plan): Block[] {
  const blocks: Block[] = [];
  let row = 0;
  for (const { start, end, lines } of plan) {
    if (start > row) blocks.push({ start: row, count: start - row, fate: "stays" });
    for (const line of lines) {
      const last = blocks.at(-1);
      if (typeof line === "string") blocks.push({ start: -1, count: 1, fate: { text: line } });
      else if (last?.fate === "moves" && last.start + last.count === line) last.count++;
      else blocks.push({ start: line, count: 1, fate: "moves" });
    }
    row = end;
  }
  return blocks;
}

/** Puts each block under the one before it, and deletes last, so that a failure halfway loses no line. */
function moves(buffer: number, wanted: Block[], end: number): Call[] {
  const present = oldBlocks(wanted, end);
  const rowOf = (index: number): number => present.slice(0, index).reduce((row, { count }) => row + count, 0);
  const rangeOf = (index: number): number[] => [rowOf(index) + 1, rowOf(index + 1)];
  const calls: Call[] = [];
  let place = 0;
  for (const block of wanted) {
    const [from, under] = [present.indexOf(block), rowOf(place)];
    if (typeof block.fate === "object") {
      const { text } = block.fate;
      // Unlike the API, :put can leave the mark of the last change alone.
      calls.push(
        text
          ? call("api.nvim_buf_set_lines", buffer, under, under, true, [asBytes(text)])
          : ex("put", { range: [under], reg: "_" }),
      );
      present.splice(place, 0, block);
    } else if (block.fate === "moves" && from !== place) {
      calls.push(ex("move", { range: rangeOf(from), args: [String(under)] }));
      present.splice(from, 1);
      present.splice(from < place ? place - 1 : place, 0, block);
    }
    place = present.indexOf(block) + 1;
  }
  for (let index = present.length - 1; index >= 0; index--) {
    if (present[index]?.fate === "goes") calls.push(ex("delete", { range: rangeOf(index), reg: "_" }));
  }
  return calls;
}

/** The old text up to `end`: the wanted blocks in their old order, and what goes between them. */
function oldBlocks(wanted: Block[], end: number): Block[] {
  const blocks: Block[] = [];
  let row = 0;
  for (const block of wanted.filter(({ start }) => start >= 0).sort((a, b) => a.start - b.start)) {
    if (block.start < row) throw new Error("the plan uses a line twice");
    if (block.start > row) blocks.push({ start: row, count: block.start - row, fate: "goes" });
    blocks.push(block);
    row = block.start + block.count;
  }
  return end > row ? [...blocks, { start: row, count: end - row, fate: "goes" }] : blocks;
}

/** The lines come from the host's copy, so the guard holds each against the buffer's own. */
function replacements(buffer: number, tokens: Tokens, plan: Plan): LineEdits {
  const bytesOf = (line: number | string) => asBytes(typeof line === "string" ? line : tokens.line(line));
  return {
    calls: plan
      .map(({ start, end, lines }) =>
        call("api.nvim_buf_set_lines", buffer, start, end, true, lines.map(bytesOf)),
      )
      .reverse(),
    guard: plan.map(({ start, end }) => [
      call("api.nvim_buf_get_lines", buffer, start, end, true),
      Array.from({ length: end - start }, (_, index) => bytesOf(start + index)),
    ]),
    areMoved: false,
  };
}
