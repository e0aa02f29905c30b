import type { Member } from "../syntax/members";
import type { Node } from "../syntax/node";
import { findMember } from "./access";
import { jumpValue } from "./branches";
import { cHelperResult } from "./builtins/c-helpers";
import { featureResult } from "./builtins/cpu-features";
import { standardContent, standardResult } from "./builtins/standard";
import { atComptime, type Content, contentOf, holding, isRuntime, RUNTIME } from "./content";
import { named } from "./declarations";
import { evaluate, evaluateType } from "./evaluate";
import { jumpsUnder } from "./flow";
import {
  type Callable,
  declared,
  type Frame,
  isNamed,
  optionsOf,
  pointee,
  roughly,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "./model";
import { isInlineFunction, nameOf, parametersOf, runsAtComptime } from "./scope";
import { peerValue } from "./types/peers";

/** A function with its parameters bound to a call's arguments. */
export interface Call {
  callee: Node;
  type: Callable;
  frame: Frame;
  /** The parameters that the written arguments go to: all but a method's first. */
  parameters: Node[];
}

export function callValue(node: Node, frame: Frame): Value {
  const calls = bindCall(node, frame);
  return calls
    ? peerValue(
        calls.map((call) => resultOf(call, node, frame)),
        frame,
      )
    : UNKNOWN;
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
    const given = parameters.slice(receiver ? 1 : 0);
    const inner: Frame = {
      run: frame.run,
      callee: type.node,
      outer: type.frame,
      caller: frame,
      isComptime: frame.isComptime || runsAtComptime(node),
      arguments: bound,
      written: new Map(given.map((parameter, index) => [parameter, written[index]])),
      memo: new Map(),
    };
    calls.push({ callee: type.node, type, frame: inner, parameters: given });
  }
  return calls;
}

/** What a function returns whatever its arguments are. */
export function resultType(type: Type): Type {
  if (type.kind !== "function") return UNKNOWN_TYPE;
  const { node, frame } = type;
  const unknowns = new Map(parametersOf(node).map((parameter) => [parameter, () => UNKNOWN]));
  const inner = { run: frame.run, callee: node, outer: frame, arguments: unknowns, memo: new Map() };
  return evaluateType(node.child("type"), inner);
}

/** The type that a function whose return type is `type` gives back. */
export function returnedType(callee: Node, frame: Frame): Type {
  const standard = frame.callee === callee ? standardResult(callee, frame) : undefined;
  if (standard) return standard;
  const operands = returnedBy(callee, frame);
  const evaluateAll = (nodes: Node[], at: Frame): Type =>
    peerValue(
      nodes.map((operand) => evaluate(operand, at)),
      at,
    ).denotes ?? UNKNOWN_TYPE;
  const repeats = operands.filter((operand) => operand.child("function")?.text === nameOf(callee)?.text);
  if (repeats.length === 0 || operands.length === 1) return evaluateAll(operands, frame);

  // A recursive type function ends at one of its other returns. Only arguments passed on unchanged are known there.
  const kept = parametersOf(callee).map((parameter, index): [Node, () => Value] => {
    const isKept = repeats.every(({ children }) => children[index + 1]?.text === nameOf(parameter)?.text);
    return [parameter, (isKept && frame.arguments.get(parameter)) || (() => UNKNOWN)];
  });
  const last = frame.callee === callee ? { ...frame, arguments: new Map(kept), memo: new Map() } : frame;
  const type = evaluateAll(
    operands.filter((operand) => !repeats.includes(operand)),
    last,
  );
  return type.kind === "container" && type.frame === last ? type : roughly(type);
}

function returnedBy(callee: Node, frame: Frame): Node[] {
  const body = callee.child("body");
  const returns = body ? jumpsUnder(body, frame, ({ type }) => type === "return_expression").live : [];
  return returns.flatMap((jump) => jumpValue(jump) ?? []);
}

/** `object` in `object.method(…)`, unless that calls a field or goes through a type. */
function receiverOf(target: Node, frame: Frame): Value | undefined {
  const object = target.type === "field_expression" ? target.child("object") : undefined;
  const value = object && evaluate(object, frame);
  if (!value || value.denotes) return undefined;
  const field = findMember(value, target.child("member")?.name ?? "", "field");
  return field && field.node.parent?.type !== "enum_declaration" ? undefined : value;
}

function resultOf(call: Call, node: Node, caller: Frame): Value {
  const { callee, frame } = call;
  const number = cHelperResult(callee, frame);
  if (number) return number;
  const type = evaluateType(callee.child("type"), frame);
  if (!isNamed(type, "type")) return { ...holding(type, () => resultContent(call, type)), isConst: true };
  const result = returnedType(callee, frame);
  // A function that merely picks an existing type does not rename it.
  if (result.kind === "container" && !isWithin(result.frame, frame)) return typeValue(result);
  const written = node.children.slice(1).map((argument) => ({ node: argument, frame: caller }));
  if (written.length !== frame.arguments.size) return typeValue(result);
  return typeValue(
    named(result, { ...declared(callee, frame), call: { callee: call.type, arguments: written } }),
  );
}

/** A call is followed only if the compiler would run it, and only to a single `return`. */
function resultContent({ callee, frame }: Call, type: Type): Content {
  const isForced = frame.isComptime || isComptimeOnly(type);
  if (!isForced && !isInlineFunction(callee)) return RUNTIME;
  const known = featureResult(callee, frame) ?? standardContent(callee, frame);
  if (known !== undefined) return known;
  const values = returnedBy(callee, frame).map((operand) => evaluate(operand, frame));
  const [only] = values.length === 1 ? values : [];
  if (isForced) return atComptime(only && contentOf(only));
  return only ? contentOf(only) : values.length > 0 && values.every(isRuntime) ? RUNTIME : undefined;
}

/** Whether a type plainly has values only at comptime, so that the compiler runs every call that returns it. */
function isComptimeOnly(type: Type): boolean {
  if ("child" in type) return isComptimeOnly(type.child);
  if (type.kind !== "container") return type.kind === "primitive" && /^(type|comptime_\w+)$/.test(type.name);
  const { source } = type.node;
  const holdsType = ({ kind, name }: Member): boolean =>
    kind === "field" && name !== undefined && /^(type|comptime_\w+)$/.test(source.tokens.slice(name + 2));
  return source.members(type.node).some(holdsType);
}

/** Whether a frame is that of a call, or of one that the call made. */
function isWithin(inner: Frame | undefined, call: Frame): boolean {
  if (!inner) return false;
  return (inner.callee === call.callee && inner.caller === call.caller) || isWithin(inner.caller, call);
}
