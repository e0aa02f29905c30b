import type { Node } from "../syntax/node";
import { COMPTIME, type Composite, type Content, constant, termValue } from "./content";
import { errorsOf } from "./errors";
import { evaluateType } from "./evaluate";
import { type Container, mapType, primitive, type Type, typeValue, UNKNOWN_TYPE, type Value } from "./model";
import { fitting, integerShape, isFloat, isNumber } from "./numbers";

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
      ? { kind: "derived", from: one, members: "field" }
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
  if (type.kind === "primitive") {
    const shape = /^[iu]\d/.test(type.name) ? integerShape(type, 0) : undefined;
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

function tagDetail(type: Container): Value {
  const isBare =
    type.node.type === "union_declaration" && !type.node.source.tokens.is(type.node.first + 1, "(");
  return isBare ? constant("null", null) : typeValue(tagType(type));
}
