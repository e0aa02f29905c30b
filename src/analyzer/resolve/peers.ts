import {
  eitherOf,
  isNamed,
  mapType,
  optionsOf,
  type Type,
  typeValue,
  UNKNOWN,
  UNKNOWN_TYPE,
  type Value,
} from "./model";

/** Types that give way to any other branch's. */
const YIELDING = ["noreturn", "undefined", "null", "enum literal", "comptime_int", "comptime_float"];

/** The value of an expression that is one of several, as `if` and `switch` are. */
export function peerValue(branches: Value[]): Value {
  const values = branches.filter(({ type }) => !isNamed(type, "noreturn"));
  if (values.length <= 1) return values[0] ?? branches[0] ?? UNKNOWN;
  if (values.some(({ denotes }) => denotes)) {
    return typeValue(eitherOf(values.map(({ denotes }) => denotes ?? UNKNOWN_TYPE)));
  }

  const firm = values.filter(
    ({ type }) => type.kind !== "tuple" && !YIELDING.some((name) => isNamed(type, name)),
  );
  const hasText = firm.some(({ type }) => isText(type));
  const types = firm.map(({ type }) => type).filter((type) => !(hasText && isStringLiteral(type)));
  const isOptional = values.some(({ type }) => type.kind === "optional" || isNamed(type, "null"));
  const payloads = isOptional ? types.map((type) => mapType(type, withoutOptional)) : types;
  const type = eitherOf(payloads);
  if (
    optionsOf(type).some(({ kind }) => kind === "errorSet" || kind === "errorUnion") &&
    type.kind === "either"
  ) {
    return UNKNOWN;
  }
  return {
    type: isOptional ? { kind: "optional", child: type } : type,
    isRuntime: values.every((one) => one.isRuntime),
  };
}

function withoutOptional(type: Type): Type {
  return type.kind === "optional" ? type.child : type;
}

function isText(type: Type): boolean {
  return type.kind === "pointer" && type.prefix === "[]const " && isNamed(type.child, "u8");
}

function isStringLiteral(type: Type): boolean {
  return (
    type.kind === "pointer" &&
    type.size === "one" &&
    type.child.kind === "array" &&
    isNamed(type.child.child, "u8")
  );
}
