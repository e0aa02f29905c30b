import type { Node } from "../../syntax/node";
import { COMPTIME, compositeOf, integerOf } from "../content";
import { type Frame, isNamed, primitive, type Type, UNKNOWN, UNKNOWN_TYPE, type Value } from "../model";
import { nameOf } from "../scope";
import { fits, fold } from "../types/numbers";
import { byDataModel } from "./target";

/** The types that C tries for a literal, in order. */
const RANKS = ["c_int", "c_uint", "c_long", "c_ulong", "c_longlong", "c_ulonglong"];
const SUFFIXES: Record<string, string> = {
  U: "c_uint",
  L: "c_long",
  UL: "c_ulong",
  LL: "c_longlong",
  ULL: "c_ulonglong",
};

/** What a call gives that translate-c wrote for a number in a macro, such as `promoteIntLiteral(c_int, 70000, .hex)`. */
export function cHelperResult(callee: Node, frame: Frame): Value | undefined {
  if (!/[/\\]zig[/\\]c_translation([/\\]helpers)?\.zig$/.test(callee.source.path)) return undefined;
  const [first = UNKNOWN, second = UNKNOWN, third = UNKNOWN] = [...frame.arguments.values()].map((get) =>
    get(),
  );
  const name = nameOf(callee)?.name ?? "";
  const suffix = SUFFIXES[name.replace(/_SUFFIX$/, "")];
  if (suffix) return promoted(suffix, integerOf(first), true, frame);
  if (name === "promoteIntLiteral" && first.denotes?.kind === "primitive")
    return promoted(first.denotes.name, integerOf(second), compositeOf(third)?.tag === "decimal", frame);

  const [left, right] = [integerOf(first), integerOf(second)];
  if (name === "cast" && first.denotes && right !== undefined) return numberOf(first.denotes, right, frame);
  if ((name !== "div" && name !== "rem") || left === undefined || right === undefined) return undefined;
  const result = fold(name === "div" ? "/" : "%", left, right);
  // C converts small or mixed operands by rules of its own.
  const isPlain = RANKS.some((rank) => isNamed(first.type, rank) && isNamed(second.type, rank));
  return typeof result === "bigint"
    ? { type: isPlain ? first.type : UNKNOWN_TYPE, content: () => result }
    : undefined;
}

function promoted(
  least: string,
  value: bigint | undefined,
  isDecimal: boolean,
  frame: Frame,
): Value | undefined {
  if (value === undefined) return undefined;
  const isUnsigned = (name: string): boolean => name.startsWith("c_u");
  const ranks = RANKS.slice(RANKS.indexOf(least)).filter((name) =>
    isUnsigned(least) ? isUnsigned(name) : !isDecimal || !isUnsigned(name),
  );
  const name = byDataModel(frame, (model) => ranks.find((rank) => fits(value, primitive(rank), model)));
  return { type: name ? primitive(name) : UNKNOWN_TYPE, content: () => value };
}

/** A cast of a number that does not fit its type wraps, which is left to the compiler. */
function numberOf(type: Type, value: bigint, frame: Frame): Value {
  return {
    type,
    content: () => (byDataModel(frame, (model) => fits(value, type, model)) ? value : COMPTIME),
  };
}
