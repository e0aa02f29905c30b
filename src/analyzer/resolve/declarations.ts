import { isContainer, type Node } from "../syntax/node";
import { itemValue } from "./access";
import { captureValue } from "./captures";
import { evaluate, evaluateType } from "./evaluate";
import {
  type Declaration,
  type Frame,
  isNamed,
  step,
  type Type,
  typeValue,
  UNKNOWN,
  type Value,
} from "./model";
import { enclosingContainer, nameOf, runsAtComptime } from "./scope";

/** The value that a declaration gives its name. For a field, a value of the field's type. */
export function declarationValue({ node, frame }: Declaration): Value {
  let value = frame.memo.get(node);
  if (!value) {
    // A cycle finds this.
    frame.memo.set(node, UNKNOWN);
    value = step(frame, UNKNOWN, () => workOut(node, frame));
    frame.memo.set(node, value);
  }
  return value;
}

function workOut(node: Node, frame: Frame): Value {
  if (isContainer(node)) return evaluate(node, frame);
  switch (node.type) {
    case "variable_declaration":
      return {
        ...variableValue(node, frame),
        ...(node.childOfType("byte_alignment") && { isConst: undefined }),
      };
    case "function_declaration":
      return { type: { kind: "function", node, frame } };
    case "parameter":
      return parameterValue(node, frame);
    case "container_field": {
      const container = enclosingContainer(node);
      if (container.type === "enum_declaration") return { type: evaluateType(container, frame) };
      const type = node.child("type");
      return { type: type ? evaluateType(type, frame) : { kind: "primitive", name: "void" } };
    }
    case "identifier":
      return node.parent?.type === "payload"
        ? captureValue(node, frame)
        : { type: evaluateType(node.parent, frame) };
    default:
      return UNKNOWN;
  }
}

function variableValue(node: Node, frame: Frame): Value {
  const name = nameOf(node);
  const isConst = name?.preceding === "const";
  const written = node.child("type");
  const type = written && evaluateType(written, frame);
  const isRuntime = !isConst && (node.member !== undefined || !runsAtComptime(node));
  // The value matters only if it could be a type, or decide a comptime branch.
  if (type && !(isConst && (type.kind === "primitive" || type.kind === "optional")))
    return { type, isConst, isRuntime };

  const value = initialValue(node, frame);
  if (value.denotes || isNamed(type ?? value.type, "type")) {
    const denotes = isConst ? value.denotes : undefined;
    return typeValue(named(denotes ?? { kind: "unknown" }, name?.text, node));
  }
  const known = isConst ? value.known : undefined;
  return { type: type ?? value.type, known, isConst, isRuntime: isRuntime || value.isRuntime };
}

function initialValue(node: Node, frame: Frame): Value {
  const { parent } = node;
  const value = (parent?.type === "destructuring" ? parent : node).child("value");
  if (!value) return UNKNOWN;
  const whole = evaluate(value, frame);
  return parent?.type === "destructuring" ? itemValue(whole, parent.children.indexOf(node)) : whole;
}

/** A type with no name of its own takes that of the first constant that holds it. */
function named(type: Type, name: string | undefined, declaration: Node): Type {
  if (type.kind === "unknown" || type.kind === "either") return { ...type, name: type.name ?? name };
  if (type.kind === "errorSet") return { ...type, name: type.name ?? name };
  return type.kind === "container" && type.node.parent === declaration ? { ...type, name } : type;
}

function parameterValue(node: Node, frame: Frame): Value {
  const written = node.child("type");
  const argument = frame.arguments.get(node);
  if (!written || written.text === "anytype") return argument?.() ?? UNKNOWN;
  const type = evaluateType(written, frame);
  if (isNamed(type, "type")) {
    const given = argument && (argument().denotes ?? { kind: "unknown" as const });
    return typeValue(given ?? { kind: "unknown", name: nameOf(node)?.text });
  }
  const isComptime = node.source.tokens.is(node.first, "comptime");
  return { type, known: isComptime ? argument?.().known : undefined, isConst: true, isRuntime: !isComptime };
}
