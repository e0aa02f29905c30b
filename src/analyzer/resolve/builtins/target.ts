import type { Node } from "../../syntax/node";
import { COMPTIME, type Content, constant } from "../content";
import { isRuledOut } from "../flow";
import type { Declaration, Frame } from "../model";
import { nameOf } from "../scope";

const OTHER_SYSTEMS = ["macos", "linux", "windows", "freebsd"];

/** The target that what a run has answered so far rests on, if it does. */
export function targetOf({ run }: Frame): string | undefined {
  const target = run.restsOnTarget ? run.importer.target : undefined;
  return run.system ? target?.replace(/-.*/, `-${run.system}`) : target;
}

export function isInBuiltin({ node, frame }: Declaration): boolean {
  return frame.run.routes.get(node.source)?.module === "builtin";
}

/** What a constant of `builtin` holds. One file is built both as a test and not, so at first that stays open. */
export function builtinContent({ node, frame }: Declaration, content: () => Content): Content {
  const name = nameOf(node)?.name ?? "";
  const { system } = frame.run;
  if ((name === "is_test" && !system) || !restOnTarget(frame)) return COMPTIME;
  if (!system) return content();
  if (name === "os")
    return { field: (field) => (field === "tag" ? constant("enum literal", { tag: system }) : undefined) };
  return /^(abi|object_format|link_libc)$/.test(name) ? COMPTIME : content();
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

/**
 * Where the user's target has no answer, asks again: first with every target's branches open, then
 * as a program, not a test, for one system after another. The run stays in the state that gave the answer.
 */
export function onAnyTarget<T>(frame: Frame, ask: () => T | undefined): T | undefined {
  const { run } = frame;
  const first = ask();
  if (first !== undefined || run.heedsTarget === undefined) return first;
  const assume = (heedsTarget: boolean | undefined, system?: string): void => {
    Object.assign(run, { heedsTarget, system, restsOnTarget: false });
    frame.memo.clear();
  };
  for (const system of new Set([undefined, run.importer.target?.split("-")[1], ...OTHER_SYSTEMS])) {
    assume(system ? undefined : false, system);
    const answer = ask();
    if (answer !== undefined) return answer;
  }
  assume(undefined);
  return undefined;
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
