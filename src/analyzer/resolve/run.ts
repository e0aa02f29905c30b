import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import { type Frame, type Importer, UNKNOWN, type Value } from "./model";

/** The state of one question to the resolver. */
export interface Run {
  importer: Importer;
  /** The node that the question is about. Types are named as they could be written there. */
  place: Node;
  routes: Map<Source, Route>;
  /** Whether branches may be chosen by what `builtin` says. Settled when that is first read. */
  heedsTarget?: boolean;
  /** Whether the answer so far might be different on another target. */
  restsOnTarget: boolean;
  /** The operating system to assume in place of the target's. */
  system?: string;
  stepsLeft: number;
  depth: number;
  deadline: number;
}

/** How a file was first reached: from which file, and in which module if not the place's own. */
export interface Route {
  from?: Source;
  module?: string;
}

/** Bounds on the work of one question. Past them, all is unknown. */
const MAX_STEPS = 40_000;
const MAX_DEPTH = 300;
const MAX_MS = 2000;

export function startRun(origin: Source, importer: Importer, place = origin.root): Frame {
  const run: Run = {
    importer,
    place,
    routes: new Map([[origin, {}]]),
    restsOnTarget: false,
    stepsLeft: MAX_STEPS,
    depth: 0,
    deadline: performance.now() + MAX_MS,
  };
  return { run, arguments: new Map(), memo: new Map() };
}

/** Takes one step of a run, if it has any left. */
export function step<T>({ run }: Frame, fallback: T, work: () => T): T {
  if (--run.stepsLeft < 0 || run.depth >= MAX_DEPTH || performance.now() > run.deadline) return fallback;
  run.depth++;
  const result = work();
  run.depth--;
  return result;
}

/** Caches a step. A cycle gets the fallback. If the step depended on the target, so does each use of its result. */
export function once<T>(frame: Frame, fallback: T, work: () => T): () => T {
  const { run } = frame;
  let [result, isStarted, restsOnTarget] = [fallback, false, false];
  return () => {
    if (!isStarted) {
      isStarted = true;
      [result, restsOnTarget] = aside(frame, () => step(frame, fallback, work));
    }
    run.restsOnTarget ||= restsOnTarget;
    return result;
  };
}

/** Does some work without changing the run's `restsOnTarget`, and tells whether that work depended on the target. */
export function aside<T>({ run }: Frame, work: () => T): [T, boolean] {
  const before = run.restsOnTarget;
  run.restsOnTarget = false;
  const outcome: [T, boolean] = [work(), run.restsOnTarget];
  run.restsOnTarget = before;
  return outcome;
}

/** The value of a node in a frame, worked out once. */
export function remembered(node: Node, frame: Frame, work: () => Value): Value {
  let recall = frame.memo.get(node);
  if (!recall) {
    recall = once(frame, UNKNOWN, () => {
      const value = work();
      return value.content ? { ...value, content: once(frame, undefined, value.content) } : value;
    });
    frame.memo.set(node, recall);
  }
  return recall();
}
