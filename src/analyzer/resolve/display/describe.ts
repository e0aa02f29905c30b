import { identifier, quote } from "../../syntax/literals";
import type { Node } from "../../syntax/node";
import { isRuntime, knownOf } from "../content";
import { namesOfStructure } from "../declarations";
import { evaluate, evaluateType } from "../evaluate";
import type { Declaration, ErrorSet, Frame, Literal, Pointer, Term, Type, Value } from "../model";
import { parametersOf } from "../scope";
import { Namer } from "./naming";
import { reword } from "./reword";

const MAX_LENGTH = 200;
const MAX_LISTED = 6;
/** Types of values that Zig has no plain name for. */
const NAMELESS = new Set(["null", "undefined", "enum literal", "noreturn"]);
const SIGILS = { one: "*", many: "[*", slice: "[", c: "[*c" };

/**
 * A type as it could be written at the run's place. Nothing if any part of it is in doubt. A type
 * that is private to another file has the name that it would have if it were public.
 */
export function describeType(type: Type): string | undefined {
  const text = spell(type, new Namer("public")) ?? spell(type, new Namer("any"));
  return text !== undefined && text.length <= MAX_LENGTH ? text : undefined;
}

/** Whether some part of a type is known by a name alone, so that the compiler could say more. */
export function isVague(type: Type): boolean {
  return "child" in type ? isVague(type.child) : /^(unknown|either|derived)$/.test(type.kind);
}

export function spell(type: Type, namer: Namer): string | undefined {
  const names = namesOfStructure(type);
  const byName = () => namer.nameOf({ kind: "unknown", names });
  return spellOut(type, namer) ?? (names[0] && namer.guarded(names[0].node, byName));
}

function spellOut(type: Type, namer: Namer): string | undefined {
  const around = (prefix: string | undefined, child: Type, suffix = ""): string | undefined =>
    joined([prefix, prefix === undefined ? undefined : spell(child, namer), suffix]);
  switch (type.kind) {
    case "primitive":
      return NAMELESS.has(type.name) ? undefined : type.name;
    case "pointer":
      return around(pointerPrefix(type, namer), type.child);
    case "array": {
      const length = spellTerm(type.length, namer);
      if (type.isVector) return around(joined(["@Vector(", length, ", "]), type.child, ")");
      return around(joined(["[", length, spellSentinel(type.sentinel, namer), "]"]), type.child);
    }
    case "optional":
      return around("?", type.child);
    case "errorUnion":
      return around(`${(type.errors && spell(type.errors, namer)) ?? ""}!`, type.child);
    case "errorSet":
      return namer.nameOf(type) ?? listErrors(type);
    case "function":
      return spellSignature(type.node, type.frame, namer);
    case "literal":
      return spellLiteral(type, namer);
    case "container": {
      const name = namer.nameOf(type);
      if (name !== undefined && !name.startsWith("@FieldType")) return name;
      return namer.guarded(type.node, () => spellTuple(type, namer)) ?? name;
    }
    case "derived":
      return (
        namer.nameOf(type) ??
        (type.isTag ? around("@typeInfo(", type.from, ').@"union".tag_type.?') : undefined)
      );
    default:
      return namer.nameOf(type);
  }
}

/** A comptime argument or a length: its value, or else words that mean the same at the place. */
export function spellExpression({ node, frame }: Declaration, namer: Namer): string | undefined {
  return spellValue(evaluate(node, frame), namer) ?? reword({ node, frame }, namer);
}

function spellValue(value: Value, namer: Namer): string | undefined {
  const known = knownOf(value);
  if (known === undefined) return undefined;
  if (typeof known === "string") return known.length <= 40 ? quote(known) : undefined;
  if (typeof known !== "object" || known === null) return String(known);
  if (known.type) return spell(known.type, namer);
  return known.tag === undefined || known.field ? undefined : `.${identifier(known.tag)}`;
}

function spellTerm(term: Term | undefined, namer: Namer): string | undefined {
  return typeof term === "object" ? spellExpression(term, namer) : term?.toString();
}

function spellSentinel(term: Term | undefined, namer: Namer): string | undefined {
  return term === undefined ? "" : joined([":", spellTerm(term, namer)]);
}

function pointerPrefix(
  { size, isConst, isVolatile, sentinel, alignment }: Pointer,
  namer: Namer,
): string | undefined {
  if (isConst === undefined) return undefined;
  return joined([
    SIGILS[size],
    size === "one" ? "" : joined([spellSentinel(sentinel, namer), "]"]),
    alignment === undefined ? "" : joined(["align(", spellTerm(alignment, namer), ") "]),
    isConst ? "const " : "",
    isVolatile ? "volatile " : "",
  ]);
}

function listErrors({ errors }: ErrorSet): string | undefined {
  return errors && errors.length <= MAX_LISTED ? `error{${errors.map(identifier).join(", ")}}` : undefined;
}

function spellSignature(node: Node, frame: Frame, namer: Namer): string | undefined {
  const parameters = parametersOf(node);
  const result = node.child("type");
  const convention = node.childOfType("calling_convention")?.text;
  const isPlain =
    parameters.every(({ text }) => !/^(comptime|noalias)\b/.test(text)) &&
    !/\b(inline|extern|export)\b/.test(node.source.tokens.slice(node.first, node.first + 1)) &&
    !result?.text.startsWith("!") &&
    /^(callconv\(\.\w+\))?$/.test(convention ?? "");
  if (!isPlain) return undefined;
  const types = parameters.map((parameter) => spell(evaluateType(parameter.child("type"), frame), namer));
  const returned = result?.text === "noreturn" ? result.text : spell(evaluateType(result, frame), namer);
  if (returned?.startsWith("!")) return undefined;
  return joined(["fn (", joined(types, ", "), ") ", convention ? `${convention} ` : "", returned]);
}

/** Tuples with the same items are one type, wherever they are written. */
function spellTuple({ node, frame }: Declaration, namer: Namer): string | undefined {
  const members = node.source.tokens.is(node.first, "struct") ? node.source.members(node) : [];
  if (members.length === 0 || members.some(({ kind, name }) => kind !== "field" || name !== undefined))
    return undefined;
  const fields = members.map((member) => {
    const field = node.source.tree(member, node);
    return field.child("value") ? undefined : spell(evaluateType(field.child("type"), frame), namer);
  });
  return joined(["struct { ", joined(fields, ", "), " }"]);
}

/** An item that comptime knows is a comptime field. */
function spellLiteral({ items }: Literal, namer: Namer): string | undefined {
  if (items.length === 0 || items.length > MAX_LISTED || items[0]?.declaration) return undefined;
  const fields = items.map(({ value }) => {
    const type = spell(value().type, namer);
    return isRuntime(value()) ? type : joined(["comptime ", type, " = ", spellValue(value(), namer)]);
  });
  return joined(["struct { ", joined(fields, ", "), " }"]);
}

/** Nothing if any part is missing. */
export function joined(parts: (string | undefined)[], separator = ""): string | undefined {
  return parts.includes(undefined) ? undefined : parts.join(separator);
}
