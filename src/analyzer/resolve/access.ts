import { declarationValue } from "./declarations";
import { evaluate } from "./evaluate";
import {
  type Container,
  type Declaration,
  declared,
  elementOf,
  isConstInside,
  ofPrimitive,
  optionsOf,
  pointee,
  roughly,
  type Type,
  UNKNOWN,
  type Value,
} from "./model";
import { peerValue } from "./peers";
import { memberNamed } from "./scope";

type Wanted = "field" | "declaration";

/**
 * The declaration of `object.name`. Where comptime chooses among types, all that have the member
 * must agree on it.
 */
export function findMember(object: Value, name: string, wanted?: Wanted): Declaration | undefined {
  const found = findInEach(object, name, wanted);
  return found?.every(({ node }) => node === found[0]?.node) ? found[0] : undefined;
}

/** The value of `object.name`. */
export function memberValue(object: Value, name: string): Value {
  const type = pointee(object.type);
  const builtIn = builtInField(type, name);
  if (builtIn) return { ...builtIn, isRuntime: object.isRuntime && type.kind === "pointer" };
  if (type.kind === "tuple" && /^\d+$/.test(name)) return itemValue(object, Number(name));

  const values = (findInEach(object, name) ?? []).map((found): Value => {
    if (found.node.type !== "container_field" && found.node.type !== "identifier")
      return declarationValue(found);
    // `Color.red` is a Color. `Shape.dot` is a tag, which only coerces to a Shape.
    const owner = found.node.parent;
    if (object.denotes)
      return { type: owner?.type === "enum_declaration" ? object.denotes : roughly(object.denotes) };
    const isPlaced =
      found.node.childOfType("byte_alignment") || (owner?.parent && owner.text.startsWith("packed"));
    return {
      ...declarationValue(found),
      isConst: isPlaced ? undefined : isConstInside(object),
      isRuntime: object.isRuntime,
    };
  });
  return peerValue(values);
}

/** The value of `object[index]`. Only a tuple needs the index. */
export function itemValue(object: Value, index: number | undefined): Value {
  const type = pointee(object.type);
  const inside = {
    isConst: isConstInside({ ...object, type: type.kind === "pointer" ? type : object.type }),
  };
  if (type.kind === "tuple") {
    const item = type.items[index ?? -1];
    return item ? evaluate(item, type.frame) : UNKNOWN;
  }
  if (type.kind !== "container")
    return { ...inside, type: elementOf(object.type), isRuntime: object.isRuntime };
  const field = tupleField(type, index ?? -1);
  return field ? { ...declarationValue(field), ...inside, isRuntime: object.isRuntime } : UNKNOWN;
}

export function tupleField({ node, frame }: Container, index: number): Declaration | undefined {
  const member = node.source.members(node).filter(({ kind }) => kind === "field")[index];
  return member && member.name === undefined ? { node: node.source.tree(member, node), frame } : undefined;
}

/** `len` and `ptr`, which have no declaration. */
export function builtInField(type: Type, name: string): Value | undefined {
  const isSlice = type.kind === "pointer" && type.size === "slice";
  if (name === "len" && (isSlice || type.kind === "array")) return ofPrimitive("usize");
  if (name === "ptr" && isSlice)
    return { type: { ...type, size: "many", prefix: type.prefix?.replace("[", "[*") } };
  return undefined;
}

/** Nothing if one of the possible types is unknown, since that one might have the member too. */
function findInEach(object: Value, name: string, wanted?: Wanted): Declaration[] | undefined {
  const types = optionsOf(object.denotes ?? pointee(object.type));
  if (types.some(({ kind }) => kind === "unknown")) return undefined;
  return types.flatMap((type): Declaration[] => {
    if (type.kind === "errorSet") {
      const error = type.sets.flatMap(({ children }) => children).find((node) => node.name === name);
      return error ? [declared(error, type.frame)] : [];
    }
    if (type.kind !== "container") return [];
    const find = (kind: Wanted) =>
      (wanted ?? kind) === kind ? memberNamed(type.node, name, kind) : undefined;
    const hasTags = type.node.type === "enum_declaration" || type.node.type === "union_declaration";
    const node = object.denotes
      ? (find("declaration") ?? (hasTags ? find("field") : undefined))
      : (find("field") ?? find("declaration"));
    return node ? [{ node, frame: type.frame }] : [];
  });
}
