import type { Node } from "../../syntax/node";
import { integerOf, knownOf, phaseOf } from "../content";
import { expectedType } from "../context";
import { evaluate } from "../evaluate";
import { type Frame, isNamed, primitive, type Type, UNKNOWN, UNKNOWN_TYPE, type Value } from "../model";
import { arithmeticValue } from "../operators";
import { LP64 } from "../types/data-model";
import { extreme, extremeType, fitting, integerShape, isFloat, isNumber } from "../types/numbers";
import { peerType } from "../types/peers";
import { argumentsOf, builtinName, byBuiltin } from "./arguments";
import { byDataModel } from "./target";

const FAMILIES = byBuiltin([
  ["same", "byteSwap bitReverse shlExact shrExact sqrt sin cos tan exp exp2 log log2 log10"],
  ["rounding", "floor ceil trunc round"],
  ["/", "divExact divFloor divTrunc"],
  ["%", "mod rem"],
  ["count", "clz ctz popCount"],
  ["overflow", "addWithOverflow subWithOverflow mulWithOverflow shlWithOverflow"],
]);

/** The value of a builtin that computes with numbers or vectors. */
export function numericValue(call: Node, frame: Frame): Value {
  const name = builtinName(call);
  const operands = argumentsOf(call).map((node) => evaluate(node, frame));
  const [first = UNKNOWN, second = UNKNOWN] = operands;
  const content = () => phaseOf(operands);
  const family = FAMILIES.get(name) ?? name;
  switch (family) {
    case "same":
      return { type: first.type, content };
    case "rounding": {
      // From Zig 0.16 these convert to an integer that is wanted of them.
      const wanted = expectedType(call, frame);
      return { type: isNumber(wanted) && !isFloat(wanted) ? wanted : first.type, content };
    }
    case "/":
    case "%":
    case "@divCeil":
      return arithmeticValue(family, first, second, frame);
    case "@min":
    case "@max":
      return extremeValue(name === "@max", operands, frame);
    case "@abs":
      return { type: eachElement(first.type, magnitudeType), content };
    case "count":
      return { type: eachElement(first.type, (type) => countType(type, frame)), content };
    case "@intFromBool":
      return {
        type: eachElement(first.type, (type) => (isNamed(type, "bool") ? primitive("u1") : UNKNOWN_TYPE)),
        content: () => {
          const known = knownOf(first);
          return typeof known === "boolean" ? BigInt(known) : content();
        },
      };
    case "overflow": {
      const { type } = arithmeticValue(name === "@shlWithOverflow" ? "<<" : "+", first, second, frame);
      const flag = eachElement(type, (one) => (isNumber(one) ? primitive("u1") : UNKNOWN_TYPE));
      const items = [type, flag].map((part) => ({ value: () => ({ type: part, content }) }));
      return { type: { kind: "literal", items }, content };
    }
    case "@reduce":
      return { type: second.type.kind === "array" ? second.type.child : UNKNOWN_TYPE, content };
    case "@select":
    case "@shuffle": {
      const shape = operands[name === "@select" ? 1 : 3]?.type;
      if (shape?.kind !== "array" || !first.denotes) return UNKNOWN;
      return { type: { kind: "array", isVector: true, length: shape.length, child: first.denotes }, content };
    }
    default:
      return UNKNOWN;
  }
}

function extremeValue(isMax: boolean, operands: Value[], frame: Frame): Value {
  const types = operands.map(({ type }) => type);
  const content = () => {
    const values = operands.flatMap((operand) => integerOf(operand) ?? []);
    if (values.length === operands.length) return extreme(isMax, values);
    // `@min(n, 0)` can be nothing but 0, and comptime knows that.
    return !isMax && values.some((value) => value <= 0n) && types.some(isUnsigned)
      ? undefined
      : phaseOf(operands);
  };
  const hasFloat = types.some((type) => isFloat(type.kind === "array" ? type.child : type));
  return {
    type: hasFloat ? (peerType(types, frame) ?? UNKNOWN_TYPE) : extremeType(isMax, operands, frame),
    content,
  };
}

const isUnsigned = (type: Type): boolean => integerShape(type, LP64)?.isSigned === false;

function eachElement(type: Type, map: (element: Type) => Type): Type {
  return type.kind === "array" ? { ...type, child: map(type.child) } : map(type);
}

/** Zig versions differ on `isize` and C's types. */
function magnitudeType(type: Type): Type {
  if (type.kind !== "primitive" || /^(isize|c_)/.test(type.name)) return UNKNOWN_TYPE;
  return primitive(type.name.replace(/^i/, "u"));
}

function countType(type: Type, frame: Frame): Type {
  const name = byDataModel(frame, (model) => {
    const shape = integerShape(type, model);
    return shape && fitting(0n, BigInt(shape.bits));
  });
  return name === undefined ? UNKNOWN_TYPE : primitive(name);
}
