import type { Node } from "../../syntax/node";
import { findMember, memberValue } from "../access";
import { resultType } from "../calls";
import {
  COMPTIME,
  type Content,
  compositeOf,
  constant,
  contentOf,
  holding,
  isComptime,
  isRuntime,
  phaseOf,
  RUNTIME,
  stringOf,
} from "../content";
import { expectedType } from "../context";
import { declarationValue } from "../declarations";
import { evaluate, evaluateType } from "../evaluate";
import { loadTranslation } from "../files";
import {
  type Frame,
  mapType,
  type Pointer,
  pointee,
  primitive,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "../model";
import { resolveBuiltin } from "../resolve";
import { sizeOf } from "../types/numbers";
import { peerType } from "../types/peers";
import { pointerTo } from "../types/pointers";
import { stringValue } from "../types/sequences";
import { argumentsOf, builtinName, byBuiltin } from "./arguments";
import { numericValue } from "./numeric";
import { numberOfTag, tagInteger, typeInfo } from "./reflection";
import { integerType, standardType } from "./standard";

const FIXED_RESULTS = byBuiltin<[string, Content]>([
  [["comptime_int", COMPTIME], "alignOf offsetOf bitOffsetOf"],
  [["usize", RUNTIME], "returnAddress frameAddress wasmMemorySize"],
  [["u32", RUNTIME], "workGroupId workGroupSize workItemId"],
  [["bool", COMPTIME], "inComptime"],
  [["noreturn", undefined], "compileError panic trap"],
  [["void", undefined], "memcpy memmove memset atomicStore branchHint breakpoint compileLog export prefetch"],
  [["void", undefined], "setEvalBranchQuota setFloatMode setRuntimeSafety cVaEnd"],
]);

const FAMILIES = byBuiltin([
  ["cast", "ptrCast alignCast addrSpaceCast bitCast intCast floatCast truncate errorCast enumFromInt"],
  ["cast", "floatFromInt intFromFloat ptrFromInt fieldParentPtr splat fromBackingInt"],
  ["first type", "atomicLoad atomicRmw extern"],
  ["container", "Type Struct Enum Union"],
  ["some type", "Pointer Fn Tuple"],
]);

export function builtinValue(call: Node, frame: Frame): Value {
  const name = builtinName(call);
  const fixed = FIXED_RESULTS.get(name);
  if (fixed) return constant(...fixed);
  const nodes = argumentsOf(call);
  const argument = (index: number): Value => evaluate(nodes[index], frame);
  const type = (index: number): Type => evaluateType(nodes[index], frame);
  const from = (result: Type): Value => ({
    type: result,
    content: () => phaseOf(nodes.map((node) => evaluate(node, frame))),
  });

  switch (FAMILIES.get(name) ?? name) {
    case "@import":
    case "@This": {
      const found = resolveBuiltin(call, frame);
      return found ? declarationValue(found) : UNKNOWN;
    }
    case "@cImport": {
      const file = loadTranslation(call, frame);
      return file ? evaluate(file.root, frame) : typeValue(UNKNOWN_TYPE);
    }
    case "cast": {
      const result = castResult(expectedType(call, frame), name);
      return name === "@intCast" ? { type: result, content: () => contentOf(argument(0)) } : from(result);
    }
    case "@sizeOf":
    case "@bitSizeOf":
      return {
        type: primitive("comptime_int"),
        content: () => sizeOf(type(0), name === "@sizeOf" ? 8 : 1, frame) ?? COMPTIME,
      };
    case "@as":
      return { ...holding(type(0), () => contentOf(argument(1))), isConst: true };
    case "first type":
      return { type: type(0), content: () => RUNTIME };
    case "@unionInit":
    case "@mulAdd":
      return from(type(0));
    case "@cVaArg":
      return { type: type(1), content: () => RUNTIME };
    case "@cmpxchgStrong":
    case "@cmpxchgWeak":
      return { type: { kind: "optional", child: type(0) }, content: () => RUNTIME };
    case "container":
      return typeValue({ kind: "unknown", madeBy: call });
    case "some type":
      return typeValue(UNKNOWN_TYPE);
    case "@Int":
      return typeValue(integerType(argument(0), argument(1)));
    case "@Vector":
      return typeValue({
        kind: "array",
        isVector: true,
        length: nodes[0] && { node: nodes[0], frame },
        child: type(1),
      });
    case "@TypeOf":
      return typeValue(
        peerType(
          nodes.map((node) => evaluate(node, frame).type),
          frame,
        ) ?? UNKNOWN_TYPE,
      );
    case "@FieldType":
      return typeValue(memberValue({ type: type(0) }, stringOf(argument(1)) ?? "").type);
    case "@field":
      return memberValue(argument(0), stringOf(argument(1)) ?? "");
    case "@hasDecl":
    case "@hasField":
      return { type: primitive("bool"), content: () => hasMember(call, type(0), stringOf(argument(1))) };
    case "@typeInfo":
      return { type: standardType("Type", call, frame), content: () => typeInfo(type(0)) };
    case "@errorReturnTrace": {
      const child = pointerTo(standardType("StackTrace", call, frame), false);
      return { type: { kind: "optional", child } };
    }
    case "@src":
      return from(standardType("SourceLocation", call, frame));
    case "@tagName":
    case "@errorName":
      return nameValue(argument(0));
    case "@typeName":
    case "@embedFile":
      return stringValue(undefined);
    case "@call":
      return { type: resultType(pointee(argument(1).type)) };
    case "@backingInt":
    case "@intFromEnum":
      return {
        type: tagInteger(argument(0).type),
        content: () => numberOfTag(argument(0)) ?? phaseOf([argument(0)]),
      };
    case "@intFromPtr":
      return {
        type: argument(0).type.kind === "array" ? UNKNOWN_TYPE : primitive("usize"),
        content: () => RUNTIME,
      };
    case "@intFromError":
      return from(primitive("u16"));
    case "@errorFromInt":
      return from(primitive("anyerror"));
    case "@constCast":
      return from(
        requalified(argument(0).type, (one) => ({
          ...one,
          isConst: one.isConst === undefined ? undefined : false,
        })),
      );
    case "@volatileCast":
      return from(requalified(argument(0).type, (one) => ({ ...one, isVolatile: false })));
    default:
      return numericValue(call, frame);
  }
}

/** Where a `?u8` is wanted, `@intCast` gives a `u8`. Only pointer casts can give the optional itself. */
function castResult(wanted: Type, name: string): Type {
  const keepsOptional = /^@(ptr|align|addrSpace)/.test(name);
  const isWrapped =
    (wanted.kind === "errorUnion" && name !== "@errorCast") || (wanted.kind === "optional" && !keepsOptional);
  return isWrapped && "child" in wanted ? castResult(wanted.child, name) : wanted;
}

/** A name that is known at comptime is a pointer to an array. */
function nameValue(operand: Value): Value {
  if (isComptime(operand)) return stringValue(compositeOf(operand)?.tag);
  const isConst = isRuntime(operand) ? true : undefined;
  const type: Type = { kind: "pointer", size: "slice", isConst, sentinel: 0n, child: primitive("u8") };
  return { type, content: () => phaseOf([operand]) };
}

/** Whether a private declaration counts differs by file and by Zig version, so that stays open. */
function hasMember(call: Node, type: Type, name: string | undefined): Content {
  if (type.kind !== "container" || name === undefined) return COMPTIME;
  const isField = builtinName(call) === "@hasField";
  const found = findMember({ type }, name, isField ? "field" : "declaration");
  if (found) return isField || found.node.member?.isPub ? true : COMPTIME;
  const members = type.node.source.members(type.node);
  return members.some(
    ({ kind, name }) => kind === "usingnamespace" || (kind === "field" && name === undefined),
  )
    ? COMPTIME
    : false;
}

function requalified(type: Type, change: (pointer: Pointer) => Type): Type {
  return mapType(type, (one) => {
    if (one.kind === "optional") return { ...one, child: requalified(one.child, change) };
    return one.kind === "pointer" ? change(one) : UNKNOWN_TYPE;
  });
}
