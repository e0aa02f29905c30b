import { integerValue, isPrimitiveType, unquote } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";
import { itemValue, memberValue } from "./access";
import { branchingValue } from "./branches";
import { builtinValue } from "./builtins";
import { callValue } from "./calls";
import { declarationValue } from "./declarations";
import {
  type Frame,
  frameOf,
  isConstInside,
  mapType,
  ofPrimitive,
  pointerTo,
  primitive,
  step,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  unwrap,
  type Value,
} from "./model";
import { binaryValue, fallBack, sliceValue, unaryValue } from "./operators";
import { resolve, resolveMember } from "./resolve";

/** What can be known of an expression without running comptime code. */
export function evaluate(node: Node | undefined, frame: Frame): Value {
  if (!node) return UNKNOWN;
  if (isContainer(node)) return typeValue({ kind: "container", node, frame: frameOf(node, frame) });
  let value = frame.memo.get(node);
  if (!value) {
    frame.memo.set(node, UNKNOWN);
    value = step(
      frame,
      UNKNOWN,
      () => literalValue(node, frame) ?? typeExpression(node, frame) ?? compound(node, frame),
    );
    frame.memo.set(node, value);
  }
  return value;
}

/** The type that an expression names. */
export function evaluateType(node: Node | undefined, frame: Frame): Type {
  return evaluate(node, frame).denotes ?? UNKNOWN_TYPE;
}

function literalValue(node: Node, frame: Frame): Value | undefined {
  switch (node.type) {
    case "integer":
    case "character":
      return { type: primitive("comptime_int"), known: integerValue(node.text) };
    case "float":
      return ofPrimitive("comptime_float");
    case "boolean":
      return { type: primitive("bool"), known: node.text === "true" };
    case "string":
    case "multiline_string": {
      const prefix = node.type === "string" ? `[${unquote(node.text).length}:0]` : undefined;
      return { type: pointerTo({ kind: "array", prefix, child: primitive("u8") }, true) };
    }
    case "keyword_literal":
      if (node.text === "null") return { type: primitive("null"), known: null };
      return ofPrimitive(node.text === "unreachable" ? "noreturn" : node.text);
    case "error_type":
      return { type: { kind: "errorSet", sets: [], frame } };
    case "return_expression":
    case "break_expression":
    case "continue_expression":
      return ofPrimitive("noreturn");
    default:
      return undefined;
  }
}

function typeExpression(node: Node, frame: Frame): Value | undefined {
  const child = (): Type => evaluateType(node.children.at(-1), frame);
  switch (node.type) {
    case "builtin_type":
      return typeValue(node.text === "anytype" ? UNKNOWN_TYPE : primitive(node.text));
    case "nullable_type":
      return typeValue({ kind: "optional", child: child() });
    case "array_type":
      return typeValue({ kind: "array", prefix: prefixOf(node, frame), child: child() });
    case "pointer_type":
    case "slice_type": {
      const size = node.type === "slice_type" ? "slice" : node.text.startsWith("*") ? "one" : "many";
      return typeValue({
        kind: "pointer",
        size,
        prefix: prefixOf(node, frame),
        isConst: hasConst(node),
        child: child(),
      });
    }
    case "error_union_type": {
      const errors = node.child("error");
      if (errors || node.role === "type") {
        return typeValue({
          kind: "errorUnion",
          errors: errors && evaluateType(errors, frame),
          child: child(),
        });
      }
      // The grammar reads `!x` as a type wherever it stands.
      return unaryValue(node, frame);
    }
    case "error_set_declaration":
      return typeValue({ kind: "errorSet", sets: [node], frame });
    case "function_signature":
      return typeValue({ kind: "function", node, frame });
    default:
      return undefined;
  }
}

function compound(node: Node, frame: Frame): Value {
  const first = (): Value => evaluate(node.children[0], frame);
  switch (node.type) {
    case "identifier": {
      if (isPrimitiveType(node.text)) return typeValue(primitive(node.text));
      const found = resolve(node, frame);
      return found ? declarationValue(found) : UNKNOWN;
    }
    case "field_expression": {
      if (node.child("object")) return memberValue(first(), node.child("member")?.name ?? "");
      const found = resolveMember(node, frame);
      return found && found.node.type !== "container_field"
        ? declarationValue(found)
        : ofPrimitive("enum literal");
    }
    case "index_expression": {
      const index = node.child("index");
      if (index?.type === "range_expression") return sliceValue(node, first(), frame);
      return itemValue(first(), index?.type === "integer" ? Number(integerValue(index.text)) : undefined);
    }
    case "dereference_expression":
      return {
        type: mapType(first().type, dereferenced),
        isConst: isConstInside(first()),
        isRuntime: first().isRuntime,
      };
    case "null_coercion_expression":
      return { ...first(), type: unwrap(first().type, "optional") };
    case "try_expression":
      return { type: unwrap(first().type, "errorUnion"), isRuntime: first().isRuntime };
    case "catch_expression":
      return fallBack(first(), "errorUnion", evaluate(node.children.at(-1), frame));
    case "parenthesized_expression":
    case "comptime_expression":
    case "comptime_type_expression":
    case "nosuspend_expression":
      return first();
    case "struct_initializer":
      return { type: withLength(evaluateType(node.children[0], frame), node), isConst: true };
    case "anonymous_struct_initializer":
      return { type: { kind: "tuple", items: node.children[0]?.children ?? [], frame }, isConst: true };
    case "call_expression":
      return callValue(node, frame);
    case "builtin_function":
      return builtinValue(node, frame);
    case "binary_expression":
      return binaryValue(node, frame);
    case "unary_expression":
      return unaryValue(node, frame);
    case "if_expression":
    case "if_type_expression":
    case "switch_expression":
    case "for_expression":
    case "while_expression":
    case "labeled_type_expression":
    case "block":
      return branchingValue(node, frame);
    default:
      return UNKNOWN;
  }
}

/** What stands before a pointer's or array's child type. Names in it mean nothing outside their call. */
function prefixOf(node: Node, frame: Frame): string | undefined {
  const { tokens } = node.source;
  const parts = node.children.slice(0, -1);
  const text = tokens.text.slice(
    tokens.start(node.first),
    tokens.start(node.children.at(-1)?.first ?? node.first),
  );
  const [length] = node.type === "array_type" ? parts : [];
  const known = frame.callee && length && evaluate(length, frame).known;
  if (length && typeof known === "bigint") return text.replace(length.text, String(known));
  const isLocal =
    parts.every(({ type }) => type === "integer") || (!frame.callee && node.source === frame.run.origin);
  return isLocal && !text.includes("\n") ? text : undefined;
}

function hasConst(pointer: Node): boolean {
  const { tokens } = pointer.source;
  const end = pointer.children.at(-1)?.first ?? pointer.first;
  for (let token = pointer.first; token < end; token = tokens.after(token))
    if (tokens.is(token, "const")) return true;
  return false;
}

/** `[_]T{ a, b }` is a `[2]T`. */
function withLength(type: Type, initializer: Node): Type {
  if (type.kind !== "array" || !type.prefix?.startsWith("[_")) return type;
  const count = initializer.children[1]?.children.length;
  return { ...type, prefix: count ? type.prefix.replace("_", String(count)) : undefined };
}

/** `slice[0..2].*` is an array. */
function dereferenced(type: Type): Type {
  if (type.kind !== "pointer") return UNKNOWN_TYPE;
  return type.size === "slice" ? { kind: "array", child: type.child } : type.child;
}
