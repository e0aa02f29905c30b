import { decode, encode } from "./bytes";

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

export const KEYWORDS = new Set(
  `addrspace align allowzero and anyframe anytype asm break callconv catch comptime const continue defer else
  enum errdefer error export extern fn for if inline linksection noalias noinline nosuspend opaque or orelse
  packed pub resume return struct suspend switch test threadlocal try union unreachable var volatile
  while`.split(/\s+/),
);

const PRIMITIVE =
  /^([iu]\d+|[iu]size|f(16|32|64|80|128)|c_(char|u?short|u?int|u?long|u?longlong|longdouble)|bool|void|type|noreturn|anyerror|anyopaque|comptime_(int|float))$/;

export const isKeyword = (word: string): boolean => KEYWORDS.has(word);
export const isPrimitiveType = (word: string): boolean => PRIMITIVE.test(word);
export const isPrimitiveValue = (word: string): boolean => /^(true|false|null|undefined)$/.test(word);

/** The bytes that a string or character literal stands for. */
export function unquote(literal: string): string {
  const inner = literal.slice(1, -1);
  if (!inner.includes("\\")) return inner;
  return inner.replace(/\\(?:x([0-9a-fA-F]{2})|u\{([0-9a-fA-F]{1,6})\}|(.))/g, (all, hex, point, char) => {
    if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
    if (!point) return ESCAPES[char] ?? char;
    const code = Number.parseInt(point, 16);
    return code <= 0x10ffff ? encode(String.fromCodePoint(code)) : all;
  });
}

/** Bytes as a Zig string literal. */
export function quote(bytes: string): string {
  const escaped = bytes.replace(/["\\]|[^ -~\x80-\xff]/g, (char) =>
    char === '"' || char === "\\" ? `\\${char}` : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `"${escaped}"`;
}

/** A name as it must be written in a declaration. */
export function identifier(name: string): string {
  const reserved = name === "_" || isKeyword(name) || isPrimitiveType(name) || isPrimitiveValue(name);
  return /^[A-Za-z_]\w*$/.test(name) && !reserved ? name : `@${quote(name)}`;
}

/** The value of an integer or character literal. */
export function integerValue(literal: string): bigint | undefined {
  if (literal.startsWith("'")) {
    const bytes = unquote(literal);
    const [char, ...rest] = bytes.length === 1 ? bytes : decode(bytes);
    if (char === undefined || rest.length > 0 || (char === "\ufffd" && bytes !== encode(char)))
      return undefined;
    return BigInt(char.codePointAt(0) ?? 0);
  }
  const digits = literal.replaceAll("_", "");
  return digits.length < 200 && /^(\d+|0x[\da-fA-F]+|0o[0-7]+|0b[01]+)$/.test(digits)
    ? BigInt(digits)
    : undefined;
}
