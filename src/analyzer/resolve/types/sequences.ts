import type { Node } from "../../syntax/node";
import { COMPTIME, integerOf, isComptime, isRuntime, phaseOf, stringOf, termValue } from "../content";
import { evaluate } from "../evaluate";
import {
  type Frame,
  type Pointer,
  pointee,
  primitive,
  type Sequence,
  type Term,
  type Type,
  UNKNOWN,
  type Value,
} from "../model";
import { isSameTerm, isSameType } from "./equality";
import { elementOf, isConstInside, pointerTo } from "./pointers";

/** A string literal, or what has the type of one. Its bytes may be unknown. */
export function stringValue(bytes: string | undefined): Value {
  const length = bytes === undefined ? undefined : BigInt(bytes.length);
  const type = pointerTo({ kind: "array", length, sentinel: 0n, child: primitive("u8") }, true);
  return { type, content: () => bytes ?? COMPTIME };
}

/** `object[from..to]`. It is a slice only if its length is not known at comptime; else a pointer to an array. */
export function sliceValue(node: Node, object: Value, frame: Frame): Value {
  const bounds = node.child("index")?.children ?? [];
  const [start = UNKNOWN, end] = bounds.map((bound) => evaluate(bound, frame));
  const sliced = pointee(object.type);
  const child = elementOf(object.type);
  const content = () => phaseOf([object, start, ...(end ? [end] : [])]);
  const rough: Pointer = { kind: "pointer", size: "slice", child };
  if (sliced.kind !== "array" && sliced.kind !== "pointer") return { type: rough, content };

  const written = node.child("sentinel");
  const { isConst, alignment } = qualifiersOf(object, sliced, start);
  const sentinel = written ? { node: written, frame } : end ? undefined : sliced.sentinel;
  const size = !end && sliced.kind === "pointer" ? sliced.size : "slice";
  const isOpenSlice = !end && sliced.kind === "pointer";
  if (size !== "slice" || isRuntime(start) || (end ? isRuntime(end) : isOpenSlice && isRuntime(object))) {
    const slice: Pointer = { ...rough, size, isConst, alignment, sentinel };
    if (!end || written || sliced.sentinel === undefined || isRuntime(end)) return { type: slice, content };
    const isKept = keepsSentinel(object, integerOf(end));
    return {
      type: isKept === undefined ? rough : { ...slice, sentinel: isKept ? sliced.sentinel : undefined },
      content,
    };
  }
  if (!isComptime(start) || (end && !isComptime(end))) return { type: rough, content };

  const whole = arrayIn(object)?.length;
  if (isOpenSlice && whole === undefined) return { type: rough, content };
  const last: Term | undefined = bounds[1] ? { node: bounds[1], frame } : whole;
  const [from, to] = [integerOf(start), termValue(last)];
  const length = from === 0n ? last : from === undefined || to === undefined ? undefined : to - from;
  const array: Sequence = { kind: "array", length, sentinel, child };
  if (end && !written && sliced.sentinel !== undefined) {
    const isKept = keepsSentinel(object, to);
    if (isKept === undefined) array.length = undefined;
    else if (isKept) array.sentinel = sliced.sentinel;
  }
  return { type: { ...pointerTo(array, isConst), alignment }, content };
}

/** A slice keeps the sentinel if comptime knows that it reaches the end. Nothing when in doubt. */
function keepsSentinel(object: Value, end: bigint | undefined): boolean | undefined {
  const total = termValue(arrayIn(object)?.length);
  if (total !== undefined && end !== undefined) return total === end;
  return pointee(object.type).kind !== "array" && isRuntime(object) ? false : undefined;
}

/** What a slice keeps of the pointer that it is cut from. An alignment is certain only at the start. */
function qualifiersOf(object: Value, sliced: Type, start: Value): Pick<Pointer, "isConst" | "alignment"> {
  const pointer = sliced.kind === "pointer" ? sliced : object.type;
  if (pointer.kind !== "pointer") return { isConst: isConstInside(object) };
  const { isConst, isVolatile, alignment } = pointer;
  return isVolatile || (alignment !== undefined && integerOf(start) !== 0n) ? {} : { isConst, alignment };
}

/** `a ++ b`. It is a pointer if either operand is. */
export function concatenation(left: Value, right: Value): Value {
  const [a, b] = [arrayIn(left) ?? tupleAs(left, right), arrayIn(right) ?? tupleAs(right, left)];
  if (!a || !b || !isSameType(a.child, b.child)) return UNKNOWN;
  const [first, second] = [termValue(a.length), termValue(b.length)];
  const doEndsAgree =
    a.sentinel === undefined || b.sentinel === undefined || isSameTerm(a.sentinel, b.sentinel);
  const length = first === undefined || second === undefined || !doEndsAgree ? undefined : first + second;
  const content = () => {
    const [head, tail] = [stringOf(left), stringOf(right)];
    return head === undefined || tail === undefined ? phaseOf([left, right]) : head + tail;
  };
  const array = { ...a, length, sentinel: a.sentinel ?? b.sentinel };
  return { type: behind([left, right], array), content };
}

/** `a ** n`. */
export function repetition(left: Value, right: Value): Value {
  const array = arrayIn(left);
  if (!array) return UNKNOWN;
  const [each, times] = [termValue(array.length), integerOf(right)];
  const length = each === undefined || times === undefined ? undefined : each * times;
  return { type: behind([left], { ...array, length }), content: () => phaseOf([left]) };
}

function arrayIn(value: Value): Sequence | undefined {
  const type = pointee(value.type);
  if (type.kind === "array") return type.isVector ? undefined : type;
  if (type.kind !== "pointer" || type.size !== "slice") return undefined;
  const bytes = type.isConst === undefined ? undefined : stringOf(value);
  const length = bytes === undefined ? undefined : BigInt(bytes.length);
  return { kind: "array", length, sentinel: type.sentinel, child: type.child };
}

/** A tuple takes its element type from the array that it is joined to. */
function tupleAs({ type }: Value, peer: Value): Sequence | undefined {
  const child = arrayIn(peer)?.child;
  return type.kind === "literal" && child
    ? { kind: "array", length: BigInt(type.items.length), child }
    : undefined;
}

/** The array, or a pointer to it if an operand is one. Whether a run-time result is const differs by Zig version. */
function behind(operands: Value[], array: Sequence): Type {
  if (operands.every(({ type }) => type.kind !== "pointer")) return array;
  return pointerTo(array, operands.every(isComptime) ? true : undefined);
}
