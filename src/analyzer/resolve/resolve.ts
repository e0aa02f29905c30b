import { importedPath } from "../syntax/import-path";
import { isPrimitiveType } from "../syntax/literals";
import { descendants, isContainer, type Node } from "../syntax/node";
import { builtInField, findMember } from "./access";
import { choiceOf } from "./branches";
import { namedByString } from "./builtins/arguments";
import { standardType } from "./builtins/standard";
import { isInBuiltin, onAnyTarget } from "./builtins/target";
import { expectedType, initializedType, standsAlone } from "./context";
import { evaluate } from "./evaluate";
import { loadFile } from "./files";
import { type Declaration, declared, type Frame, mapType, optionsOf, type Type, typeValue } from "./model";
import { step } from "./run";
import { enclosingContainer, findLabel, lookUp } from "./scope";
import { errorsOf } from "./types/errors";

/** What the node under the cursor stands for: an identifier, `@This`, `@import`, `.{`, or a string that holds a name. */
export function declarationAt(node: Node, frame: Frame): Declaration | undefined {
  const object = node.role === "member" ? node.parent?.child("object") : undefined;
  if (object && builtInField(evaluate(object, frame).type, node.name)) return undefined;
  return onAnyTarget(frame, () => {
    if (node.type === "identifier") return resolve(node, frame) ?? resolveByPeers(node, frame);
    if (node.type === "anonymous_struct_initializer")
      return typeDeclaration(withoutWrappers(expectedType(node, frame)));
    if (node.type === "builtin_identifier") return node.parent && resolveBuiltin(node.parent, frame);
    const call = node.type === "string" && node.parent?.type === "arguments" ? node.parent.parent : undefined;
    return call && (resolveBuiltin(call, frame) ?? namedByString(node, call, frame));
  });
}

/** The declaration that an identifier stands for, or is the name of. Nothing unless it is certain. */
export function resolve(identifier: Node, frame: Frame): Declaration | undefined {
  const { parent, name } = identifier;
  if (!parent) return undefined;
  const at = (node: Node | undefined): Declaration | undefined => node && declared(node, frame);

  if (identifier.role === "name" || parent.type === "block_label") return at(parent);
  if (parent.type === "payload" || parent.type === "error_set_declaration") return at(identifier);
  if (parent.type === "break_label") return at(findLabel(name, parent));
  if (parent.type === "error_type") return resolveError(name, parent, frame) ?? at(identifier);
  if (identifier.role === "member") return resolveMember(parent, frame);
  if (identifier.role === "clobber")
    return findMember({ type: standardType("assembly.Clobbers", identifier, frame) }, name, "field");
  // In half-written code a member can lose its place in the tree, and must not be looked up as a bare name.
  if (identifier.preceding === "." || isPrimitiveType(identifier.text)) return undefined;
  // `[name] "r" (name)` in assembly names its operand; under any other name it is only a placeholder.
  const isPlaceholder = parent.type.startsWith("asm_") && identifier.preceding === "[";
  if (isPlaceholder && [...descendants(parent)].filter(({ text }) => text === identifier.text).length < 2)
    return undefined;
  return at(lookUp(name, identifier));
}

/** `object.name`, or a `.name` that takes its type from the context. */
export function resolveMember(access: Node, frame: Frame): Declaration | undefined {
  const name = access.child("member")?.name;
  const object = access.child("object");
  if (name === undefined) return undefined;
  if (object) {
    const found = findMember(evaluate(object, frame), name);
    frame.run.restsOnTarget ||= found !== undefined && isInBuiltin(found);
    return found;
  }

  const list = initializerOf(access);
  if (list && access.parent) {
    const field = findMember({ type: contextOwner(access, frame) }, name, "field");
    return field ?? (standsAlone(list, frame) ? { node: access.parent, frame } : undefined);
  }
  const wanted = access.role === "function" ? "declaration" : undefined;
  return findMember(typeValue(contextOwner(access, frame)), name, wanted);
}

/** The type in which a `.name` without an object is looked up. */
export function contextOwner(access: Node, frame: Frame): Type {
  const list = initializerOf(access);
  if (list) return initializedType(list, frame);
  return withoutWrappers(expectedType((access.role === "function" && access.parent) || access, frame));
}

/** For the `.name` of `.name = value` in an initialiser, that initialiser's list. */
export function initializerOf(access: Node): Node | undefined {
  const list = access.role === "left" && !access.child("object") ? access.parent?.parent : undefined;
  return list?.type === "initializer_list" ? list : undefined;
}

/** `T` out of `E!?*T`: literals look through these for their names. */
export function withoutWrappers(type: Type): Type {
  return mapType(type, (one) => {
    const wraps =
      one.kind === "optional" || one.kind === "errorUnion" || (one.kind === "pointer" && one.size === "one");
    return wraps ? withoutWrappers(one.child) : one;
  });
}

/** The constant that a container is the value of, or else the container. */
function typeDeclaration(type: Type): Declaration | undefined {
  if (type.kind !== "container") return undefined;
  const { node, frame } = type;
  return {
    node: node.parent?.type === "variable_declaration" && node.role === "value" ? node.parent : node,
    frame,
  };
}

/** Where the context gives no type, a `.tag` in one branch has the type of the other branches. */
function resolveByPeers({ role, parent, name }: Node, frame: Frame): Declaration | undefined {
  if (role !== "member" || !parent || parent.child("object")) return undefined;
  for (let whole = choiceOf(parent); whole; whole = choiceOf(whole)) {
    const found = findMember({ type: withoutWrappers(evaluate(whole, frame).type) }, name, "field");
    if (found) return found;
  }
  return undefined;
}

function resolveError(name: string, literal: Node, frame: Frame): Declaration | undefined {
  // What a function with an inferred set returns is declared by being returned.
  const isReturned = literal.parent?.type === "return_expression";
  for (const type of optionsOf(expectedType(literal, frame))) {
    if (isReturned && type.kind === "errorUnion" && type.inferredBy) continue;
    const errors = type.kind === "errorUnion" ? errorsOf(type) : type.kind === "optional" ? type.child : type;
    const found = findMember(typeValue(errors), name);
    if (found) return found;
  }
  return undefined;
}

/** The file or container that an `@import(…)` or `@This()` stands for. */
export function resolveBuiltin(call: Node, frame: Frame): Declaration | undefined {
  const { source, first } = call;
  if (source.tokens.is(first, "@This")) return declared(enclosingContainer(call), frame);
  const path = source.tokens.is(first, "@import") ? importedPath(source.tokens, first) : undefined;
  const file = path === undefined ? undefined : loadFile(source, path, frame);
  return file && declared(file.root, frame);
}

/** A declaration, then each that it is another name for: `Allocator`, `mem.Allocator`, the file. */
export function followAliases(declaration: Declaration): Declaration[] {
  const chain = [declaration];
  for (let next = aliasTarget(declaration); next; next = aliasTarget(next)) {
    const { node } = next;
    if (chain.some((earlier) => earlier.node === node)) return [declaration];
    chain.push(next);
  }
  return chain;
}

function aliasTarget({ node, frame }: Declaration): Declaration | undefined {
  const value = node.type === "variable_declaration" && !node.child("type") ? node.child("value") : undefined;
  if (!value || node.child("name")?.preceding !== "const") return undefined;
  let start = value;
  for (
    let object = start.child("object");
    object && start.type === "field_expression";
    object = start.child("object")
  )
    start = object;
  const isImport = start.type === "builtin_function" && start.source.tokens.is(start.first, "@import");
  const isFromC = value !== start && start.source.tokens.is(start.first, "@cImport");
  if (!isImport && !isFromC && start.type !== "identifier") return undefined;

  const target = step(frame, undefined, () => {
    if (value !== start) return resolveMember(value, frame);
    return isImport ? resolveBuiltin(value, frame) : resolve(value, frame);
  });
  // A copy of a variable, field or parameter is a thing of its own.
  const kind = target?.node.member?.kind;
  return target && (kind === "const" || kind === "fn" || isContainer(target.node)) ? target : undefined;
}
