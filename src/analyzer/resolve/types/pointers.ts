import type { Node } from "../../syntax/node";
import { evaluateType } from "../evaluate";
import {
  type Frame,
  mapType,
  type Pointer,
  pointee,
  type Term,
  type Type,
  UNKNOWN_TYPE,
  type Value,
} from "../model";

/** The type that `*T`, `[*]T` or `[]T` names, with all that may stand before `T`. */
export function pointerType(node: Node, frame: Frame): Pointer {
  const { tokens } = node.source;
  const child = node.children.at(-1);
  const words: string[] = [];
  for (let token = node.first; token < (child?.first ?? 0); token = tokens.after(token))
    words.push(tokens.slice(token));
  const parts = node.children.slice(0, -1);
  const term = (part: Node | undefined): Term | undefined => part && { node: part, frame };
  const sentinel = parts.find(({ first }) => first === node.first + (node.type === "slice_type" ? 2 : 3));
  const hasSentinel = sentinel?.preceding === ":";
  const alignment = parts.find(({ first }) => tokens.is(first - 2, "align") || tokens.is(first, "align"));
  const isPlain = parts.length === Number(hasSentinel) + Number(!!alignment) && !words.includes("allowzero");
  const isC = tokens.is(node.first + 2, "c");
  return {
    kind: "pointer",
    size: node.type === "slice_type" ? "slice" : !tokens.is(node.first, "[") ? "one" : isC ? "c" : "many",
    isConst: isPlain ? words.includes("const") : undefined,
    isVolatile: words.includes("volatile"),
    sentinel: hasSentinel ? term(sentinel) : undefined,
    alignment: term(alignment?.type === "byte_alignment" ? alignment.children[0] : alignment),
    child: evaluateType(child, frame),
  };
}

export function pointerTo(child: Type, isConst: boolean | undefined): Pointer {
  return { kind: "pointer", size: "one", isConst, child };
}

/** The element of an array, a slice, a many-item pointer, or a pointer to an array. */
export function elementOf(type: Type): Type {
  return mapType(pointee(type), (one) =>
    one.kind === "array" || one.kind === "pointer" ? one.child : UNKNOWN_TYPE,
  );
}

/** The type of `pointer.*`. A slice whose length comptime knows gives an array. */
export function dereferenced(type: Type): Type {
  return mapType(type, (one) => {
    if (one.kind !== "pointer") return UNKNOWN_TYPE;
    return one.size === "slice" ? { kind: "array", child: one.child } : one.child;
  });
}

/** The `isConst` of what is reached through a value, by `.field`, `[i]` or `.*`. */
export function isConstInside({ type, isConst }: Value): boolean | undefined {
  if (type.kind === "pointer")
    return type.alignment !== undefined || type.isVolatile || type.size === "c" ? undefined : type.isConst;
  return type.kind === "container" || (type.kind === "array" && !type.isVector) ? isConst : undefined;
}
