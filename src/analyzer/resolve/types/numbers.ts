import { byDataModel } from "../builtins/target";
import { contentOf, integerOf, RUNTIME } from "../content";
import { type Frame, isNamed, primitive, type Type, UNKNOWN_TYPE, type Value } from "../model";
import { type DataModel, LP64 } from "./data-model";

export interface Integer {
  isSigned: boolean;
  bits: number;
}

/** Integers past this many bits are left to the compiler. */
const MAX_BITS = 4096n;

export function isNumber(type: Type): boolean {
  return type.kind === "primitive" && /^([iuf]\d+|[iu]size|c_\w+|comptime_\w+)$/.test(type.name);
}

export function isFloat(type: Type): boolean {
  return type.kind === "primitive" && /^(f\d+|c_longdouble|comptime_float)$/.test(type.name);
}

/** Nothing for `c_char`, whose sign is not part of a data model. */
export function integerShape(type: Type, { pointer, int, long }: DataModel): Integer | undefined {
  const [, sign, width = ""] = (type.kind === "primitive" && /^(i|u|c_u?)(\w+)$/.exec(type.name)) || [];
  const bits = { size: pointer, short: 16, int, long, longlong: 64 }[width] ?? Number.parseInt(width, 10);
  return Number.isNaN(bits) ? undefined : { isSigned: !sign?.endsWith("u"), bits };
}

/** The shape of a type such as `u8`, which is the same on every target. */
export function fixedShape(type: Type): Integer | undefined {
  return type.kind === "primitive" && /^[iu]\d/.test(type.name) ? integerShape(type, LP64) : undefined;
}

export function fits(value: bigint, type: Type, model: DataModel): boolean {
  const shape = integerShape(type, model);
  const bounds = shape && boundsOf(shape);
  return !!bounds && bounds[0] <= value && value <= bounds[1];
}

/** The size of a number type in units of some bits. Padding is left to the compiler. */
export function sizeOf(type: Type, unit: number, frame: Frame): bigint | undefined {
  const [, width] = (type.kind === "primitive" && /^[iuf](\d+|size)$/.exec(type.name)) || [];
  const bits = width === "size" ? byDataModel(frame, ({ pointer }) => pointer) : Number(width);
  return bits && (unit === 1 || [8, 16, 32, 64, 128].includes(bits)) ? BigInt(bits / unit) : undefined;
}

/** The type of `a + b`: a literal gives way, then the narrower, then the second. */
export function widerNumber(a: Type, b: Type, frame: Frame): Type | undefined {
  if (isNamed(b, "comptime_int")) return a;
  if (isNamed(a, "comptime_int")) return b;
  if (isFloat(a) !== isFloat(b)) {
    const float = isFloat(a) ? a : b;
    return isNamed(float, "comptime_float") ? undefined : float;
  }
  if (a.kind !== "primitive" || b.kind !== "primitive") return undefined;
  if (isFloat(a)) {
    const [left = 0, right = 0] = [a, b].map(({ name }) =>
      name === "comptime_float" ? 0 : Number(name.slice(1)),
    );
    return left >= right ? a : left < right ? b : undefined;
  }
  const name = byDataModel(frame, (model) => {
    const [left, right] = [integerShape(a, model), integerShape(b, model)];
    return left && right && (left.bits >= right.bits ? a : b).name;
  });
  return name === undefined ? undefined : primitive(name);
}

/** The type of `@min` or `@max` of integers: the smallest that holds every result. */
export function extremeType(isMax: boolean, operands: Value[], frame: Frame): Type {
  if (operands.every(({ type }) => isNamed(type, "comptime_int"))) return primitive("comptime_int");
  const name = byDataModel(frame, (model) => {
    const ranges = operands.map((operand) => rangeOf(operand, model));
    if (!ranges.every((range) => range !== undefined)) return undefined;
    const [low, high] = [0, 1].map((end) =>
      extreme(
        isMax,
        ranges.map((range) => range[end] ?? 0n),
      ),
    );
    return fitting(low ?? 0n, high ?? 0n);
  });
  return name === undefined ? UNKNOWN_TYPE : primitive(name);
}

export function extreme(isMax: boolean, values: bigint[]): bigint | undefined {
  return values.toSorted((a, b) => (a < b ? -1 : 1)).at(isMax ? -1 : 0);
}

/** The smallest integer type that holds a range. */
export function fitting(low: bigint, high: bigint): string {
  const length = (value: bigint): number => (value <= 0n ? 0 : value.toString(2).length);
  return low < 0n ? `i${1 + Math.max(length(-low - 1n), length(high))}` : `u${length(high)}`;
}

export function boundsOf({ isSigned, bits }: Integer): [bigint, bigint] {
  const size = 1n << BigInt(bits);
  return isSigned && bits > 0 ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
}

/** Integer arithmetic at comptime. Wrapping and saturating operators are left to the compiler. */
export function fold(operator: string, a: bigint, b: bigint): bigint | boolean | undefined {
  if (a >> MAX_BITS > 0n || -a >> MAX_BITS > 0n) return undefined;
  const isShift = b >= 0n && b <= MAX_BITS;
  const isPositive = a >= 0n && b > 0n;
  const results: Record<string, () => bigint | boolean | undefined> = {
    "+": () => a + b,
    "-": () => a - b,
    "*": () => a * b,
    "/": () => (isPositive ? a / b : undefined),
    "%": () => (isPositive ? a % b : undefined),
    "&": () => a & b,
    "|": () => a | b,
    "^": () => a ^ b,
    "<<": () => (isShift ? a << b : undefined),
    ">>": () => (isShift ? a >> b : undefined),
    "<": () => a < b,
    "<=": () => a <= b,
    ">": () => a > b,
    ">=": () => a >= b,
  };
  return results[operator]?.();
}

function rangeOf(operand: Value, model: DataModel): [bigint, bigint] | undefined {
  const known = integerOf(operand);
  if (known !== undefined) return [known, known];
  const shape = contentOf(operand) === RUNTIME ? integerShape(operand.type, model) : undefined;
  return shape && shape.bits <= MAX_BITS ? boundsOf(shape) : undefined;
}
