import type { Member } from "../../syntax/members";
import type { Node } from "../../syntax/node";
import { Kind } from "../../syntax/scan";
import type { Tokens } from "../../syntax/tokens";
import { resultType } from "../calls";
import {
  COMPTIME,
  type Composite,
  type Content,
  compositeOf,
  constant,
  integerOf,
  termValue,
} from "../content";
import { evaluate, evaluateType } from "../evaluate";
import {
  type Callable,
  type Container,
  type Declaration,
  mapType,
  primitive,
  type Type,
  typeValue,
  UNKNOWN_TYPE,
  type Value,
} from "../model";
import { isGeneric, memberNamed, parametersOf } from "../scope";
import { errorsOf } from "../types/errors";
import { fitting, fixedShape, isFloat, isNumber } from "../types/numbers";

/** What `@typeInfo` gives: the tag, and the few fields that everyday generics choose by. */
export function typeInfo(type: Type): Content {
  const tag = categoryOf(type);
  if (tag === undefined) return COMPTIME;
  const details: Composite = { field: (name) => detailOf(type, name) };
  return {
    tag,
    field: (name) => (name === tag ? { type: UNKNOWN_TYPE, content: () => details } : undefined),
  };
}

/** The enum that tags a union, or the integer under an enum. */
export function tagType(type: Type): Type {
  return mapType(type, (one) => {
    if (one.kind !== "container") return UNKNOWN_TYPE;
    if (one.node.type !== "union_declaration") return tagInteger(one);
    const { node, frame } = one;
    return hasOwnTags(node)
      ? { kind: "derived", from: one, members: "field", isTag: true }
      : evaluateType(node.children[0], frame);
  });
}

/** The type of `@intFromEnum`. */
export function tagInteger(type: Type): Type {
  if (type.kind !== "container") return UNKNOWN_TYPE;
  const { node, frame } = type;
  const argument = node.children[0] && evaluateType(node.children[0], frame);
  if (node.type !== "enum_declaration" && !hasOwnTags(node)) {
    const isEnum = argument?.kind === "container" && argument.node.type === "enum_declaration";
    return isEnum ? tagInteger(argument) : UNKNOWN_TYPE;
  }
  const count = node.source.members(node).filter(({ kind }) => kind === "field").length;
  return argument ?? (count > 1 ? primitive(fitting(0n, BigInt(count - 1))) : UNKNOWN_TYPE);
}

/** What `@intFromEnum` gives for a tag that comptime knows. */
export function numberOfTag(value: Value): bigint | undefined {
  const { type } = value;
  const name = compositeOf(value)?.tag;
  const tag =
    type.kind === "container" && name !== undefined
      ? memberNamed(type.node, name, "field")?.member
      : undefined;
  return tag && type.kind === "container" ? tagNumber(tag, type) : undefined;
}

/** The number behind an enum's tag, unless only comptime knows it. */
export function tagNumber(tag: Member, { node: container, frame }: Declaration): bigint | undefined {
  const { source } = container;
  const { tokens } = source;
  if (container.type !== "enum_declaration" || tokens.is(tag.first, "_")) return undefined;
  const before = source
    .members(container)
    .filter(({ kind, first }) => kind === "field" && first <= tag.first);
  const start = before.findLastIndex((member) => !isBare(tokens, member));
  const given = before[start];
  const base = given ? integerOf(evaluate(source.tree(given, container).child("value"), frame)) : 0n;
  return base === undefined ? undefined : base + BigInt(before.length - 1 - Math.max(start, 0));
}

/** Whether a tag is only a name. A longer one has a value, or is half-typed and may hide another tag. */
function isBare(tokens: Tokens, { name, first, last }: Member): boolean {
  return name !== undefined && last === first + Number(tokens.kind(last) === Kind.Comma);
}

function hasOwnTags({ source, first }: Node): boolean {
  return source.tokens.is(first + 1, "(") && source.tokens.is(first + 2, "enum");
}

function categoryOf(type: Type): string | undefined {
  switch (type.kind) {
    case "primitive":
      if (/^(type|void|bool|noreturn|comptime_\w+)$/.test(type.name)) return type.name;
      return isFloat(type) ? "float" : isNumber(type) ? "int" : undefined;
    case "container":
      return type.node.type === "source_file" ? "struct" : type.node.type.replace("_declaration", "");
    case "derived":
      return type.fieldType ? "struct" : "enum";
    case "array":
      return type.isVector ? "vector" : "array";
    case "unknown":
    case "either":
      return undefined;
    default:
      return CATEGORIES[type.kind];
  }
}

const CATEGORIES = {
  pointer: "pointer",
  optional: "optional",
  errorUnion: "error_union",
  errorSet: "error_set",
  function: "fn",
  literal: "struct",
};

function detailOf(type: Type, name: string): Value | undefined {
  const tag = (text: string): Value => constant("enum literal", { tag: text });
  if (type.kind === "container") return name === "tag_type" ? tagDetail(type) : undefined;
  if (type.kind === "function") return name === "return_type" ? resultDetail(type) : undefined;
  if (type.kind === "primitive") {
    const shape = fixedShape(type);
    if (name === "bits") return shape && constant("u16", BigInt(shape.bits));
    return shape && name === "signedness" ? tag(shape.isSigned ? "signed" : "unsigned") : undefined;
  }
  // A pointer in doubt may be a slice or point to an array.
  if (!("child" in type) || (type.kind === "pointer" && type.isConst === undefined)) return undefined;
  if (name === "child" || name === "payload") return typeValue(type.child);
  if (name === "error_set") return typeValue(errorsOf(type));
  if (type.kind === "array")
    return name === "len" ? constant("comptime_int", termValue(type.length)) : undefined;
  if (type.kind !== "pointer") return undefined;
  return name === "size" ? tag(type.size) : name === "is_const" ? constant("bool", type.isConst) : undefined;
}

/** `return_type`, which may be null for a generic function. */
function resultDetail(type: Callable): Value | undefined {
  return parametersOf(type.node).some(isGeneric) ? undefined : typeValue(resultType(type));
}

function tagDetail(type: Container): Value {
  const isBare =
    type.node.type === "union_declaration" && !type.node.source.tokens.is(type.node.first + 1, "(");
  return isBare ? constant("null", null) : typeValue(tagType(type));
}
