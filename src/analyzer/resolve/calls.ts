import type { Node } from "../syntax/node";
import { findMember } from "./access";
import { isCertain, jumpValue, liveJumps } from "./branches";
import { describeValue } from "./describe";
import { evaluate, evaluateType } from "./evaluate";
import {
  type Frame,
  isNamed,
  optionsOf,
  pointee,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "./model";
import { peerValue } from "./peers";
import { nameOf, parametersOf, runsAtComptime } from "./scope";

/** A function with its parameters bound to a call's arguments. */
export interface Call {
  callee: Node;
  frame: Frame;
  /** The parameters that the written arguments go to: all but a method's first. */
  parameters: Node[];
}

export function callValue(node: Node, frame: Frame): Value {
  const calls = bindCall(node, frame);
  return calls ? peerValue(calls.map((call) => resultOf(call, node, frame))) : UNKNOWN;
}

/** The functions that a call may go to. Nothing if any is unknown. */
export function bindCall(node: Node, frame: Frame): Call[] | undefined {
  const [target, ...written] = node.children;
  if (!target) return undefined;
  const receiver = receiverOf(target, frame);
  const values = written.map((argument) => () => evaluate(argument, frame));
  if (receiver) values.unshift(() => receiver);

  const calls: Call[] = [];
  for (const type of optionsOf(pointee(evaluate(target, frame).type))) {
    if (type.kind !== "function") return undefined;
    const parameters = parametersOf(type.node);
    const bound = new Map(
      parameters.map((parameter, index) => [parameter, values[index] ?? (() => UNKNOWN)]),
    );
    const inner = { run: frame.run, callee: type.node, outer: type.frame, arguments: bound, memo: new Map() };
    calls.push({ callee: type.node, frame: inner, parameters: parameters.slice(receiver ? 1 : 0) });
  }
  return calls;
}

/** The type that a function whose return type is `type` gives back. */
export function returnedType(callee: Node, frame: Frame): Type {
  const body = callee.child("body");
  if (!body) return UNKNOWN_TYPE;
  const returns = liveJumps(body, frame).filter(({ type }) => type === "return_expression");
  const certain = returns.findIndex((jump) => isCertain(jump, body, frame));
  const reached = certain < 0 ? returns : returns.slice(0, certain + 1);
  const operands = reached.map(jumpValue).filter((operand) => operand !== undefined);
  // A call to itself only normalises the arguments: it ends at one of the other returns.
  const isRecursive = (operand: Node): boolean => operand.child("function")?.text === nameOf(callee)?.text;
  const ends = operands.filter((operand) => !isRecursive(operand));
  return (
    peerValue((ends.length > 0 ? ends : operands).map((operand) => evaluate(operand, frame))).denotes ??
    UNKNOWN_TYPE
  );
}

/** `object` in `object.method(…)`, unless that calls a field or goes through a type. */
function receiverOf(target: Node, frame: Frame): Value | undefined {
  const object = target.type === "field_expression" ? target.child("object") : undefined;
  const value = object && evaluate(object, frame);
  if (!value || value.denotes) return undefined;
  return findMember(value, target.child("member")?.name ?? "", "field") ? undefined : value;
}

function resultOf({ callee, frame }: Call, node: Node, caller: Frame): Value {
  const type = evaluateType(callee.child("type"), frame);
  if (!isNamed(type, "type")) {
    const isInline = callee.source.tokens.is((callee.member?.keyword ?? 0) - 1, "inline");
    return { type, isRuntime: !isInline && !runsAtComptime(node) };
  }
  const result = returnedType(callee, frame);
  if (result.kind !== "container" && result.kind !== "unknown" && result.kind !== "either")
    return typeValue(result);
  // A function that merely picks an existing type does not rename it.
  if (result.kind === "container" && !result.frame.callee) return typeValue(result);
  const values = node.children
    .slice(1)
    .map((argument) => describeValue(evaluate(argument, caller), argument, caller));
  const instance = { ...result, name: `${nameOf(callee)?.text ?? ""}(${values.join(", ")})` };
  if (instance.kind === "container") instance.frame.made = instance;
  return typeValue(instance);
}
