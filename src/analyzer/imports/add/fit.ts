import { findMember, memberValue } from "../../resolve/access";
import { isNamed, optionsOf, pointee, type Type, type Value } from "../../resolve/model";
import { parametersOf } from "../../resolve/scope";
import { isNumber } from "../../resolve/types/numbers";
import type { Source } from "../../syntax/source";
import type { Demand } from "./demands";

/** How well a candidate suits a file's uses of a name. What the resolver cannot tell counts neither way. */
export interface Fit {
  /** Members that it has, and calls that it takes. */
  met: number;
  /** Those that it lacks, as a half-written file or another version of it may. */
  unmet: number;
  /** Whether it is the wrong kind of thing: a number with members, a type that is called. */
  isImpossible: boolean;
}

/** `no`: it lacks this member or takes other arguments. `never`: nothing of its kind could do this. */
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

/** Whether `object.name` exists, and is visible from the file `user`. */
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
  for (const [index, name] of demand.members.entries()) {
    const answer = hasMember(value, name, user);
    const mayGrow = demand.isUnfinished && index === demand.members.length - 1;
    yield answer === "no" && mayGrow ? "unknown" : answer;
    if (answer !== "yes") return;
    isBound = !value.denotes;
    value = memberValue(value, name);
  }
  const isValue = !value.denotes && optionsOf(value.type).every(isKnownValue);
  if (demand.arguments !== undefined) yield takesCall(value, demand.arguments, isBound);
  else if (isValue && (demand.isType || demand.inValue !== undefined)) yield "never";
  else if (value.denotes && demand.inValue !== undefined) {
    const answer = hasMember({ type: value.denotes }, demand.inValue, user);
    // `inValue` is matched by a variable's name alone, which is too unsure to rule a candidate out.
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

/** A number or `bool`. Not `void` or `noreturn`: code uses those in place of a type that only other targets have. */
function isPlain(type: Type): boolean {
  return isNumber(type) || isNamed(type, "bool");
}

function isKnownValue(type: Type): boolean {
  return isPlain(type) || /^(function|container|pointer|array)$/.test(type.kind);
}
