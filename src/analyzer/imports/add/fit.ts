import { findMember, memberValue } from "../../resolve/access";
import { isNamed, optionsOf, pointee, type Type, type Value } from "../../resolve/model";
import { parametersOf } from "../../resolve/scope";
import { isNumber } from "../../resolve/types/numbers";
import type { Source } from "../../syntax/source";
import type { Demand } from "./demands";

/** How a thing answers to a file's uses of a name. What the resolver cannot tell counts neither way. */
export interface Fit {
  /** Members that it has, and calls that it takes. */
  met: number;
  /** Those that it lacks, as a half-written file or another version of it may. */
  unmet: number;
  /** Whether it is the wrong kind of thing: a number with members, a type that is called. */
  isImpossible: boolean;
}

type Answer = "yes" | "no" | "never" | "unknown";

export function measureFit(value: Value, demands: Demand[], user: Source): Fit {
  const fit = { met: 0, unmet: 0, isImpossible: false };
  for (const demand of demands) {
    for (const [depth, answer] of [...answers(value, demand, user)].entries()) {
      if (answer === "yes") fit.met++;
      else if (answer !== "unknown") fit.unmet++;
      fit.isImpossible ||= answer === "never" && depth === 0;
    }
  }
  return fit;
}

/** Whether `object.name` is there, for a file that is not necessarily the object's own. */
export function hasMember(object: Value, name: string, user: Source): Answer {
  const member = findMember(object, name)?.node;
  if (member) {
    const isVisible =
      member.source === user || member.member?.kind === "field" || member.member?.isPub !== false;
    return isVisible ? "yes" : "no";
  }
  const type = object.denotes ?? pointee(object.type);
  if (type.kind === "container")
    return type.node.source.members(type.node).some(({ kind }) => kind === "usingnamespace")
      ? "unknown"
      : "no";
  if (!object.denotes && (type.kind === "array" || type.kind === "pointer"))
    return name === "len" || name === "ptr" ? "yes" : "never";
  return isPlain(type) || type.kind === "function" ? "never" : "unknown";
}

/** An answer for each member in turn, and then for what is done with the last. */
function* answers(start: Value, demand: Demand, user: Source): Generator<Answer> {
  let value = start;
  let isBound = false;
  for (const name of demand.members) {
    const answer = hasMember(value, name, user);
    yield answer;
    if (answer !== "yes") return;
    isBound = !value.denotes;
    value = memberValue(value, name);
  }
  const isValue = !value.denotes && optionsOf(value.type).every(isKnownValue);
  if (demand.arguments !== undefined) yield takesCall(value, demand.arguments, isBound);
  else if (isValue && (demand.isType || demand.inValue !== undefined)) yield "never";
  else if (value.denotes && demand.inValue !== undefined) {
    const answer = hasMember({ type: value.denotes }, demand.inValue, user);
    // Whose members these are was read from the tokens alone, which is too little to rule anything out.
    yield answer === "never" ? "no" : answer;
  }
}

function takesCall(value: Value, count: number, isBound: boolean): Answer {
  const type = pointee(value.type);
  if (value.denotes) return value.denotes.kind === "unknown" ? "unknown" : "never";
  if (type.kind !== "function") return isPlain(type) || type.kind === "container" ? "never" : "unknown";
  const parameters = parametersOf(type.node);
  if (parameters.at(-1)?.text === "...") return count >= parameters.length - 1 ? "yes" : "no";
  return parameters.length === count || (isBound && parameters.length === count + 1) ? "yes" : "no";
}

/** Numbers and the like. `void` and `noreturn` stand in for what another target has. */
function isPlain(type: Type): boolean {
  return isNumber(type) || isNamed(type, "bool");
}

function isKnownValue(type: Type): boolean {
  return isPlain(type) || /^(function|container|pointer|array)$/.test(type.kind);
}
