import { memberNamed, parametersOf } from "../resolve/scope";
import type { Node } from "../syntax/node";
import { createTranslation } from "./c-settings";
import { evaluate } from "./evaluate";
import type { Call, Frame } from "./interpreter";
import { parseLongBody } from "./long-body";
import { Reachability } from "./model";
import { translatedModule } from "./modules";
import { assign, bind, declaredValue, memberValue } from "./names";
import { stepValue } from "./steps";
import { changedFeatures, withQueryDefaults } from "./targets";
import { bytesOf, type Closure, fieldOf, NOTHING, struct, tagOf, UNKNOWN, type Value } from "./values";

const MAX_CALL_DEPTH = 24;
/**
 * Code that a plain build does not reach stops calling a function once that has taken so many steps.
 * A release step may call one large function for each of many targets, which adds nothing new.
 */
const STEPS_FOR_OTHER_BUILDS = 2000;
const BUILDER = /^\*(.*\.)?Build(er)?$/;

/** `wanted` is the type in which to look up `.init(…)`. */
export function callValue(node: Node, frame: Frame, wanted?: Node): Value {
  const { interpreter } = frame;
  const [callee, ...nodes] = node.children;
  const name = callee?.child("member")?.name;
  const receiver = name === undefined ? UNKNOWN : evaluate(callee?.child("object") ?? bare(wanted), frame);
  const isOwn = receiver.kind === "container" || receiver.kind === "struct" || receiver.kind === "literal";
  const found =
    name === undefined ? evaluate(callee, frame) : isOwn && memberValue(receiver, name, interpreter);
  const values = nodes.map((argument) => evaluate(argument, frame));
  const call: Call = { receiver, name: name ?? "", values, nodes, node };

  // The translate-c package is known by its options, so that it need not be fetched.
  if (name === "init" && values[1] && fieldOf(values[1], "c_source_file")) {
    const translation = createTranslation(values[1], interpreter);
    return { kind: "translator", translation, module: translatedModule(translation, interpreter) };
  }
  if (found && found.kind === "function") {
    const isMethod = name !== undefined && receiver.kind !== "container" && !fieldOf(receiver, name);
    return callFunction(found, isMethod ? [receiver, ...values] : values);
  }
  return foreignValue(call, frame);
}

export function callFunction({ node, closure }: Closure, values: Value[]): Value {
  const { interpreter } = closure;
  const { calls, spent, flow, stepsLeft } = interpreter;
  const isSpent =
    (spent.get(node) ?? 0) > STEPS_FOR_OTHER_BUILDS && flow.reachabilitySince() === Reachability.Never;
  if (isSpent || calls.includes(node)) return UNKNOWN;
  if (calls.length > MAX_CALL_DEPTH) {
    interpreter.script.isPartial = true;
    return UNKNOWN;
  }
  const frame: Frame = { interpreter, locals: new Map(), callee: node, outer: closure };
  for (const [index, parameter] of parametersOf(node).entries()) {
    bind(parameter.child("name"), typed(values[index] ?? UNKNOWN, parameter.child("type"), frame), frame);
  }
  const body = node.child("body");
  if (body?.children.length === 0) parseLongBody(body, interpreter);
  calls.push(node);
  const value = flow.jumpTarget(node, () => evaluate(body, frame));
  calls.pop();
  spent.set(node, (spent.get(node) ?? 0) + stepsLeft - interpreter.stepsLeft);
  return typed(value, node.child("type"), frame);
}

/** A value as it is once it has a written type, which gives a struct its defaults and methods. */
export function typed(value: Value, type: Node | undefined, frame: Frame): Value {
  if (!type) return value;
  if (value.kind === "unknown") return BUILDER.test(type.text) ? { kind: "builder", via: [] } : value;
  const tag = tagOf(value);
  if (("type" in value && value.type) || (value.kind !== "struct" && !tag && value !== NOTHING)) return value;
  if (type.type === "slice_type" || type.type === "array_type") {
    if (value.kind !== "struct") return value;
    frame.interpreter.stepsLeft -= value.fields.size;
    for (const [index, item] of value.fields)
      value.fields.set(index, typed(item, type.children.at(-1), frame));
    return value;
  }
  const container = evaluate(bare(type), frame);
  if (container.kind === "std" && container.path === "Target.Query" && value.kind === "struct")
    return withQueryDefaults(value);
  if (container.kind !== "container") return value;
  if (value.kind === "literal") {
    const declaration = memberNamed(container.node, tag ?? "", "declaration");
    return declaration ? declaredValue(declaration, container.closure) : { ...value, type: container };
  }
  const made = value.kind === "struct" ? value : struct([], frame.interpreter.flow);
  made.type = container;
  return made;
}

/** A call of a function whose source is not read. */
function foreignValue(call: Call, frame: Frame): Value {
  const { interpreter } = frame;
  const { name, values, nodes, node } = call;
  const [first, second] = values;
  // `allocator.create(T)`
  if (name === "create" && first?.kind === "container" && values.length === 1)
    return { ...struct([], interpreter.flow), type: first };
  if (name === "lazyImport") {
    const path = bytesOf(second);
    const from = first?.kind === "container" ? first.node.source : node.source;
    return evaluate(path === undefined ? undefined : interpreter.load(from, path)?.root, frame);
  }
  const features = changedFeatures(call, interpreter);
  const object = node.children[0]?.child("object");
  if (features && object) assign(object, features, frame);

  const value = stepValue(call, interpreter);
  // After `Writer.fixed(&buffer)`, the buffer holds what is written.
  const buffer = name === "fixed" && value.kind === "list" ? nodes[0]?.children[0] : undefined;
  if (buffer) assign(buffer, value, frame);
  return value;
}

/** The `T` of `!?*const T`. */
function bare(type: Node | undefined): Node | undefined {
  let node = type;
  while (node && /^(pointer|nullable|error_union)_type$/.test(node.type)) node = node.children.at(-1);
  return node;
}
