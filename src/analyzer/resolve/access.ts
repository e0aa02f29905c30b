import type { Node } from "../syntax/node";
import { tagType } from "./builtins/reflection";
import {
  COMPTIME,
  type Content,
  compositeOf,
  constant,
  contentOf,
  holding,
  integerOf,
  isRuntime,
  phaseOf,
  RUNTIME,
  stringOf,
  termValue,
} from "./content";
import { declarationValue } from "./declarations";
import { evaluate, evaluateType } from "./evaluate";
import { itemNamed } from "./literals";
import {
  type Container,
  type Declaration,
  type Frame,
  optionsOf,
  pointee,
  primitive,
  roughly,
  type Type,
  UNKNOWN,
  type Value,
} from "./model";
import { step } from "./run";
import { memberNamed } from "./scope";
import { findError } from "./types/errors";
import { peerValue } from "./types/peers";
import { elementOf, isConstInside } from "./types/pointers";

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
  const builtIn = builtInField(object.type, name);
  if (builtIn) return builtIn.content ? builtIn : { ...builtIn, content: () => partContent(object, name) };

  const found = findInEach(object, name) ?? [];
  const values = found.map((member): Value => {
    const { denotes } = object;
    if (type.kind === "derived" && type.fieldType) return { type: type.fieldType };
    if (member.node.type === "identifier") return { type: roughly(denotes ?? type), content: () => COMPTIME };
    if (member.node.type === "assignment_expression") return literalField(object, declarationValue(member));
    if (member.node.type !== "container_field" && denotes?.kind !== "derived")
      return declarationValue(member);
    // `Color.red` is a Color. `Shape.dot` is a tag, which only coerces to a Shape.
    if (!denotes) return fieldValue(object, member, name);
    const isUnion = denotes.kind !== "derived" && member.node.parent?.type === "union_declaration";
    return { type: isUnion ? tagType(denotes) : denotes, content: () => ({ tag: name }) };
  });
  return found[0] ? peerValue(values, found[0].frame) : UNKNOWN;
}

/** The value of `object[index]`. */
export function itemValue(object: Value, index: () => Value): Value {
  const type = pointee(object.type);
  if (type.kind === "literal" || type.kind === "container")
    return memberValue(object, `${integerOf(index())}`);
  const isConst = isConstInside({ ...object, type: type.kind === "pointer" ? type : object.type });
  const content = (): Content => (isRuntime(index()) ? RUNTIME : index().content && partContent(object, ""));
  return { type: elementOf(object.type), isConst, content };
}

export function tupleField({ node, frame }: Container, index: number): Declaration | undefined {
  const member = node.source.members(node).filter(({ kind }) => kind === "field")[index];
  return member && member.name === undefined ? { node: node.source.tree(member, node), frame } : undefined;
}

/** `len`, `ptr` and a tuple's items, which have no named declaration. */
export function builtInField(owner: Type, name: string): Value | undefined {
  const type = pointee(owner);
  if (type.kind === "either") {
    const [first, ...rest] = type.options.map((option) => builtInField(option, name));
    return name === "len" && first && rest.every(Boolean) ? { type: first.type } : undefined;
  }
  if (type.kind === "pointer" && type.size === "slice") {
    if (name === "ptr") return { type: { ...type, size: "many" } };
    return name === "len" ? { type: primitive("usize") } : undefined;
  }
  if (type.kind === "array" && name === "len")
    return {
      type: primitive("usize"),
      content: () => (type.length ? (termValue(type.length) ?? COMPTIME) : type.length),
    };
  if (type.kind === "array" && name === "ptr") {
    const qualifiers = owner.kind === "pointer" ? owner : undefined;
    return {
      type: { ...qualifiers, kind: "pointer", size: "many", sentinel: type.sentinel, child: type.child },
    };
  }
  if (type.kind === "literal" && !type.items[0]?.declaration)
    return name === "len"
      ? constant("usize", BigInt(type.items.length))
      : itemNamed(type.items, name)?.value();
  if (type.kind !== "container" || !/^(len|\d+)$/.test(name) || !tupleField(type, 0)) return undefined;
  if (name === "len") return constant("usize", BigInt(type.node.source.members(type.node).length));
  const field = tupleField(type, Number(name));
  return field && declarationValue(field);
}

function fieldValue(object: Value, field: Declaration, name: string): Value {
  const value = declarationValue(field);
  const { node } = field;
  if (node.source.tokens.is(node.first, "comptime")) return value;
  const owner = node.parent;
  const isPacked = owner?.parent && node.source.tokens.is(owner.first, "packed");
  const isConst = isPacked || node.childOfType("byte_alignment") ? undefined : isConstInside(object);
  const fallback = (): Value => evaluate(node.child("value"), field.frame);
  return { ...holding(value.type, () => partContent(object, name, fallback)), isConst };
}

/** In `var s = .{ .a = x }`, `s.a` may have changed since, so only a `const` tells its value. */
function literalField(object: Value, field: Value): Value {
  return {
    ...field,
    isConst: undefined,
    content: () => (object.isConst ? contentOf(field) : phaseOf([field])),
  };
}

/** What a field or item of a value holds. */
function partContent(object: Value, name: string, fallback?: () => Value): Content {
  const { type } = object;
  const phase = phaseOf([object]);
  if (phase !== COMPTIME) return phase;
  const bytes = name === "len" ? stringOf(object) : undefined;
  if (bytes !== undefined) return BigInt(bytes.length);
  // A pointer that comptime knows may lead to a global variable.
  if (type.kind === "pointer" && !type.isConst) return undefined;
  const whole = compositeOf(object);
  const part = whole?.field?.(name) ?? (whole?.hasDefaults ? fallback?.() : undefined);
  const content = part && contentOf(part);
  return content === undefined ? COMPTIME : content;
}

/** Nothing if one of the possible types is unknown, since that one might have the member too. */
function findInEach(object: Value, name: string, wanted?: Wanted): Declaration[] | undefined {
  const types = optionsOf(object.denotes ?? pointee(object.type));
  if (types.some(({ kind }) => kind === "unknown")) return undefined;
  return types.flatMap((type) => findIn(type, name, object.denotes !== undefined, wanted) ?? []);
}

function findIn(type: Type, name: string, isType: boolean, wanted?: Wanted): Declaration | undefined {
  if (type.kind === "errorSet") return findError(type, name);
  if (type.kind === "literal")
    return wanted === "declaration" ? undefined : itemNamed(type.items, name)?.declaration;
  if (type.kind === "derived")
    return wanted === "declaration" ? undefined : findMember({ type: type.from }, name, type.members);
  if (type.kind !== "container") return undefined;
  const find = (kind: Wanted): Node | undefined =>
    (wanted ?? kind) === kind ? memberNamed(type.node, name, kind) : undefined;
  const hasTags = type.node.type === "enum_declaration" || type.node.type === "union_declaration";
  const isEnumValue = !isType && !wanted && type.node.type === "enum_declaration";
  const node = isType
    ? (find("declaration") ?? (hasTags ? find("field") : undefined))
    : ((isEnumValue ? undefined : find("field")) ?? find("declaration"));
  if (node) return { node, frame: type.frame };
  return wanted === "field" ? undefined : findMixedIn(type, name, type.frame);
}

/** A declaration that `usingnamespace` brings in, as it could up to Zig 0.14. */
function findMixedIn({ node }: Container, name: string, frame: Frame): Declaration | undefined {
  const { source } = node;
  for (const member of source.members(node)) {
    if (member.kind !== "usingnamespace") continue;
    const type = evaluateType(source.tree(member, node).children[0], frame);
    const found = step(frame, undefined, () => findMember({ type }, name, "declaration"));
    if (found) return found;
  }
  return undefined;
}
