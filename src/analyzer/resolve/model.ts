import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import type { Content } from "./content";
import type { Run } from "./run";
import { isSameType } from "./types/equality";

/** How the resolver reaches other files. */
export interface Importer {
  /** The file that `@import(path)` means in `from`. `builtin` and `root` are those of `origin`'s program. */
  load(from: Source, path: string, origin?: Source): Source | undefined;
  /** The translation of the header that a `@cImport` in `from` stands for. Its path ends in `.h.zig`. */
  loadC?(from: Source, header: string, origin?: Source): Source | undefined;
  /** The file that `@embedFile(path)` means in `from`, if it exists. */
  embedded?(from: Source, path: string): { path: string; size: number } | undefined;
  /** The target that `builtin` describes in `origin`, such as `x86_64-linux-gnu`. */
  targetOf?(origin: Source): string | undefined;
}

/** The arguments of the calls that led to a piece of code. Outside any call, it has none. */
export interface Frame {
  run: Run;
  /** The function called, the frame in which it was declared, and the frame of the call. */
  callee?: Node;
  outer?: Frame;
  caller?: Frame;
  /** Whether the compiler runs the call. */
  isComptime?: boolean;
  /** By parameter. Evaluated only when needed. */
  arguments: Map<Node, () => Value>;
  /** The same arguments, as they are written in the caller. */
  written?: Map<Node, Node | undefined>;
  memo: Map<Node, () => Value>;
}

/**
 * Where a name comes from: a member, variable, parameter, capture, error or label, the `.x = 1`
 * of an anonymous struct, or a whole file.
 */
export interface Declaration {
  node: Node;
  frame: Frame;
}

/** A length, sentinel or alignment: a number, or an expression to evaluate when it matters. */
export type Term = bigint | Declaration;

/** A constant or parameter that holds a type or, with `call`, a function that returns it. */
export interface Name extends Declaration {
  call?: { callee: Callable; arguments: Declaration[] };
}

/** A type that is made around another: a pointer, array, optional or error union. */
interface Structure {
  child: Type;
  /** Its names. A type that is copied from it, as by slicing, is not `of`, and so does not take them over. */
  aliases?: { of: Type; names: Name[] };
}

export interface Pointer extends Structure {
  kind: "pointer";
  size: "one" | "many" | "slice" | "c";
  /** Missing if only the child is known, and not the pointer's size or qualifiers. Such a type is never shown. */
  isConst?: boolean;
  isVolatile?: boolean;
  sentinel?: Term;
  alignment?: Term;
}

export interface Sequence extends Structure {
  kind: "array";
  /** Missing when in doubt. */
  length?: Term;
  sentinel?: Term;
  isVector?: boolean;
}

/** There is one object for each container in each frame, and it collects the names that lead to it. */
export interface Container extends Declaration {
  kind: "container";
  names: Name[];
}

/** A function or a function type. A function collects the names that lead to it too. */
export interface Callable extends Declaration {
  kind: "function";
  names: Name[];
}

export interface ErrorSet {
  kind: "errorSet";
  sets: Node[];
  frame: Frame;
  /** All of its errors, where they are certain. */
  errors?: string[];
  /** The function whose body decides its errors. */
  inferredBy?: Declaration;
  names?: Name[];
}

/** An enum with a tag for each field or declaration of another type; with `fieldType`, a struct with a field for each. */
export interface Derived {
  kind: "derived";
  from: Type;
  members: "field" | "declaration";
  fieldType?: Type;
  /** Whether it is the enum that `union(enum)` makes. */
  isTag?: boolean;
  names?: Name[];
}

/** The type of a `.{ … }` without a result type: a tuple or an anonymous struct. */
export interface Literal {
  kind: "literal";
  items: { declaration?: Declaration; value: () => Value }[];
}

export type Type =
  | Pointer
  | Sequence
  | Container
  | ErrorSet
  | Derived
  | Literal
  /**
   * With a name, it is shown as that: a type parameter, or a constant that only comptime can work out.
   * `madeBy` is the `@Enum`, `@Struct` or the like that gives it its fields.
   */
  | { kind: "unknown"; names?: Name[]; madeBy?: Node }
  | { kind: "primitive"; name: string }
  | ({ kind: "optional" } & Structure)
  | ({ kind: "errorUnion"; errors?: Type; inferredBy?: Declaration } & Structure)
  | Callable
  /** One of these, by a comptime condition. */
  | { kind: "either"; options: Type[]; names?: Name[] };

/** What is known of an expression. */
export interface Value {
  type: Type;
  /** If it is itself a type: which. */
  denotes?: Type;
  /** Its comptime value. Worked out only when a branch or a length depends on it. */
  content?: () => Content;
  /** Whether its address is `*const T` or `*T`. Missing if it may be neither, as when it is aligned or volatile. */
  isConst?: boolean;
}

export const UNKNOWN_TYPE: Type = { kind: "unknown" };
export const UNKNOWN: Value = { type: UNKNOWN_TYPE };

export const primitive = (name: string): Type => ({ kind: "primitive", name });
export const ofPrimitive = (name: string): Value => ({ type: primitive(name) });
export const typeValue = (denotes: Type): Value => ({ type: primitive("type"), denotes });
export const isNamed = (type: Type | undefined, name: string): boolean =>
  type?.kind === "primitive" && type.name === name;

/** The frame in which `node` is evaluated: calls to functions that do not contain it have no bearing. */
export function frameOf(node: Node, frame: Frame): Frame {
  let at = frame;
  while (
    at.outer &&
    !(at.callee?.source === node.source && at.callee !== node && at.callee.contains(node.first))
  ) {
    at = at.outer;
  }
  return at;
}

export const declared = (node: Node, frame: Frame): Declaration => ({ node, frame: frameOf(node, frame) });

/** Applies `map` to a type or, if it is one of several, to each. */
export function mapType(type: Type, map: (type: Type) => Type): Type {
  return type.kind === "either" ? eitherOf(type.options.map(map)) : map(type);
}

export function optionsOf(type: Type): Type[] {
  return type.kind === "either" ? type.options : [type];
}

export function eitherOf(types: Type[]): Type {
  const [first] = types;
  if (first && types.every((type) => isSameType(first, type))) return first;
  const options: Type[] = [];
  for (const type of types.flatMap(optionsOf)) {
    if (!options.some((other) => isSameType(type, other))) options.push(type);
    if (options.length > 32) return UNKNOWN_TYPE;
  }
  return options.length > 0 ? { kind: "either", options } : UNKNOWN_TYPE;
}

/** A type whose members are those of `type`, but which may not be exactly that, and so is never shown. */
export function roughly(type: Type): Type {
  return type.kind === "unknown" ? UNKNOWN_TYPE : { kind: "either", options: optionsOf(type) };
}

/** What a single pointer points to; any other type as it is. Member access sees through one pointer. */
export function pointee(type: Type): Type {
  return mapType(type, (one) => (one.kind === "pointer" && one.size === "one" ? one.child : one));
}

/** The payload of an optional or an error union. A C pointer is its own. */
export function unwrap(type: Type, ...kinds: ("optional" | "errorUnion")[]): Type {
  return mapType(type, (one) => {
    if (one.kind === "pointer" && one.size === "c") return one;
    return "child" in one && kinds.some((kind) => kind === one.kind) ? one.child : UNKNOWN_TYPE;
  });
}
