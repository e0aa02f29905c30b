import type { Node } from "../syntax/node";
import { memberValue, tupleField } from "./access";
import { choiceOf, isLoop, jumpTarget, subjectOf } from "./branches";
import { builtinParameterType } from "./builtins/arguments";
import { standardType } from "./builtins/standard";
import { bindCall, type Call } from "./calls";
import { declarationValue } from "./declarations";
import { evaluate, evaluateType } from "./evaluate";
import { eitherOf, type Frame, mapType, type Type, UNKNOWN_TYPE } from "./model";
import { operatorOf } from "./operators";
import { initializerOf, withoutWrappers } from "./resolve";
import { step } from "./run";
import { enclosingFunction, nameOf, parametersOf } from "./scope";
import { elementOf } from "./types/pointers";

/** The type that the code around an expression wants of it: what gives `.tag` and `.{}` their meaning. */
export function expectedType(node: Node, frame: Frame): Type {
  const { parent } = node;
  return parent ? step(frame, UNKNOWN_TYPE, () => wantedBy(parent, node, frame)) : UNKNOWN_TYPE;
}

/** The type that a `{ … }` initialises. */
export function initializedType(list: Node, frame: Frame): Type {
  const { parent } = list;
  if (parent?.type === "struct_initializer") return evaluateType(parent.children[0], frame);
  return parent ? withoutWrappers(expectedType(parent, frame)) : UNKNOWN_TYPE;
}

/** Whether an expression certainly has no result type, so that a `.{ … }` there is a tuple or an anonymous struct. */
export function standsAlone(node: Node, frame: Frame): boolean {
  const { parent } = node;
  if (!parent) return false;
  switch (parent.type) {
    case "variable_declaration":
      return node.role === "value" && !parent.child("type");
    case "container_field":
      return node.source.path.endsWith(".zon");
    case "call_expression": {
      const calls = bindCall(parent, frame) ?? [];
      const index = parent.children.indexOf(node) - 1;
      const takesAny = ({ callee, parameters }: Call): boolean =>
        parameters[index]?.child("type")?.text === "anytype" && !comparesArguments(callee);
      return calls.length > 0 && calls.every(takesAny);
    }
    case "assignment_expression":
      return parent.parent?.type === "initializer_list"
        ? standsAlone(parent, frame)
        : parent.children[0]?.text === "_";
    case "initializer_list":
    case "anonymous_struct_initializer":
    case "parenthesized_expression":
    case "unary_expression":
      return step(frame, false, () => standsAlone(parent, frame));
    default:
      return parent.type.startsWith("for_") && node.role !== "body" && node.preceding !== "else";
  }
}

function wantedBy(parent: Node, node: Node, frame: Frame): Type {
  const index = parent.children.indexOf(node);
  const typeOf = (other: Node | undefined): Type => evaluate(other, frame).type;
  switch (parent.type) {
    case "variable_declaration":
    case "container_field":
      return node.role === "value" ? evaluateType(parent.child("type"), frame) : UNKNOWN_TYPE;
    case "assignment_expression":
      return index === 1 ? assignedType(parent.children[0], frame) : UNKNOWN_TYPE;
    case "initializer_list": {
      // In `const a: A, const b = switch (…) { … => .{ x, y } };`, each item goes to one target.
      let whole = parent.parent;
      for (let next = whole; next; next = choiceOf(next)) whole = next;
      const outer = whole?.parent;
      if (outer?.type === "destructuring") return targetType(outer.children[index], frame);
      return mapType(initializedType(parent, frame), (type) => {
        const field = type.kind === "container" ? tupleField(type, index) : undefined;
        return field ? declarationValue(field).type : elementOf(type);
      });
    }
    case "return_expression":
      return evaluateType(enclosingFunction(parent)?.child("type"), frame);
    case "break_expression":
    case "continue_expression": {
      const target = jumpTarget(parent);
      if (!target) return UNKNOWN_TYPE;
      return parent.type === "break_expression" ? expectedType(target, frame) : typeOf(subjectOf(target));
    }
    case "call_expression": {
      const calls = index > 0 ? (bindCall(parent, frame) ?? []) : [];
      if (calls[0] && comparesArguments(calls[0].callee)) return typeOf(parent.children[3 - index]);
      return eitherOf(calls.map((call) => parameterType(call.parameters[index - 1], call.frame)));
    }
    case "arguments":
      return parent.parent ? builtinParameterType(parent.parent, index, frame) : UNKNOWN_TYPE;
    case "calling_convention":
      return standardType("CallingConvention", node, frame);
    case "address_space":
      return standardType("AddressSpace", node, frame);
    case "switch_case": {
      const owner = parent.parent;
      if (!owner) return UNKNOWN_TYPE;
      return index === parent.children.length - 1 ? expectedType(owner, frame) : typeOf(subjectOf(owner));
    }
    case "binary_expression": {
      const operator = operatorOf(parent);
      if (operator === "==" || operator === "!=") return typeOf(parent.children[1 - index]);
      return operator === "orelse" ? fallbackType(parent, index, frame) : UNKNOWN_TYPE;
    }
    case "catch_expression":
      return fallbackType(parent, index, frame);
    case "if_expression":
      return node.role === "condition" ? UNKNOWN_TYPE : expectedType(parent, frame);
    case "array_type":
    case "slice_type":
    case "pointer_type":
      return node.preceding === ":" ? evaluateType(parent.children.at(-1), frame) : UNKNOWN_TYPE;
    case "unary_expression":
    case "parenthesized_expression":
    case "comptime_expression":
    case "try_expression":
      return expectedType(parent, frame);
    default:
      return isLoop(parent) && node.preceding === "else" ? expectedType(parent, frame) : UNKNOWN_TYPE;
  }
}

/** std's `expectEqual`, and the wrappers that projects give it, take `anytype` twice and compare the two. */
function comparesArguments(callee: Node): boolean {
  const types = parametersOf(callee).map((parameter) => parameter.child("type")?.text);
  return /^expectEqual(Deep)?$/.test(nameOf(callee)?.text ?? "") && types.join() === "anytype,anytype";
}

function targetType(target: Node | undefined, frame: Frame): Type {
  return target?.type === "variable_declaration"
    ? evaluateType(target.child("type"), frame)
    : evaluate(target, frame).type;
}

function assignedType(target: Node | undefined, frame: Frame): Type {
  const list = target && initializerOf(target);
  if (!list) return evaluate(target, frame).type;
  return memberValue({ type: initializedType(list, frame) }, target.child("member")?.name ?? "").type;
}

/** The written type only: that of an `anytype` would come from the argument, which is being worked out. */
function parameterType(parameter: Node | undefined, frame: Frame): Type {
  return evaluateType(parameter?.child("type"), frame);
}

/** Either side of `orelse` or `catch`: what is wanted of the whole or, failing that, what the left side gives. */
function fallbackType(whole: Node, index: number, frame: Frame): Type {
  const wanted = expectedType(whole, frame);
  return wanted.kind === "unknown" && index > 0 ? evaluate(whole.children[0], frame).type : wanted;
}
