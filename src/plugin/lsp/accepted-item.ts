/**
 * Sees to it that an accepted completion has its import, in the right place. Neovim 0.10 applies no item's edits,
 * later ones only on CTRL-Y, and the rows in an item are wrong if the buffer has changed since the list was made.
 */
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type Addition, addImports } from "../../analyzer/imports/add/add";
import { findWords } from "../../analyzer/imports/add/words";
import { applyPlan, type Plan } from "../../analyzer/imports/plan";
import { unlessRefused } from "../../analyzer/refusal";
import { Source } from "../../analyzer/syntax/source";
import type { Tokens } from "../../analyzer/syntax/tokens";
import type { Request } from "../request";
import { asBytes, ask, call, type Guard, unchanged } from "../wire/calls";
import { isEditable } from "../wire/facts";
import type { Command } from "./protocol";

/** The LSP command of each item. */
export const ACCEPTED = "zigtidy.accepted";

/** Its argument. */
export interface Accepted extends Addition {
  buffer: number;
  /** The item's edits. */
  insertions: Insertion[];
}

/** Lines to put above a row of the old text. */
interface Insertion {
  row: number;
  lines: string[];
}

const RETRY_MS = 20;

/** Does nothing if the import is as it should be, so it may be told of one item several times. */
export async function itemAccepted(request: Request, command: Command | null): Promise<void> {
  if (command?.command !== ACCEPTED) return;
  const accepted = command.arguments?.[0] as Accepted | undefined;
  const { id } = request.buffer;
  if (accepted?.buffer !== id || !isEditable(request.buffer)) return;
  const source = request.source();
  if (findWords(source.tokens, accepted.name).length === 0) return;

  const undoing = planUndoing(source.tokens, accepted.insertions);
  const before = new Source(applyPlan(source.tokens, undoing), source.parser, source.path, {
    earlier: source.tokens,
  });
  const wanted = unlessRefused(
    () => insertionsOf(addImports(before, [accepted], request.importOptions())),
    undefined,
  );
  if (!wanted || isDeepStrictEqual(wanted, undoing.length > 0 ? accepted.insertions : [])) return;

  const setLines = (start: number, end: number, lines: string[]) =>
    call("api.nvim_buf_set_lines", id, start, end, true, lines.map(asBytes));
  const calls = [
    ...undoing.toReversed().map(({ start, end }) => setLines(start, end, [])),
    ...wanted.toReversed().map(({ row, lines }) => setLines(row, row, lines)),
  ];
  // From 0.11 on, Neovim deletes text on accepting an item if lines were added above while its menu was open.
  const hasNoMenu: Guard = [[call("fn.complete_info", ["mode"]), { mode: "" }]];
  if (await request.run(calls, [...unchanged(request.buffer), ...hasNoMenu])) return;
  // The user has typed on, so it is planned again for the newer text.
  await request.answer();
  await setTimeout(RETRY_MS);
  await request.run([ask("itemAccepted", command, id)], [[call("api.nvim_buf_is_loaded", id), true]]);
}

/** The lines that a plan of `addImports` adds. The spare blank lines that it would drop stay. */
export function insertionsOf(plan: Plan): Insertion[] {
  return plan
    .map(({ start, lines }) => ({ row: start, lines: lines.filter((line) => typeof line === "string") }))
    .filter(({ lines }) => lines.length > 0);
}

/** The edit that takes an item's lines out again. Empty unless all of them stand where a client would have put them. */
function planUndoing(tokens: Tokens, insertions: Insertion[]): Plan {
  const plan: Plan = [];
  let shift = 0;
  for (const { row, lines } of insertions) {
    const [start, end] = [row + shift, row + shift + lines.length];
    if (end > tokens.lineCount || lines.some((line, index) => tokens.line(start + index) !== line)) return [];
    plan.push({ start, end, lines: [] });
    shift += lines.length;
  }
  return plan;
}
