import type { Node } from "../syntax/node";
import { evaluate } from "./evaluate";
import {
  elementOf,
  type Frame,
  isConstInside,
  isNamed,
  isSameType,
  ofPrimitive,
  optionsOf,
  pointee,
  pointerTo,
  primitive,
  roughly,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  unwrap,
  type Value,
} from "./model";
import { peerValue } from "./peers";

/** The text between a binary expression's operands. */
export function operatorOf(node: Node): string {
  const [left, right] = node.children;
  return left && right ? node.source.tokens.slice(left.last + 1, right.first - 1) : "";
}

export function binaryValue(node: Node, frame: Frame): Value {
  const operator = operatorOf(node);
  const [left, right] = [evaluate(node.children[0], frame), evaluate(node.children[1], frame)];
  const boolean = (known?: boolean): Value => ({ type: primitive("bool"), known, isRuntime: left.isRuntime });
  switch (operator) {
    case "orelse":
      return left.known === null ? right : fallBack(left, "optional", right);
    case "and":
    case "or": {
      const decides = operator === "or";
      if (left.known === decides || right.known === decides) return boolean(decides);
      return boolean(left.known === !decides && right.known === !decides ? !decides : undefined);
    }
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=": {
      // Vectors compare element by element.
      if (left.type.kind === "array" || right.type.kind === "array") return UNKNOWN;
      const isKnown = left.known !== undefined && right.known !== undefined && /^[=!]=$/.test(operator);
      return boolean(isKnown ? (left.known === right.known) === (operator === "==") : undefined);
    }
    case "||": {
      const sets = [left, right].flatMap(({ denotes }) => (denotes?.kind === "errorSet" ? denotes.sets : []));
      return typeValue({ kind: "errorSet", sets: [...new Set(sets)], frame });
    }
    case "++":
    case "**":
      return UNKNOWN;
    default:
      return arithmeticValue(operator, left, right);
  }
}

/** `a orelse b` and `a catch b`. */
export function fallBack(left: Value, kind: "optional" | "errorUnion", right: Value): Value {
  const payload = { type: unwrap(left.type, kind), isRuntime: left.isRuntime };
  if (optionsOf(right.type).some((type) => type.kind === "errorSet" || type.kind === "errorUnion")) {
    return { type: roughly({ kind: "errorUnion", child: payload.type }) };
  }
  const peer = peerValue([payload, right]);
  const isInDoubt = optionsOf(peer.type).some((type) => type.kind === "unknown");
  return { type: isInDoubt ? roughly(payload.type) : peer.type, isRuntime: left.isRuntime };
}

function arithmeticValue(operator: string, left: Value, right: Value): Value {
  const isRuntime = left.isRuntime || right.isRuntime;
  const isLiteral = ({ type }: Value): boolean => isNamed(type, "comptime_int");
  if (left.type.kind === "pointer") {
    const type = left.type.prefix?.includes("align") ? roughly(left.type) : left.type;
    return right.type.kind === "primitive" ? { type, isRuntime } : UNKNOWN;
  }
  if (/^(<<|>>)/.test(operator) || isLiteral(right) || isSameType(left.type, right.type))
    return { type: left.type, isRuntime };
  return { type: isLiteral(left) ? right.type : UNKNOWN_TYPE, isRuntime };
}

export function unaryValue(node: Node, frame: Frame): Value {
  const operand = evaluate(node.children[0], frame);
  const { type, known, isRuntime } = operand;
  if (node.source.tokens.is(node.first, "&")) return { type: pointerTo(type, operand.isConst), isRuntime };
  if (type.kind === "array" || !node.source.tokens.is(node.first, "!")) return { type, isRuntime };
  return { ...ofPrimitive("bool"), isRuntime, known: typeof known === "boolean" ? !known : undefined };
}

/** `object[from..to]`. It is a slice only if its length is not known at comptime; else a pointer to an array. */
export function sliceValue(node: Node, object: Value, frame: Frame): Value {
  const range = node.child("index");
  const bounds = (range?.children ?? []).map((bound) => evaluate(bound, frame));
  const sliced = pointee(object.type);
  const isOpen = bounds.length < 2;
  const isOfSlice = sliced.kind === "pointer" && sliced.size === "slice";
  const isRuntime = bounds.some((bound) => bound.isRuntime) || (isOpen && isOfSlice && object.isRuntime);
  const isPlain =
    "prefix" in sliced && /^\[[^:]*\](const )?$/.test(sliced.prefix ?? "") && !node.child("sentinel");
  const isConst = isConstInside({ ...object, type: sliced.kind === "pointer" ? sliced : object.type });
  const size = isOpen && sliced.kind === "pointer" ? sliced.size : "slice";
  const isExact = isRuntime && isPlain && isConst !== undefined && size === "slice";
  const prefix = isExact ? `[]${isConst ? "const " : ""}` : undefined;
  return { type: { kind: "pointer", size, prefix, isConst, child: elementOf(object.type) }, isRuntime };
}
