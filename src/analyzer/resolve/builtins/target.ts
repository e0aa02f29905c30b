import type { Node } from "../../syntax/node";
import { COMPTIME, type Content, constant } from "../content";
import { isRuledOut } from "../flow";
import type { Declaration, Frame } from "../model";
import type { Run } from "../run";
import { nameOf } from "../scope";
import { type DataModel, dataModelOf, ILP32, LP64 } from "../types/data-model";

const OTHER_SYSTEMS = ["macos", "linux", "windows", "freebsd"];

/** The target to name in the float. Nothing if the run's answer is the same on every target. */
export function targetOf({ run }: Frame): string | undefined {
  const target = run.restsOnTarget ? ownTarget(run) : undefined;
  return run.system ? target?.replace(/-.*/, `-${run.system}`) : target;
}

/** The target of the program that the hovered file is in. */
export function ownTarget({ importer, place }: Run): string | undefined {
  return importer.targetOf?.(place.source);
}

export function isInBuiltin({ node, frame }: Declaration): boolean {
  return frame.run.routes.get(node.source)?.module === "builtin";
}

/** What a constant of `builtin` holds. `is_test` stays unknown at first, as a file is built both ways. */
export function builtinContent({ node, frame }: Declaration, content: () => Content): Content {
  const name = nameOf(node)?.name ?? "";
  const { system } = frame.run;
  if ((name === "is_test" && !system) || !restOnTarget(frame)) return COMPTIME;
  if (!system) return content();
  if (name === "os")
    return { field: (field) => (field === "tag" ? constant("enum literal", { tag: system }) : undefined) };
  return /^(abi|object_format|link_libc)$/.test(name) ? COMPTIME : content();
}

/** Works something out from the widths of `usize` and C's types. It rests on the target only if they matter. */
export function byDataModel<T extends string | number | boolean>(
  frame: Frame,
  work: (model: DataModel) => T | undefined,
): T | undefined {
  const model = dataModelOf(ownTarget(frame.run));
  const own = work(model ?? LP64);
  if (own === work(ILP32) && own === work(LP64)) return own;
  return model && restOnTarget(frame) ? own : undefined;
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
  for (const system of new Set([undefined, ownTarget(run)?.split("-")[1], ...OTHER_SYSTEMS])) {
    assume(system ? undefined : false, system);
    const answer = ask();
    if (answer !== undefined) return answer;
  }
  assume(undefined);
  return undefined;
}

/** Notes that the answer depends on the target. False in code for another target, where it must not. */
function restOnTarget({ run }: Frame): boolean {
  run.heedsTarget ??= !isForOtherTargets(run.place, { run, arguments: new Map(), memo: new Map() });
  run.restsOnTarget ||= run.heedsTarget;
  return run.heedsTarget;
}

/** Whether a place is in a branch that the user's target rules out, as under `if (os.tag == .windows)` on Linux. */
function isForOtherTargets(place: Node, frame: Frame): boolean {
  const trial = { ...frame.run, heedsTarget: true, restsOnTarget: false };
  return isRuledOut(place, { ...frame, run: trial }) && trial.restsOnTarget;
}
