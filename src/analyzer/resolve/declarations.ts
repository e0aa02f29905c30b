import { isContainer, type Node } from "../syntax/node";
import { itemValue } from "./access";
import { builtinContent, isInBuiltin } from "./builtins/target";
import { captureValue } from "./captures";
import { atComptime, COMPTIME, type Content, constant, contentOf, holding, RUNTIME } from "./content";
import { evaluate, evaluateType } from "./evaluate";
import { fileValue } from "./files";
import {
  type Declaration,
  type Frame,
  isNamed,
  type Name,
  primitive,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "./model";
import { remembered } from "./run";
import { enclosingContainer, enclosingFunction, isInlineFunction, nameOf, runsAtComptime } from "./scope";

/** The value that a declaration gives its name. For a field, a value of the field's type. */
export function declarationValue({ node, frame }: Declaration): Value {
  if (isContainer(node)) return node.parent ? evaluate(node, frame) : fileValue(node, frame);
  return remembered(node, frame, () => workOut(node, frame));
}

/** The names of a type with a structure, such as a pointer. They serve where a part has none, as in `*opaque {}`. */
export function namesOfStructure(type: Type): Name[] {
  return "aliases" in type && type.aliases?.of === type ? type.aliases.names : [];
}

/** Notes one more way to write a type. */
export function named(type: Type, name: Name): Type {
  if ("child" in type) {
    const copy = { ...type };
    copy.aliases = { of: copy, names: [...namesOfStructure(type), name] };
    return copy;
  }
  if (type.kind === "container") type.names.push(name);
  const isOpaque = type.kind === "unknown" || type.kind === "either" || type.kind === "derived";
  return isOpaque || type.kind === "errorSet" ? { ...type, names: [...(type.names ?? []), name] } : type;
}

function workOut(node: Node, frame: Frame): Value {
  switch (node.type) {
    case "variable_declaration":
      return {
        ...variableValue(node, frame),
        ...(node.childOfType("byte_alignment") && { isConst: undefined }),
      };
    case "function_declaration":
      return { type: { kind: "function", node, frame, names: [] }, isConst: true, content: () => COMPTIME };
    case "parameter":
      return parameterValue(node, frame);
    case "container_field":
      return fieldValue(node, frame);
    case "assignment_expression":
      return evaluate(node.children[1], frame);
    case "identifier":
      if (node.parent?.type === "error_type") return evaluate(node.parent, frame);
      return node.parent?.type === "payload"
        ? captureValue(node, frame)
        : { type: evaluateType(node.parent, frame) };
    default:
      return UNKNOWN;
  }
}

function variableValue(node: Node, frame: Frame): Value {
  const isConst = nameOf(node)?.preceding === "const";
  const written = node.child("type");
  const initial = (): Value => initialValue(node, frame);
  const content = (): Content => {
    if (!isConst) return !node.member && runsAtComptime(node) ? COMPTIME : RUNTIME;
    if (!node.member) return contentOf(initial());
    if (!node.child("value")) return RUNTIME;
    const held = () => atComptime(contentOf(initial()));
    return isInBuiltin({ node, frame }) ? builtinContent({ node, frame }, held) : held();
  };
  const type = written ? evaluateType(written, frame) : initial().type;
  if (type.kind === "function" && isConst && !written) type.names.push({ node, frame });
  if (isNamed(type, "type"))
    return typeValue(isConst ? named(initial().denotes ?? UNKNOWN_TYPE, { node, frame }) : UNKNOWN_TYPE);
  return { ...(written ? holding(type, content) : { type, content }), isConst };
}

function initialValue(node: Node, frame: Frame): Value {
  const { parent } = node;
  if (parent?.type !== "destructuring") return evaluate(node.child("value"), frame);
  const index = constant("comptime_int", BigInt(parent.children.indexOf(node)));
  return itemValue(evaluate(parent.child("value"), frame), () => index);
}

function fieldValue(node: Node, frame: Frame): Value {
  const container = enclosingContainer(node);
  if (container.type === "enum_declaration") return { type: evaluateType(container, frame) };
  const written = node.child("type");
  const type = written ? evaluateType(written, frame) : primitive("void");
  if (type.kind === "container" && (type.frame.callee || type.node === written))
    type.names.push({ node, frame });
  if (!node.source.tokens.is(node.first, "comptime")) return { type };
  return holding(type, () => atComptime(contentOf(evaluate(node.child("value"), frame))));
}

function parameterValue(node: Node, frame: Frame): Value {
  const written = node.child("type");
  const argument = frame.arguments.get(node);
  const isComptime = node.source.tokens.is(node.first, "comptime");
  if (!written || written.text === "anytype") return argument?.() ?? anyParameter(node, frame, isComptime);
  const type = evaluateType(written, frame);
  if (isNamed(type, "type"))
    return typeValue(argument ? (argument().denotes ?? UNKNOWN_TYPE) : named(UNKNOWN_TYPE, { node, frame }));
  const content = (): Content => {
    const given = argument && contentOf(argument());
    if (isComptime || runsAtComptime(node)) return atComptime(given);
    const owner = enclosingFunction(node);
    return argument || (owner && isInlineFunction(owner)) ? given : RUNTIME;
  };
  return { ...holding(type, content), isConst: true };
}

/** Its type has no name but `@TypeOf(x)`. */
function anyParameter(node: Node, frame: Frame, isComptime: boolean): Value {
  return { type: named(UNKNOWN_TYPE, { node, frame }), content: () => (isComptime ? COMPTIME : undefined) };
}
