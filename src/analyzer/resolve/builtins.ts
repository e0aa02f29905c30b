import { unquote } from "../syntax/literals";
import type { Node } from "../syntax/node";
import { findMember, memberValue } from "./access";
import { expectedType } from "./context";
import { declarationValue } from "./declarations";
import { evaluate, evaluateType } from "./evaluate";
import {
  type Frame,
  isNamed,
  mapType,
  ofPrimitive,
  primitive,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "./model";
import { resolveBuiltin } from "./resolve";

function byName<T>(groups: [T, string][]): Map<string, T> {
  return new Map(
    groups.flatMap(([value, names]) => names.split(" ").map((name) => [`@${name}`, value] as const)),
  );
}

const PRIMITIVE_RESULTS = byName([
  ["comptime_int", "sizeOf bitSizeOf alignOf offsetOf bitOffsetOf"],
  ["usize", "intFromPtr returnAddress frameAddress"],
  ["bool", "hasDecl hasField inComptime"],
  ["noreturn", "compileError panic trap"],
]);

const RESULTS = byName([
  [
    "expected",
    "ptrCast alignCast addrSpaceCast bitCast intCast floatCast truncate errorCast enumFromInt floatFromInt",
  ],
  ["expected", "intFromFloat ptrFromInt fieldParentPtr splat"],
  ["first type", "as atomicLoad atomicRmw unionInit extern"],
  ["first operand", "byteSwap bitReverse shlExact shrExact"],
  ["some type", "Type Int Struct Enum Union Pointer Fn Tuple cImport"],
  ["name", "tagName errorName"],
] as const as [string, string][]);

/** Each argument's type: `T` for the type that is the first argument, or a name in `std.builtin`. */
const PARAMETERS = byName([
  [["", "T"], "as"],
  [["", "", "AtomicOrder"], "atomicLoad"],
  [["", "", "T", "AtomicOrder"], "atomicStore"],
  [["", "", "AtomicRmwOp", "T", "AtomicOrder"], "atomicRmw"],
  [["", "", "T", "T", "AtomicOrder", "AtomicOrder"], "cmpxchgStrong cmpxchgWeak"],
  [["BranchHint"], "branchHint"],
  [["CallModifier"], "call"],
  [["ReduceOp"], "reduce"],
  [["FloatMode"], "setFloatMode"],
  [["Signedness"], "Int"],
  [["Type"], "Type"],
  [["", "ExportOptions"], "export"],
  [["", "ExternOptions"], "extern"],
  [["", "PrefetchOptions"], "prefetch"],
]);

export function builtinValue(call: Node, frame: Frame): Value {
  const name = call.source.tokens.slice(call.first);
  const [first, second] = call.childOfType("arguments")?.children ?? [];
  const result = PRIMITIVE_RESULTS.get(name);
  if (result) return ofPrimitive(result);
  const fieldName = second?.type === "string" ? unquote(second.text) : undefined;

  switch (RESULTS.get(name) ?? name) {
    case "@import":
    case "@This": {
      const found = resolveBuiltin(call, frame);
      return found ? declarationValue(found) : UNKNOWN;
    }
    case "expected":
      return { type: expectedType(call, frame) };
    case "first type":
      return { type: evaluateType(first, frame) };
    case "first operand":
      return { type: evaluate(first, frame).type };
    case "some type":
      return typeValue(UNKNOWN_TYPE);
    case "name": {
      // A name that is known at comptime is a pointer to an array.
      const prefix = evaluate(first, frame).isRuntime ? "[:0]const " : undefined;
      return { type: { kind: "pointer", size: "slice", prefix, isConst: true, child: primitive("u8") } };
    }
    case "@intFromBool":
      return isNamed(evaluate(first, frame).type, "bool") ? ofPrimitive("u1") : UNKNOWN;
    case "@TypeOf":
      return typeValue(second ? UNKNOWN_TYPE : evaluate(first, frame).type);
    case "@typeInfo":
      return { type: standardType("Type", call, frame) };
    case "@src":
      return { type: standardType("SourceLocation", call, frame) };
    case "@field":
      return fieldName === undefined ? UNKNOWN : memberValue(evaluate(first, frame), fieldName);
    case "@FieldType": {
      const field = findMember({ type: evaluateType(first, frame) }, fieldName ?? "", "field");
      return typeValue(field ? declarationValue(field).type : UNKNOWN_TYPE);
    }
    case "@Vector":
      return typeValue({ kind: "array", child: evaluateType(second, frame) });
    case "@cmpxchgStrong":
    case "@cmpxchgWeak":
      return { type: { kind: "optional", child: evaluateType(first, frame) } };
    case "@constCast":
      return { type: mapType(evaluate(first, frame).type, withoutConst) };
    default:
      return UNKNOWN;
  }
}

/** The type that a builtin wants for one of its arguments. */
export function builtinParameterType(call: Node, index: number, frame: Frame): Type {
  const wanted = PARAMETERS.get(call.source.tokens.slice(call.first))?.[index];
  if (!wanted) return UNKNOWN_TYPE;
  return wanted === "T"
    ? evaluateType(call.childOfType("arguments")?.children[0], frame)
    : standardType(wanted, call, frame);
}

/** A type from `std.builtin`. */
export function standardType(name: string, from: Node, frame: Frame): Type {
  const std = frame.run.importer.load(from.source, "std");
  return (
    (std && memberValue(memberValue(evaluate(std.root, frame), "builtin"), name).denotes) ?? UNKNOWN_TYPE
  );
}

function withoutConst(type: Type): Type {
  return type.kind === "pointer"
    ? { ...type, isConst: false, prefix: type.prefix?.replace("const ", "") }
    : UNKNOWN_TYPE;
}
