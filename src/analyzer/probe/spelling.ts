import { decode, encode } from "../syntax/bytes";
import { isKeyword, isPrimitiveType, isPrimitiveValue, unquote } from "../syntax/literals";
import { OWN_NAME } from "./appendix";

const MAX_TYPE_LENGTH = 200;
const MAX_VALUE_LENGTH = 100;
const STRING = /"(?:[^"\\]|\\.)*"/.source;
const INFERRED_SET =
  /@typeInfo\(@typeInfo\(@TypeOf\(.*?\)\)\.@"fn"\.return_type\.\?\)\.error_union\.error_set/g;
const UNION_TAG = /@typeInfo\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)\.@"union"\.tag_type\.\?/g;
/** An error set, a string, or a dotted name that is no member, builtin or label. */
const PART = new RegExp(
  `error\\{[^}]*\\}|${STRING}|(?<![\\w.@-])[A-Za-z_\\x80-\\xff][\\w\\x80-\\xff.-]*(?![\\w.-]*: )`,
  "g",
);

/** A type as the compiler prints it, put as people write it. `nameFor` gets each name that starts with a file's. */
export function spellType(printed: string, nameFor: (dotted: string) => string): string {
  const text = printed
    .replace(INFERRED_SET, (_, offset: number, all: string) =>
      all[offset + _.length] === "!" ? "" : "error{ ... }",
    )
    .replace(PART, (part) => {
      if (/^("|error\{)/.test(part) || isKeyword(part) || isPrimitiveType(part) || isPrimitiveValue(part))
        return part;
      const anonymous = /__(struct|union|enum|opaque)_\d+$/.exec(part);
      if (anonymous) return `${anonymous[1]} { ... }`;
      const [, local] = part.split(OWN_NAME);
      return local === undefined ? nameFor(part) : local || "struct { ... }";
    })
    .replace(UNION_TAG, "std.meta.Tag($1)")
    .replace(new RegExp(`(${STRING})|,(?! )`, "g"), (_, string) => string ?? ", ");
  return cut(withoutLengths(text), MAX_TYPE_LENGTH);
}

/** Nothing for a value that says nothing, or that is an address. */
export function spellValue(printed: string): string | undefined {
  const bare = printed.replace(new RegExp(STRING, "g"), "");
  if (/^(undefined|\{\}|\.\{ ?\}|\(function .*)$/.test(printed) || /@\w|&\w/.test(bare)) return undefined;
  return cut(withoutLengths(printed).replace(/(\\x[89a-f][\da-f])+/g, readable), MAX_VALUE_LENGTH);
}

/** The start of a text on one line, cut between characters. */
export function cut(bytes: string, length: number): string {
  const text = bytes.replace(/[\r\n]+ */g, " ");
  if (text.length <= length) return text;
  return `${text.slice(0, length + 1).replace(/.[\x80-\xbf]*$/, "")}...`;
}

/** The compiler prints each slice with its bounds. */
function withoutLengths(text: string): string {
  return text.replace(new RegExp(`(${STRING}|\\})(?:\\[0\\.\\.(?:\\d+|\\(\\.\\.\\.\\))\\])?`, "g"), "$1");
}

/** Escaped bytes as the letters that they spell, if they do. */
function readable(escapes: string): string {
  const text = decode(unquote(`"${escapes}"`));
  return /[\p{C}\ufffd]/u.test(text) ? escapes : encode(text);
}
