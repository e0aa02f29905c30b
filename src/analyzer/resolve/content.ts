import { evaluate } from "./evaluate";
import { isNamed, primitive, type Term, type Type, typeValue, UNKNOWN_TYPE, type Value } from "./model";
import { mayLackErrors } from "./types/errors";

/** Certainly not known at comptime. */
export const RUNTIME = Symbol("runtime");
/** Known to the compiler, though not to the resolver. */
export const COMPTIME = Symbol("comptime");

/** An enum's tag, a type, a struct, or a union with both a tag and a field. */
export interface Composite {
  tag?: string;
  type?: Type;
  field?: (name: string) => Value | undefined;
  /** Whether the fields that it lacks have their default values. */
  hasDefaults?: boolean;
}

/** A comptime value, where that is simple. A string holds a byte per character. */
export type Known = null | boolean | bigint | string | Composite;

/** What a value holds. `undefined` when not even that is certain: whether comptime knows it. */
export type Content = Known | typeof RUNTIME | typeof COMPTIME | undefined;

export function contentOf(value: Value): Content {
  if (value.denotes) return { type: value.denotes };
  const content = value.content?.();
  const isNumber = isNamed(value.type, "comptime_int") || isNamed(value.type, "comptime_float");
  if (isNumber && (content === undefined || content === RUNTIME)) return COMPTIME;
  return content === RUNTIME && (mayHaveOneValue(value.type) || mayLackErrors(value.type))
    ? undefined
    : content;
}

/** Comptime knows a value whose type has no other, such as an enum with one tag. */
function mayHaveOneValue(type: Type): boolean {
  if (type.kind === "primitive") return /^[iu]0$/.test(type.name);
  if (
    type.kind !== "container" ||
    type.node.type === "source_file" ||
    type.node.type === "struct_declaration"
  )
    return false;
  return type.node.source.members(type.node).filter(({ kind }) => kind === "field").length === 1;
}

export function knownOf(value: Value): Known | undefined {
  const content = contentOf(value);
  return typeof content === "symbol" ? undefined : content;
}

export function compositeOf(value: Value): Composite | undefined {
  const known = knownOf(value);
  return typeof known === "object" && known ? known : undefined;
}

export function integerOf(value: Value): bigint | undefined {
  const known = knownOf(value);
  return typeof known === "bigint" ? known : undefined;
}

export function stringOf(value: Value): string | undefined {
  const known = knownOf(value);
  return typeof known === "string" ? known : undefined;
}

export function termValue(term: Term | undefined): bigint | undefined {
  return typeof term === "object" ? integerOf(evaluate(term.node, term.frame)) : term;
}

export const isRuntime = (value: Value): boolean => contentOf(value) === RUNTIME;
export const isComptime = (value: Value): boolean => phaseOf([value]) === COMPTIME;

/** Whether a result of some operands is known at run time only, or at comptime. Nothing if that is not certain. */
export function phaseOf(operands: Value[]): Content {
  if (operands.some(isRuntime)) return RUNTIME;
  return operands.every((operand) => contentOf(operand) !== undefined) ? COMPTIME : undefined;
}

/** Where Zig demands a comptime value, one that the resolver does not know is still known to the compiler. */
export const atComptime = (content: Content): Content =>
  content === RUNTIME || content === undefined ? COMPTIME : content;

export const constant = (type: string, content: Content): Value => ({
  type: primitive(type),
  content: () => content,
});

/** A value of a written type. The type decides what a literal means: `1` may be a float, and `.a` a declaration. */
export function holding(type: Type, content: () => Content): Value {
  if (isNamed(type, "type")) return typeValue(compositeOf({ type, content })?.type ?? UNKNOWN_TYPE);
  const payload = type.kind === "optional" ? type.child : type;
  const coerced = (): Content => {
    const held = content();
    if (typeof held === "bigint")
      return payload.kind === "primitive" && !/^f\d|float|double/.test(payload.name) ? held : COMPTIME;
    const isTag = typeof held === "object" && held?.tag !== undefined;
    return isTag && (payload.kind === "unknown" || payload.kind === "either") ? COMPTIME : held;
  };
  return { type, content: coerced };
}
