import type { Node } from "../syntax/node";
import { COMPTIME, type Content } from "./content";
import { isRuledOut } from "./flow";
import type { Declaration, Frame } from "./model";
import { nameOf } from "./scope";

/** The target that what a run has answered so far rests on, if it does. */
export function targetOf({ run }: Frame): string | undefined {
  return run.restsOnTarget ? run.importer.target : undefined;
}

export function isInBuiltin({ node, frame }: Declaration): boolean {
  return frame.run.modules.get(node.source) === "builtin";
}

/** What a constant of `builtin` holds. One file is built both as a test and not, so that stays open. */
export function builtinContent({ node, frame }: Declaration, content: () => Content): Content {
  return nameOf(node)?.name !== "is_test" && restOnTarget(frame) ? content() : COMPTIME;
}

/** Works something out from the width of `usize`. It rests on the target only if that width matters. */
export function byPointerWidth<T extends string | number>(
  frame: Frame,
  work: (bits: number) => T | undefined,
): T | undefined {
  const [narrow, wide] = [work(32), work(64)];
  if (narrow === wide) return wide;
  const { target } = frame.run.importer;
  if (target === undefined || !restOnTarget(frame)) return undefined;
  return /^\w*(64|s390x)/.test(target) ? wide : narrow;
}

/** Asks again with every target's branches open, if the user's target has no answer. */
export function onAnyTarget<T>(frame: Frame, ask: () => T | undefined): T | undefined {
  const { run } = frame;
  const answer = ask();
  if (answer !== undefined || !run.restsOnTarget) return answer;
  run.heedsTarget = run.restsOnTarget = false;
  frame.memo.clear();
  return ask();
}

function restOnTarget({ run }: Frame): boolean {
  run.heedsTarget ??= !isForOtherTargets(run.place, { run, arguments: new Map(), memo: new Map() });
  run.restsOnTarget ||= run.heedsTarget;
  return run.heedsTarget;
}

/** Code that the user's target never compiles says nothing about that target's types. */
function isForOtherTargets(place: Node, frame: Frame): boolean {
  const trial = { ...frame.run, heedsTarget: true, restsOnTarget: false };
  return isRuledOut(place, { ...frame, run: trial }) && trial.restsOnTarget;
}
