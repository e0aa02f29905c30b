import { isPrimitiveType } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";
import { itemValue, memberValue } from "./access";
import { branchingValue } from "./branches";
import { builtinValue } from "./builtins/builtins";
import { callValue } from "./calls";
import { atComptime, constant, contentOf, holding, isRuntime, RUNTIME } from "./content";
import { declarationValue } from "./declarations";
import { literalValue } from "./literals";
import {
  type Frame,
  frameOf,
  primitive,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  unwrap,
  type Value,
} from "./model";
import { binaryValue, catchValue, unaryValue } from "./operators";
import { resolve, resolveMember } from "./resolve";
import { remembered } from "./run";
import { dereferenced, isConstInside, pointerType } from "./types/pointers";
import { sliceValue } from "./types/sequences";

/** What can be known of an expression without the compiler. */
export function evaluate(node: Node | undefined, frame: Frame): Value {
  if (!node) return UNKNOWN;
  if (isContainer(node)) {
    const home = frameOf(node, frame);
    return remembered(node, home, () => typeValue({ kind: "container", node, frame: home, names: [] }));
  }
  return remembered(
    node,
    frame,
    () => literalValue(node, frame) ?? typeExpression(node, frame) ?? compound(node, frame),
  );
}

/** The type that an expression names. */
export function evaluateType(node: Node | undefined, frame: Frame): Type {
  return evaluate(node, frame).denotes ?? UNKNOWN_TYPE;
}

function typeExpression(node: Node, frame: Frame): Value | undefined {
  const child = (): Type => evaluateType(node.children.at(-1), frame);
  switch (node.type) {
    case "builtin_type":
      return typeValue(node.text === "anytype" ? UNKNOWN_TYPE : primitive(node.text));
    case "nullable_type":
      return typeValue({ kind: "optional", child: child() });
    case "array_type": {
      const [length, sentinel] = node.children.slice(0, -1).map((part) => ({ node: part, frame }));
      return typeValue({ kind: "array", length, sentinel, child: child() });
    }
    case "pointer_type":
    case "slice_type":
      return typeValue(pointerType(node, frame));
    case "error_union_type": {
      const errors = node.child("error");
      if (errors)
        return typeValue({ kind: "errorUnion", errors: evaluateType(errors, frame), child: child() });
      // The grammar reads `!x` as a type wherever it stands.
      if (node.role !== "type" || !node.parent) return unaryValue(node, frame);
      return typeValue({ kind: "errorUnion", inferredBy: { node: node.parent, frame }, child: child() });
    }
    case "error_set_declaration":
      return typeValue({
        kind: "errorSet",
        sets: [node],
        errors: node.children.map(({ name }) => name),
        frame,
      });
    case "function_signature":
      return typeValue({ kind: "function", node, frame, names: [] });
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
      const name = node.child("member")?.name ?? "";
      if (node.child("object")) return memberValue(first(), name);
      const found = resolveMember(node, frame);
      return found && found.node.type !== "container_field"
        ? declarationValue(found)
        : constant("enum literal", { tag: name });
    }
    case "index_expression": {
      const index = node.child("index");
      if (index?.type === "range_expression") return sliceValue(node, first(), frame);
      return itemValue(first(), () => evaluate(index, frame));
    }
    case "dereference_expression": {
      const { type } = first();
      const isFixed = type.kind === "pointer" && type.isConst;
      const content = () => (isRuntime(first()) ? RUNTIME : isFixed ? contentOf(first()) : undefined);
      return { type: dereferenced(type), isConst: isConstInside(first()), content };
    }
    case "null_coercion_expression":
      return {
        ...holding(unwrap(first().type, "optional"), () => contentOf(first())),
        isConst: first().isConst,
      };
    case "try_expression":
      return { type: unwrap(first().type, "errorUnion"), content: first().content, isConst: true };
    case "catch_expression":
      return catchValue(node, frame);
    case "parenthesized_expression":
    case "nosuspend_expression":
      return first();
    case "comptime_expression":
    case "comptime_type_expression":
      return { ...first(), content: () => atComptime(contentOf(first())) };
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
