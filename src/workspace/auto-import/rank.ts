import type { Fit } from "../../analyzer/imports/add/fit";
import type { Node } from "../../analyzer/syntax/node";
import { Origin } from "./evidence";
import type { Proposal } from "./proposals";

export interface Candidate extends Proposal, Fit {
  /** The declaration that it leads to. Routes through different re-exports can have the same. */
  meaning: Node | string;
}

/** The factor for a candidate that is known to have a member, or to take a call, that the file uses. */
const CONFIRMED = 6;

/**
 * Best first: by origin, then by the evidence for the declaration over all routes to it, then by that for the
 * route itself. Those that fit the file's uses worse than another does are left out.
 */
export function rank(candidates: Candidate[]): Candidate[] {
  const fitting = candidates.filter((one) => !candidates.some((other) => outdoes(other, one)));
  const support = (of: Candidate): number =>
    fitting.reduce((sum, one) => sum + (isAlly(one, of) ? score(one) : 0), 0);
  return fitting
    .map((one) => ({ one, support: support(one) }))
    .sort((a, b) => a.one.origin - b.one.origin || b.support - a.support || score(b.one) - score(a.one))
    .map(({ one }) => one);
}

/** Whether two routes lead to one declaration and have one origin, so that their evidence adds up. */
export function isAlly(a: Candidate, b: Candidate): boolean {
  return a.meaning === b.meaning && a.origin === b.origin;
}

/** Whether one fits the file's uses better. One of a doubtful origin displaces only what fits badly. */
function outdoes(better: Candidate, worse: Candidate): boolean {
  const counts = better.origin <= Math.max(worse.origin, Origin.Std) || worse.unmet > worse.met;
  return counts && better.unmet < worse.unmet && better.met > worse.met;
}

function score({ weight, backing, met }: Candidate): number {
  return weight * (1 + backing) * (met > 0 ? CONFIRMED : 1);
}
