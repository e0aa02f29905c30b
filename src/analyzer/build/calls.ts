import { memberNamed, parametersOf } from "../resolve/scope";
import type { Node } from "../syntax/node";
import { evaluate } from "./evaluate";
import type { Frame, Interpreter } from "./interpreter";
import { Reachability } from "./model";
import { bind, declaredValue, memberValue } from "./names";
import { stepValue } from "./steps";
import { NOTHING, struct, UNKNOWN, type Value } from "./values";

const MAX_CALL_DEPTH = 24;
/** A release build calls one large function for each of many targets, and says nothing new. */
const STEPS_FOR_OTHER_BUILDS = 2000;
const BUILDER = /^\*(.*\.)?Build(er)?$/;

/** `wanted` is the type in which to look up `.init(…)`. */
export function callValue(call: Node, frame: Frame, wanted?: Node): Value {
  const { interpreter } = frame;
  const [callee, ...nodes] = call.children;
  const name = callee?.child("member")?.name;
  const receiver = name === undefined ? UNKNOWN : evaluate(callee?.child("object") ?? bare(wanted), frame);
  const isOwn = receiver.kind === "struct" || receiver.kind === "container";
  const found =
    name === undefined ? evaluate(callee, frame) : isOwn && memberValue(receiver, name, interpreter);
  const values = nodes.map((node) => evaluate(node, frame));

  if (found && found.kind === "function") {
    const isMethod = receiver.kind === "struct" && !receiver.fields.has(name ?? "");
    return callFunction(found.node, isMethod ? [receiver, ...values] : values, interpreter);
  }
  // `allocator.create(T)`
  if (name === "create" && values[0]?.kind === "container" && values.length === 1)
    return { ...struct([], interpreter.flow), type: values[0].node };
  return stepValue({ receiver, name: name ?? "", values, nodes, node: call }, interpreter);
}

export function callFunction(node: Node, values: Value[], interpreter: Interpreter): Value {
  const { calls, spent, flow, stepsLeft } = interpreter;
  const isSpent =
    flow.reachabilitySince() === Reachability.Never && (spent.get(node) ?? 0) > STEPS_FOR_OTHER_BUILDS;
  if (isSpent || calls.includes(node) || calls.length > MAX_CALL_DEPTH) return UNKNOWN;
  const frame: Frame = { interpreter, locals: new Map() };
  for (const [index, parameter] of parametersOf(node).entries()) {
    bind(parameter.child("name"), typed(values[index] ?? UNKNOWN, parameter.child("type"), frame), frame);
  }
  calls.push(node);
  const value = flow.jumpTarget(node, () => evaluate(node.child("body"), frame));
  calls.pop();
  spent.set(node, (spent.get(node) ?? 0) + stepsLeft - interpreter.stepsLeft);
  return typed(value, node.child("type"), frame);
}

/** A value as it is once it has a written type, which gives a struct its defaults and methods. */
export function typed(value: Value, type: Node | undefined, frame: Frame): Value {
  if (!type) return value;
  if (value.kind === "unknown") return BUILDER.test(type.text) ? { kind: "builder", via: [] } : value;
  const isDeclared = value.kind === "literal" && value.code.startsWith(".");
  if (value.kind === "struct" ? value.type : !isDeclared && value !== NOTHING) return value;
  if (type.type === "slice_type" || type.type === "array_type") {
    if (value.kind === "struct")
      for (const item of value.fields.values()) typed(item, type.children.at(-1), frame);
    return value;
  }
  const container = evaluate(bare(type), frame);
  if (container.kind !== "container") return value;
  if (value.kind === "literal") {
    const declaration = memberNamed(container.node, value.code.slice(1), "declaration");
    return declaration ? declaredValue(declaration, frame.interpreter) : value;
  }
  const made = value.kind === "struct" ? value : struct([], frame.interpreter.flow);
  made.type = container.node;
  return made;
}

/** The `T` of `!?*const T`. */
function bare(type: Node | undefined): Node | undefined {
  let node = type;
  while (node && /^(pointer|nullable|error_union)_type$/.test(node.type)) node = node.children.at(-1);
  return node;
}
