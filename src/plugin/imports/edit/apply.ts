import { setTimeout } from "node:timers/promises";
import type { Plan } from "../../../analyzer/imports/plan";
import { Refusal } from "../../../analyzer/refusal";
import { foldsRestored } from "../../fold/memory";
import { Notice, type Request } from "../../request";
import { ask, type Call, call, ex, inBuffer, option, unchanged } from "../../wire/calls";
import { Observer, Outdated } from "../../wire/editor";
import { noteOwnEdit } from "../history";
import { lineEdits } from "./lines";
import { followingCalls } from "./positions";

/** How long an edit waits for its closed folds to close again, so that they do not flash open. */
const REFOLD_WAIT_MS = 50;

/**
 * Edits the request's buffer as one undo step, and gives whether there was anything to do. Throws, with
 * nothing changed, if the buffer is no longer as the request found it.
 */
export async function applyEdit(
  request: Request,
  plan: Plan,
  { marksWholeBuffer = false } = {},
): Promise<boolean> {
  if (plan.length === 0) return false;
  try {
    await edit(request, plan, marksWholeBuffer);
    return true;
  } catch (error) {
    if (error instanceof Outdated) throw new Refusal("the buffer changed meanwhile, and was left as it is");
    throw error;
  }
}

async function edit(request: Request, plan: Plan, marksWholeBuffer: boolean): Promise<void> {
  const { id } = request.buffer;
  const { tokens } = request.source();
  const lines = lineEdits(id, tokens, plan);
  const lineCount = plan.reduce(
    (count, hunk) => count + hunk.lines.length - (hunk.end - hunk.start),
    tokens.lineCount,
  );

  const seen = new Observer(request, unchanged(request.buffer));
  const [[isModifiable, showsFolds], undoLevels, completion] = await seen.see([
    inBuffer(id, [option("modifiable"), option("foldenable")]),
    option("undolevels", { scope: "global" }),
    call("fn.complete_info", ["mode"]),
  ]);
  if (!isModifiable) throw new Outdated();
  // Neovim keeps the row where the menu opened. If that moved, accepting an item would delete lines.
  if (completion.mode) throw new Notice("imports are not edited while a completion menu is open");
  const follow = await followingCalls(seen, id, plan, { lineCount, marksFollow: lines.areMoved });
  const keepFolds = call("zigtidy.folds.keep", id);
  const [closedFolds] = await seen.run([keepFolds]);

  // Setting 'undolevels' closes an undo step, so the edit is one of its own even from a script.
  const closeUndoStep = ex("setglobal", { args: [`undolevels=${undoLevels}`] });
  // A range that touches a closed fold would take in all of that fold.
  const setFolds = (on: boolean): Call[] =>
    showsFolds ? [ex("setlocal", { args: [on ? "foldenable" : "nofoldenable"] })] : [];
  const wholeBuffer = [
    call("api.nvim_buf_set_mark", id, "[", 1, 0, {}),
    call("api.nvim_buf_set_mark", id, "]", Math.max(lineCount, 1), 0, {}),
  ];
  const calls = [
    ...(closedFolds ? [keepFolds] : []),
    inBuffer(id, [closeUndoStep, ...setFolds(false), ...lines.calls, ...setFolds(true), closeUndoStep]),
    ...follow,
    ...(marksWholeBuffer ? wholeBuffer : []),
    ...(closedFolds ? [ask("changed", {}, id)] : []),
    inBuffer(id, [call("fn.changenr")]),
  ];
  const restored = closedFolds && foldsRestored(request);
  const ran = await request
    .run(calls, [...seen.guard, ...lines.guard], restored ? undefined : { result: true })
    .catch(async (error) => {
      await request.run([inBuffer(id, setFolds(true))]);
      throw error;
    });
  if (!ran) throw new Outdated();
  const [changeNumber] = ran.at(-1) as [number];
  noteOwnEdit(request, changeNumber);
  if (restored) await Promise.race([restored, setTimeout(REFOLD_WAIT_MS)]);
}
