import type { Node } from "../syntax/node";
import { byDataModel } from "./builtins/target";
import {
  COMPTIME,
  type Content,
  compositeOf,
  contentOf,
  holding,
  integerOf,
  isRuntime,
  knownOf,
  phaseOf,
  RUNTIME,
} from "./content";
import { evaluate } from "./evaluate";
import {
  type Frame,
  isNamed,
  primitive,
  roughly,
  type Type,
  typeValue,
  UNKNOWN_TYPE,
  unwrap,
  type Value,
} from "./model";
import { aside } from "./run";
import { lookUp } from "./scope";
import { LP64 } from "./types/data-model";
import { areEqual, isSameType } from "./types/equality";
import { mergedErrors } from "./types/errors";
import { boundsOf, fits, fold, integerShape, isNumber, widerNumber } from "./types/numbers";
import { peerValue } from "./types/peers";
import { pointerTo } from "./types/pointers";
import { concatenation, repetition } from "./types/sequences";

/** The text between a binary expression's operands. */
export function operatorOf(node: Node): string {
  const [left, right] = node.children;
  return left && right ? node.source.tokens.slice(left.last + 1, right.first - 1) : "";
}

export function binaryValue(node: Node, frame: Frame): Value {
  const operator = operatorOf(node);
  const operand = (index: number): Value => evaluate(node.children[index], frame);
  if (operator === "and" || operator === "or")
    return { type: primitive("bool"), content: () => logicContent(operator === "or", operand) };
  if (operator === "orelse") return fallBack(operand(0), "optional", node.children[1], frame);

  const [left, right] = [operand(0), operand(1)];
  if (/^([=!]=|[<>]=?)$/.test(operator))
    return {
      type: comparisonType(left.type, right.type),
      content: () => compared(operator, left, right, frame),
    };
  if (operator === "||") return typeValue(mergedErrors([left.denotes, right.denotes], frame));
  if (operator === "++") return concatenation(left, right);
  if (operator === "**") return repetition(left, right);
  return arithmeticValue(operator, left, right, frame);
}

/** `a catch b`. The grammar reads `a catch b orelse c` as `a catch (b orelse c)`. */
export function catchValue(node: Node, frame: Frame): Value {
  const [left, right] = [evaluate(node.children[0], frame), node.children.at(-1)];
  if (right?.type !== "binary_expression" || operatorOf(right) !== "orelse")
    return fallBack(left, "errorUnion", right, frame);
  const caught = fallBack(left, "errorUnion", right.children[0], frame);
  return fallBack(caught, "optional", right.children[1], frame);
}

export function arithmeticValue(operator: string, left: Value, right: Value, frame: Frame): Value {
  const type = arithmeticType(operator, left.type, right.type, frame);
  return holding(type, () => {
    const content = folded(operator, left, right);
    // `<<` drops the bits that do not fit.
    if (operator !== "<<" || typeof content !== "bigint" || isNamed(type, "comptime_int")) return content;
    return content >= 0n && byDataModel(frame, (model) => fits(content, type, model)) ? content : COMPTIME;
  });
}

export function unaryValue(node: Node, frame: Frame): Value {
  const [inner] = node.children;
  const operand = evaluate(inner, frame);
  const operator = node.source.tokens.slice(node.first);
  if (operator === "&") {
    // The address of a global variable is known at comptime, though its value is not.
    const content = (): Content => {
      if (isRuntime(operand)) return inner && isGlobal(inner) ? undefined : RUNTIME;
      const { field, hasDefaults } = compositeOf(operand) ?? {};
      return field ? { field, hasDefaults } : phaseOf([operand]);
    };
    return { type: pointerTo(operand.type, operand.isConst), content };
  }
  const content = (): Content => {
    const known = knownOf(operand);
    if (operator === "!" && typeof known === "boolean") return !known;
    return operator === "-" && typeof known === "bigint" ? -known : phaseOf([operand]);
  };
  return { type: operand.type, content };
}

/** `a orelse b` and `a catch b`. */
function fallBack(
  left: Value,
  kind: "optional" | "errorUnion",
  other: Node | undefined,
  frame: Frame,
): Value {
  const payload = holding(unwrap(left.type, kind), () => contentOf(left));
  const right = evaluate(other, frame);
  if (isNamed(right.type, "noreturn")) return { ...payload, isConst: left.isConst };
  const known = knownOf(left);
  if (known !== undefined) return known === null ? right : payload;
  const peer = peerValue([payload, right], frame, () => isRuntime(left));
  const isInDoubt = peer.type.kind === "either" && peer.type.options.some((type) => type.kind === "unknown");
  return isInDoubt ? { ...peer, type: roughly(payload.type) } : peer;
}

function logicContent(decides: boolean, operand: (index: number) => Value): Content {
  const left = contentOf(operand(0));
  if (left === decides) return decides;
  const right = contentOf(operand(1));
  if (right === decides || left === !decides) return right;
  if (left === RUNTIME) return right === RUNTIME || right === !decides ? RUNTIME : undefined;
  return right === RUNTIME ? undefined : phaseOf([operand(0), operand(1)]);
}

function folded(operator: string, left: Value, right: Value): Content {
  const phase = phaseOf([left, right]);
  if (phase !== COMPTIME) return phase;
  if (operator === "==" || operator === "!=") {
    const isEqual = areEqual(knownOf(left), knownOf(right));
    return isEqual === undefined ? COMPTIME : isEqual === (operator === "==");
  }
  const [a, b] = [integerOf(left), integerOf(right)];
  return (a === undefined || b === undefined ? undefined : fold(operator, a, b)) ?? COMPTIME;
}

/** Comptime also decides a comparison that holds for every value of a type, as `n >= 0` does. */
function compared(operator: string, left: Value, right: Value, frame: Frame): Content {
  const content = folded(operator, left, right);
  if (content !== RUNTIME) return content;
  const [variable, other] = isRuntime(left) ? [left, right] : [right, left];
  const shape = integerShape(variable.type, LP64);
  const [limit] = shape ? aside(frame, () => integerOf(other)) : [];
  if (!shape || limit === undefined)
    return shape && isNamed(other.type, "comptime_float") ? undefined : RUNTIME;
  const [low, high] = boundsOf(shape);
  if (operator === "==" || operator === "!=") return limit < low || limit > high ? COMPTIME : RUNTIME;
  const at = (end: bigint) => (variable === left ? fold(operator, end, limit) : fold(operator, limit, end));
  return at(low) === at(high) ? COMPTIME : RUNTIME;
}

/** Vectors compare element by element, and only with vectors. */
function comparisonType(left: Type, right: Type): Type {
  const vector = [left, right].find((type) => type.kind === "array");
  if (vector?.kind === "array") return { ...vector, isVector: true, child: primitive("bool") };
  const isScalar = (type: Type): boolean =>
    type.kind === "either" ? type.options.every(isScalar) : type.kind !== "unknown" && type.kind !== "array";
  return isScalar(left) || isScalar(right) ? primitive("bool") : UNKNOWN_TYPE;
}

function arithmeticType(operator: string, left: Type, right: Type, frame: Frame): Type {
  if (left.kind === "pointer") {
    if (right.kind === "pointer") return primitive("usize");
    if (right.kind !== "primitive") return UNKNOWN_TYPE;
    return left.alignment === undefined ? left : { ...left, isConst: undefined };
  }
  if (/^(<<|>>)/.test(operator) || isSameType(left, right)) return left;
  if (isNumber(left) && isNumber(right)) return widerNumber(left, right, frame) ?? UNKNOWN_TYPE;
  // Whatever number a type parameter is, a literal takes its type.
  const isLiteral = (type: Type): boolean => isNamed(type, "comptime_int") || isNamed(type, "comptime_float");
  return isLiteral(right) ? left : isLiteral(left) ? right : UNKNOWN_TYPE;
}

function isGlobal(place: Node): boolean {
  let start = place;
  for (let object = start.child("object"); object; object = start.child("object")) start = object;
  return start.type === "identifier" && lookUp(start.name, start)?.member !== undefined;
}
