import { identifier } from "../syntax/literals";
import type { Interpreter } from "./interpreter";
import { literal, ofBytes, record, tuple, UNKNOWN, type Value } from "./values";

/** The lists of `@typeInfo(T).@"struct"`: `fields` and `decls`, or Zig 0.17's `field_names` and `decl_names`. */
export function membersOf(type: Value, list: string, { flow }: Interpreter): Value {
  const [, kind, form] = /^(field|decl)(s|_names)$/.exec(list) ?? [];
  const items = (kind ? namesIn(type, kind === "field") : undefined)?.map(ofBytes);
  return items ? tuple(form === "s" ? items.map((name) => record({ name }, flow)) : items, flow) : UNKNOWN;
}

/** Every value of an enum. */
export function tagsOf(type: Value, { flow }: Interpreter): Value {
  if (type.kind !== "container") return UNKNOWN;
  const tags = namesIn(type, true)?.map(
    (name): Value => ({ kind: "literal", code: `.${identifier(name)}`, type }),
  );
  return tags ? tuple(tags, flow) : UNKNOWN;
}

/** `@hasDecl` or `@hasField`. */
export function hasMember(type: Value, name: string | undefined, isField: boolean): Value {
  const has =
    name === undefined || (isField && type.kind === "struct")
      ? undefined
      : namesIn(type, isField)?.includes(name);
  // Whether a private declaration counts depends on who asks, and on the version of Zig.
  const isPrivate =
    !has && type.kind === "container" && type.node.source.membersNamed(name ?? "", type.node)[0];
  return has === undefined || isPrivate ? UNKNOWN : literal(has);
}

/** A type's fields, or its public declarations. A struct value stands for a type that has no declaration. */
function namesIn(type: Value, areFields: boolean): string[] | undefined {
  if (type.kind === "struct") return [...type.fields.keys()];
  if (type.kind !== "container") return undefined;
  const { source } = type.node;
  return source
    .members(type.node)
    .filter(({ kind, isPub }) => (kind === "field" ? areFields : !areFields && isPub))
    .flatMap(({ name }) =>
      name === undefined || source.tokens.is(name, "_") ? [] : source.tokens.name(name),
    );
}
