import { primitive } from "../../resolve/model";
import { charType, dataModelOf, longDoubleType } from "../../resolve/types/data-model";
import { integerShape } from "../../resolve/types/numbers";

export interface Primitive {
  about: string;
  /** Its range or size. */
  extent?: string;
  /** Whether the extent holds for one target only. */
  isByTarget?: boolean;
}

/** `target` is such as "x86_64-linux-gnu". Nothing for a name that is no primitive type. */
export function describePrimitive(name: string, target = ""): Primitive | undefined {
  const [, sign, width] = /^([iu])(0|[1-9]\d{0,4})$/.exec(name) ?? [];
  if (width) return Number(width) > MAX_BITS ? undefined : integer(sign === "i", Number(width));
  const about = BY_TARGET.get(name);
  if (!about) return FIXED.get(name);
  const same = standIn(name, target);
  if (!same) return { about };
  return { about, extent: `${same.slice(1)} bits, ${describePrimitive(same)?.extent}`, isByTarget: true };
}

const MAX_BITS = 65535;
/** Past this, a bound is easier to read as a power. */
const MAX_SPELLED_BITS = 64;

function integer(isSigned: boolean, bits: number): Primitive {
  const about = `${isSigned ? "A signed" : "An unsigned"} integer of ${bits} bit${bits === 1 ? "" : "s"}.`;
  if (bits === 0) return { about, extent: "only 0" };
  const power = bits - Number(isSigned);
  const limit = 1n << BigInt(power);
  const [least, most] = bits > MAX_SPELLED_BITS ? [`2^${power}`, `2^${power} - 1`] : [limit, limit - 1n];
  return { about, extent: `${isSigned ? `-${least}` : 0} to ${most}` };
}

const float = (bits: number, digits: number, most: string): Primitive => ({
  about: `An IEEE 754 float of ${bits} bits.`,
  extent: `${digits} significant digits, up to about ${most}`,
});

const FIXED = new Map<string, Primitive>(
  Object.entries({
    f16: float(16, 3, "6.5e4"),
    f32: float(32, 6, "3.4e38"),
    f64: float(64, 15, "1.8e308"),
    f80: float(80, 18, "1.2e4932"),
    f128: float(128, 33, "1.2e4932"),
    bool: { about: "`true` or `false`.", extent: "1 byte, or 1 bit when packed" },
    void: { about: "The type with one value, `{}`, which says nothing.", extent: "0 bytes" },
    noreturn: { about: "The type of code that never finishes, such as `return` or an endless loop." },
    type: { about: "The type of types.", extent: "comptime only" },
    anyerror: { about: "The set of all errors in the program.", extent: "2 bytes by default" },
    anyopaque: { about: "What a pointer points to when its type is erased.", extent: "no known size" },
    comptime_int: { about: "The type of integer literals.", extent: "any size, comptime only" },
    comptime_float: { about: "The type of float literals.", extent: "as precise as f128, comptime only" },
  }),
);

const BY_TARGET = new Map(
  Object.entries({
    usize: "An unsigned integer as wide as a pointer.",
    isize: "A signed integer as wide as a pointer.",
    c_char: "C's `char`.",
    c_short: "C's `short`.",
    c_ushort: "C's `unsigned short`.",
    c_int: "C's `int`.",
    c_uint: "C's `unsigned int`.",
    c_long: "C's `long`.",
    c_ulong: "C's `unsigned long`.",
    c_longlong: "C's `long long`.",
    c_ulonglong: "C's `unsigned long long`.",
    c_longdouble: "C's `long double`.",
  }),
);

/** The type of fixed width that has the same values on a target. */
function standIn(name: string, target: string): string | undefined {
  if (name === "c_char") return charType(target);
  if (name === "c_longdouble") return longDoubleType(target);
  const model = dataModelOf(target);
  const shape = model && integerShape(primitive(name), model);
  return shape && `${shape.isSigned ? "i" : "u"}${shape.bits}`;
}
