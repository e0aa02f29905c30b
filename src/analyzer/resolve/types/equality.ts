import { type Known, knownOf, termValue } from "../content";
import { evaluate } from "../evaluate";
import { type Frame, isNamed, type Name, type Term, type Type, UNKNOWN_TYPE, type Value } from "../model";
import { step } from "../run";
import { lookUp } from "../scope";

/** False when in doubt. */
export function isSameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case "primitive":
      return isNamed(b, a.name);
    case "container":
      return b.kind === a.kind && a.node === b.node && isSameFrame(a.frame, b.frame);
    case "optional":
      return b.kind === a.kind && isSameType(a.child, b.child);
    case "pointer":
      return (
        b.kind === a.kind &&
        a.isConst !== undefined &&
        a.isConst === b.isConst &&
        a.size === b.size &&
        !a.isVolatile === !b.isVolatile &&
        isSameType(a.child, b.child) &&
        isSameTerm(a.sentinel, b.sentinel) &&
        isSameTerm(a.alignment, b.alignment)
      );
    case "array":
      return (
        b.kind === a.kind &&
        a.length !== undefined &&
        !a.isVector === !b.isVector &&
        isSameType(a.child, b.child) &&
        isSameTerm(a.length, b.length) &&
        isSameTerm(a.sentinel, b.sentinel)
      );
    case "errorUnion":
      return (
        b.kind === a.kind &&
        (a.errors && b.errors ? isSameType(a.errors, b.errors) : isSameName(a.inferredBy, b.inferredBy)) &&
        isSameType(a.child, b.child)
      );
    case "function":
    case "literal":
      return false;
    default:
      return b.kind === a.kind && isSameName(a.names?.[0], b.names?.[0]);
  }
}

/** What `a == b` gives at comptime. Nothing when in doubt. */
export function areEqual(a: Known | undefined, b: Known | undefined): boolean | undefined {
  if (a === undefined || b === undefined) return undefined;
  if (a === null || b === null) return a === b;
  if (typeof a !== "object" || typeof b !== "object") return typeof a === typeof b ? a === b : undefined;
  if (a.tag !== undefined && b.tag !== undefined) return a.tag === b.tag;
  if (!a.type || !b.type) return undefined;
  if (differ(a.type, b.type)) return false;
  return isFirm(a.type) && isSameType(a.type, b.type) ? true : undefined;
}

function differ(a: Type, b: Type): boolean {
  const isSure = (type: Type): boolean => /^(primitive|container|optional|pointer|array)$/.test(type.kind);
  // A pointer in doubt may be a slice or point to an array, but it is a pointer.
  if (!isSure(a) || !isSure(b)) return false;
  if (a.kind === "primitive") return !isNamed(b, a.name);
  return a.kind !== b.kind || (a.kind === "container" && b.kind === a.kind && a.node !== b.node);
}

/** Whether a type has no unknown part, since two unknown types may differ. */
function isFirm(type: Type): boolean {
  return "child" in type ? isFirm(type.child) : type !== UNKNOWN_TYPE;
}

function isSameValue(a: Value, b: Value): boolean {
  return areEqual(knownOf(a), knownOf(b)) === true;
}

function isSameFrame(a: Frame | undefined, b: Frame | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.callee !== b.callee) return false;
  const hasSameArguments = (): boolean =>
    [...a.arguments].every(([parameter, argument]) => {
      const other = b.arguments.get(parameter);
      return other && isSameValue(argument(), other());
    });
  return step(a, false, () => isSameFrame(a.outer, b.outer) && hasSameArguments());
}

function isSameName(a: Name | undefined, b: Name | undefined): boolean {
  if (!a || !b || a.node !== b.node || !isSameFrame(a.frame, b.frame)) return false;
  return (a.call?.arguments ?? []).every(({ node, frame }, index) => {
    const other = b.call?.arguments[index];
    return other && isSameValue(evaluate(node, frame), evaluate(other.node, other.frame));
  });
}

export function isSameTerm(a: Term | undefined, b: Term | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  if (typeof a === "object" && typeof b === "object" && a.frame === b.frame) {
    const meaning = ({ node }: typeof a) => (node.type === "identifier" && lookUp(node.name, node)) || node;
    if (meaning(a) === meaning(b) || (a.node.text === "null" && b.node.text === "null")) return true;
  }
  const value = termValue(a);
  return value !== undefined && value === termValue(b);
}
