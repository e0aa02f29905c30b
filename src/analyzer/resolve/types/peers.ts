import { COMPTIME, isComptime, RUNTIME, termValue } from "../content";
import {
  eitherOf,
  type Frame,
  isNamed,
  optionsOf,
  type Pointer,
  roughly,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "../model";
import { isSameTerm, isSameType } from "./equality";
import { errorsOf, mergedErrors } from "./errors";
import { isNumber, widerNumber } from "./numbers";

/**
 * The value of an expression that is one of several, as `if` and `switch` are. A choice made at
 * run time has a type that suits them all; one made at comptime has the type of one.
 */
export function peerValue(branches: Value[], frame: Frame, isAtRuntime = (): boolean => false): Value {
  const values = branches.filter(({ type }) => !isNamed(type, "noreturn"));
  const [first] = values;
  if (!first || values.length === 1) return first ?? branches[0] ?? UNKNOWN;
  if (values.some(({ denotes }) => denotes))
    return typeValue(eitherOf(values.map(({ denotes }) => denotes ?? UNKNOWN_TYPE)));

  const content = () => {
    if (isAtRuntime() || values.every((value) => value.content?.() === RUNTIME)) return RUNTIME;
    return values.every(isComptime) && isNamed(first.type, "comptime_int") ? COMPTIME : undefined;
  };
  const types = values.map(({ type }) => type);
  if (types.every((type) => isSameType(type, first.type))) return { type: first.type, content };
  const joined = peerType(types, frame);
  if (joined) return { type: isAtRuntime() ? joined : roughly(joined), content };
  return { type: roughPeer(types), content };
}

/** The type that all of some others coerce to, in the everyday cases. */
export function peerType(types: Type[], frame: Frame): Type | undefined {
  const firm = types.filter((type) => !isNamed(type, "undefined"));
  if (firm.some(isFallible)) return fallibleType(firm, frame);
  if (firm.some((type) => type.kind === "optional" || isNamed(type, "null"))) {
    const child = peerType(firm.filter((type) => !isNamed(type, "null")).map(withoutOptional), frame);
    return child && child.kind !== "errorUnion" ? { kind: "optional", child } : undefined;
  }
  // A literal gives way to a typed peer wherever that stands.
  let [joined, ...rest]: (Type | undefined)[] = firm.toSorted(
    (a, b) => Number(yields(a)) - Number(yields(b)),
  );
  for (const type of rest) joined = joined && type && join(joined, type, frame);
  return joined;
}

function fallibleType(types: Type[], frame: Frame): Type | undefined {
  const [first] = types;
  if (first && types.every((type) => isSameType(type, first))) return first;
  const sets = types.filter(isFallible).map((type) => (type.kind === "errorUnion" ? errorsOf(type) : type));
  const errors = sets.length === 1 ? sets[0] : mergedErrors(sets, frame);
  const payloads = types.flatMap((type) =>
    type.kind === "errorUnion" ? type.child : isFallible(type) ? [] : type,
  );
  if (payloads.length === 0) return errors;
  const child = payloads.some(isFallible) ? undefined : peerType(payloads, frame);
  return child && { kind: "errorUnion", errors, child };
}

function isFallible(type: Type): boolean {
  return type.kind === "errorSet" || type.kind === "errorUnion" || isNamed(type, "anyerror");
}

function join(a: Type, b: Type, frame: Frame): Type | undefined {
  if (isSameType(a, b)) return a;
  if (isNumber(a) && isNumber(b)) return widerNumber(a, b, frame);
  if (isNamed(b, "enum literal")) return a.kind === "container" || a.kind === "derived" ? a : undefined;
  return a.kind === "pointer" && b.kind === "pointer" ? joinPointers(a, b) : undefined;
}

function joinPointers(a: Pointer, b: Pointer): Type | undefined {
  const isPlain = (one: Pointer): boolean => one.isConst !== undefined && !one.alignment && !one.isVolatile;
  if (!isPlain(a) || !isPlain(b)) return undefined;
  const isConst = a.isConst || b.isConst;
  if (isSameType({ ...a, isConst }, { ...b, isConst })) return { ...a, isConst };
  const host = takesIn(a, b) ? a : takesIn(b, a) ? b : undefined;
  if (host) return host;
  const [left, right] = [asSlice(a), asSlice(b)];
  if (left?.size !== "slice" || right?.size !== "slice" || !isSameType(left.child, right.child))
    return undefined;
  // Arrays of one length stay arrays, and an empty one takes on its peer's constness.
  const lengths = [a, b].map(({ size, child }) =>
    size === "one" && child.kind === "array" ? termValue(child.length) : -1n,
  );
  if (
    lengths.some((length) => typeof length !== "bigint") ||
    (lengths[0] === lengths[1] && lengths[0] !== -1n)
  )
    return undefined;
  const isSame = isSameType({ ...left, isConst }, { ...right, isConst });
  return { ...left, isConst, sentinel: isSame ? left.sentinel : undefined };
}

/** `&.{}` gives way to a constant slice, and a string to a C string. */
function takesIn(host: Pointer, { size, child }: Pointer): boolean {
  if (!host.isConst || size !== "one") return false;
  if (child.kind === "literal")
    return child.items.length === 0 && host.size === "slice" && host.sentinel === undefined;
  return (
    child.kind === "array" &&
    host.size === "many" &&
    isSameType(host.child, child.child) &&
    isSameTerm(host.sentinel, child.sentinel)
  );
}

function asSlice(pointer: Pointer): Pointer | undefined {
  const { size, child } = pointer;
  if (size !== "one") return pointer;
  return child.kind === "array" && !child.isVector
    ? { ...pointer, size: "slice", sentinel: child.sentinel, child: child.child }
    : undefined;
}

/** For branches whose peer type is not known: a type that is never shown, but has their members. */
function roughPeer(types: Type[]): Type {
  const isLiteral = (type: Type): boolean =>
    type.kind === "literal" || (type.kind === "pointer" && type.child.kind === "literal");
  const firm = types.flatMap(optionsOf).filter((type) => !yields(type) && !isLiteral(type));
  if (firm.some(({ kind }) => kind === "errorSet" || kind === "errorUnion")) {
    const payloads = firm.flatMap((type) =>
      type.kind === "errorSet" ? [] : type.kind === "errorUnion" ? type.child : type,
    );
    return roughly({ kind: "errorUnion", child: roughPeer(payloads) });
  }
  const isOptional = types
    .flatMap(optionsOf)
    .some((type) => type.kind === "optional" || isNamed(type, "null"));
  const child = roughly(eitherOf(isOptional ? firm.map(withoutOptional) : firm));
  return isOptional ? roughly({ kind: "optional", child }) : child;
}

function yields(type: Type): boolean {
  return type.kind === "primitive" && /^(undefined|null|enum literal|comptime_(int|float))$/.test(type.name);
}

function withoutOptional(type: Type): Type {
  return type.kind === "optional" ? type.child : type;
}
