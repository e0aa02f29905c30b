/** Builtins that compute with numbers, bits and vectors. */
export const NUMBERS = `
@abs(value: anytype) anytype
  The magnitude of a number. A signed integer gives the unsigned type of its width, so it cannot overflow.
@min(...) anytype
  The smallest of two or more numbers, ignoring NaNs. An integer result narrows to the range that it can have.
@max(...) anytype
  The largest of two or more numbers, ignoring NaNs. An integer result narrows to the range that it can have.

@divCeil(numerator: T, denominator: T) T
  Divides, and rounds the quotient up. Since Zig 0.17.
@divExact(numerator: T, denominator: T) T
  Divides where nothing is left over. A remainder is illegal behaviour.
@divFloor(numerator: T, denominator: T) T
  Divides, and rounds the quotient down: -7 by 2 gives -4.
@divTrunc(numerator: T, denominator: T) T
  Divides, and drops the quotient's fraction: -7 by 2 gives -3.
@mod(numerator: T, denominator: T) T
  What \`@divFloor\` leaves over: -7 and 2 give 1.
@rem(numerator: T, denominator: T) T
  What \`@divTrunc\` leaves over: -7 and 2 give -1.

@addWithOverflow(a: anytype, b: anytype) struct { @TypeOf(a, b), u1 }
  The wrapped sum, and a bit that is 1 if it wrapped.
@subWithOverflow(a: anytype, b: anytype) struct { @TypeOf(a, b), u1 }
  The wrapped difference, and a bit that is 1 if it wrapped.
@mulWithOverflow(a: anytype, b: anytype) struct { @TypeOf(a, b), u1 }
  The wrapped product, and a bit that is 1 if it wrapped.
@shlWithOverflow(value: T, shift: Log2Int(T)) struct { T, u1 }
  The value shifted left, and a bit that is 1 if the whole result did not fit.
@shlExact(value: T, shift: Log2Int(T)) T
  Shifts left. A result that does not fit is illegal behaviour.
@shrExact(value: T, shift: Log2Int(T)) T
  Shifts right. Losing a 1 bit is illegal behaviour.

@clz(value: anytype) anytype
  How many 0 bits an integer has above its highest 1. For zero, that is its width.
@ctz(value: anytype) anytype
  How many 0 bits an integer has below its lowest 1. For zero, that is its width.
@popCount(value: anytype) anytype
  How many bits of an integer are 1.
@bitReverse(value: T) T
  An integer with its bits in the opposite order.
@byteSwap(value: T) T
  An integer with its bytes in the opposite order. Its width must be whole bytes.

@floor(value: anytype) anytype
  Rounds a float down to a whole number.
@ceil(value: anytype) anytype
  Rounds a float up to a whole number.
@trunc(value: anytype) anytype
  Drops a float's fraction, which rounds towards zero.
@round(value: anytype) anytype
  Rounds a float to the nearest whole number. Halves go away from zero.
@sqrt(value: anytype) @TypeOf(value)
  The square root of a float, or of each in a vector.
@sin(radians: anytype) @TypeOf(radians)
  The sine of a float, or of each in a vector.
@cos(radians: anytype) @TypeOf(radians)
  The cosine of a float, or of each in a vector.
@tan(radians: anytype) @TypeOf(radians)
  The tangent of a float, or of each in a vector.
@exp(value: anytype) @TypeOf(value)
  e to the power of a float, or of each in a vector.
@exp2(value: anytype) @TypeOf(value)
  2 to the power of a float, or of each in a vector.
@log(value: anytype) @TypeOf(value)
  The logarithm to base e of a float, or of each in a vector.
@log2(value: anytype) @TypeOf(value)
  The logarithm to base 2 of a float, or of each in a vector.
@log10(value: anytype) @TypeOf(value)
  The logarithm to base 10 of a float, or of each in a vector.
@mulAdd(comptime T: type, a: T, b: T, c: T) T
  \`a * b + c\` for floats, with no rounding between the two steps.

@splat(element: anytype) anytype
  A vector or array with this value in every place. The context gives its type.
@reduce(comptime op: ReduceOp, vector: @Vector(len, E)) E
  Folds a vector's elements into one, with \`.Add\`, \`.Mul\`, \`.Min\`, \`.Max\`, \`.And\`, \`.Or\` or \`.Xor\`.
@select(comptime E: type, mask: @Vector(len, bool), a: @Vector(len, E), b: @Vector(len, E)) @Vector(len, E)
  Takes each element from \`a\` where the mask is true, and from \`b\` where it is false.
@shuffle(comptime E: type, a: anytype, b: anytype, comptime mask: @Vector(len, i32)) @Vector(len, E)
  Picks elements from two vectors: \`i\` in the mask stands for \`a[i]\`, and \`~i\` for \`b[i]\`.

@intCast(int: anytype) anytype
  The same number in the integer type that the context wants. One that does not fit is illegal behaviour.
@truncate(int: anytype) anytype
  The low bits of an integer, as many as the type that the context wants can hold.
@floatCast(float: anytype) anytype
  A float in the float type that the context wants, which may cost precision.
@floatFromInt(int: anytype) anytype
  The float nearest to an integer, in the type that the context wants.
@intFromFloat(float: anytype) anytype
  A float without its fraction, in the integer type that the context wants. One that does not fit is illegal
  behaviour.
@intFromBool(value: bool) u1
  1 for true, and 0 for false.
`;
