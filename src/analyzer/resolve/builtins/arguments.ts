import { unquote } from "../../syntax/literals";
import type { Node } from "../../syntax/node";
import { findMember, memberValue } from "../access";
import { stringOf } from "../content";
import { expectedType } from "../context";
import { evaluate, evaluateType } from "../evaluate";
import { type Declaration, type Frame, type Type, UNKNOWN_TYPE } from "../model";
import { withoutWrappers } from "../resolve";
import { elementOf } from "../types/pointers";
import { standardType } from "./standard";

/** A table by builtin function, from groups of names without their `@`. */
export function byBuiltin<T>(groups: [T, string][]): Map<string, T> {
  return new Map(
    groups.flatMap(([value, names]) => names.split(" ").map((name) => [`@${name}`, value] as const)),
  );
}

/** Each argument's type: `T` for the type that is the first argument, or a name in `std.builtin`. */
const PARAMETERS = byBuiltin([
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
  [["Type.ContainerLayout"], "Struct Union"],
  [["Type.Pointer.Size", "Type.Pointer.Attributes"], "Pointer"],
  [["", "Type.Enum.Mode"], "Enum"],
  [["", "", "", "Type.Fn.Attributes"], "Fn"],
  [["", "ExportOptions"], "export"],
  [["", "ExternOptions"], "extern"],
  [["", "PrefetchOptions"], "prefetch"],
]);

export const argumentsOf = (call: Node): Node[] => call.childOfType("arguments")?.children ?? [];
export const builtinName = (call: Node): string => call.source.tokens.slice(call.first);

/** The type that a builtin wants for one of its arguments. */
export function builtinParameterType(call: Node, index: number, frame: Frame): Type {
  const name = builtinName(call);
  const [first, second] = argumentsOf(call);
  if (/^@(align|const|volatile|addrSpace)Cast$/.test(name)) return expectedType(call, frame);
  if (name === "@splat") return elementOf(withoutWrappers(expectedType(call, frame)));
  if (name === "@memset" && index === 1) return elementOf(evaluate(first, frame).type);
  if (name === "@unionInit" && index === 2)
    return memberValue({ type: evaluateType(first, frame) }, stringOf(evaluate(second, frame)) ?? "").type;
  const wanted = PARAMETERS.get(name)?.[index];
  if (!wanted) return UNKNOWN_TYPE;
  return wanted === "T" ? evaluateType(first, frame) : standardType(wanted, call, frame);
}

/** The member that a string names in `@field` and its kin. */
export function namedByString(string: Node, call: Node, frame: Frame): Declaration | undefined {
  const [builtin, name] = [builtinName(call), unquote(string.text)];
  const [first, second] = argumentsOf(call);
  if (builtin === "@fieldParentPtr" && string === first)
    return findMember({ type: withoutWrappers(expectedType(call, frame)) }, name, "field");
  if (string !== second) return undefined;
  if (builtin === "@field") return findMember(evaluate(first, frame), name);
  if (builtin === "@hasDecl") return findMember(evaluate(first, frame), name, "declaration");
  return /^@(hasField|FieldType|offsetOf|bitOffsetOf|unionInit)$/.test(builtin)
    ? findMember({ type: evaluateType(first, frame) }, name, "field")
    : undefined;
}
