import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";

/** How the resolver reaches other files. */
export interface Importer {
  /** The file that `@import(path)` means in `from`. */
  load(from: Source, path: string): Source | undefined;
}

/** The state of one question to the resolver. */
export interface Run {
  importer: Importer;
  /** The file that the question is about. */
  origin: Source;
  stepsLeft: number;
  depth: number;
  deadline: number;
}

/** The arguments of the calls that led to a piece of code. Outside any call, it has none. */
export interface Frame {
  run: Run;
  /** The function called, and the frame in which it was declared. */
  callee?: Node;
  outer?: Frame;
  /** By parameter. Evaluated only when needed. */
  arguments: Map<Node, () => Value>;
  memo: Map<Node, Value>;
  /** The container that the call returned, under the name of the outermost call: `ArrayList(u8)`. */
  made?: Container;
}

/** Where a name comes from: a member, variable, parameter, capture, error or label, or a whole file. */
export interface Declaration {
  node: Node;
  frame: Frame;
}

export interface Pointer {
  kind: "pointer";
  size: "one" | "many" | "slice";
  /** Such as `[]const `. Missing when the exact type is in doubt, though what it points to is not. */
  prefix?: string;
  isConst?: boolean;
  child: Type;
}

export interface Container extends Declaration {
  kind: "container";
  name?: string;
}

export type Type =
  | Pointer
  | Container
  /** With a name, it is shown as that: a type parameter, or a constant that only comptime can work out. */
  | { kind: "unknown"; name?: string }
  | { kind: "primitive"; name: string }
  | { kind: "array"; prefix?: string; child: Type }
  | { kind: "optional"; child: Type }
  | { kind: "errorUnion"; errors?: Type; child: Type }
  | { kind: "errorSet"; sets: Node[]; frame: Frame; name?: string }
  | { kind: "function"; node: Node; frame: Frame }
  | { kind: "tuple"; items: Node[]; frame: Frame }
  /** One of these, by a comptime condition. */
  | { kind: "either"; options: Type[]; name?: string };

/** What is known of an expression. */
export interface Value {
  type: Type;
  /** If it is itself a type: which. */
  denotes?: Type;
  /** Its comptime value, where that is simple. */
  known?: null | boolean | bigint;
  /** Whether its address is `*const T` or `*T`. Missing if it may be neither, as when it is aligned or volatile. */
  isConst?: boolean;
  /** Certainly not known at comptime. */
  isRuntime?: boolean;
}

export const UNKNOWN_TYPE: Type = { kind: "unknown" };
export const UNKNOWN: Value = { type: UNKNOWN_TYPE };

export const primitive = (name: string): Type => ({ kind: "primitive", name });
export const ofPrimitive = (name: string): Value => ({ type: primitive(name) });
export const typeValue = (denotes: Type): Value => ({ type: primitive("type"), denotes });
export const isNamed = (type: Type | undefined, name: string): boolean =>
  type?.kind === "primitive" && type.name === name;

/** Bounds on the work of one question. Past them, all is unknown. */
const MAX_STEPS = 20_000;
const MAX_DEPTH = 200;
const MAX_MS = 2000;

export function startRun(origin: Source, importer: Importer): Frame {
  return {
    run: { importer, origin, stepsLeft: MAX_STEPS, depth: 0, deadline: performance.now() + MAX_MS },
    arguments: new Map(),
    memo: new Map(),
  };
}

/** Takes one step of a run, if it has any left. */
export function step<T>({ run }: Frame, fallback: T, work: () => T): T {
  if (--run.stepsLeft < 0 || run.depth >= MAX_DEPTH || performance.now() > run.deadline) return fallback;
  run.depth++;
  const result = work();
  run.depth--;
  return result;
}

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
  const options: Type[] = [];
  for (const type of types.flatMap(optionsOf)) {
    if (!options.some((other) => isSameType(type, other))) options.push(type);
    if (options.length > 32) return UNKNOWN_TYPE;
  }
  return options.length > 1 ? { kind: "either", options } : (options[0] ?? UNKNOWN_TYPE);
}

/** A type whose members are those of `type`, but which may not be exactly that, and so is never shown. */
export function roughly(type: Type): Type {
  return { kind: "either", options: optionsOf(type) };
}

/** False when in doubt. */
export function isSameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind === "primitive") return isNamed(b, a.name);
  if (a.kind === "container") {
    return (
      b.kind === "container" && a.node === b.node && (a.frame === b.frame || (!!a.name && a.name === b.name))
    );
  }
  if (a.kind === "optional") return b.kind === a.kind && isSameType(a.child, b.child);
  if (a.kind === "pointer" || a.kind === "array") {
    return (
      b.kind === a.kind && a.prefix !== undefined && a.prefix === b.prefix && isSameType(a.child, b.child)
    );
  }
  return false;
}

/** What a single pointer points to; any other type as it is. Member access sees through one pointer. */
export function pointee(type: Type): Type {
  return mapType(type, (one) => (one.kind === "pointer" && one.size === "one" ? one.child : one));
}

/** The payload of an optional or an error union. */
export function unwrap(type: Type, ...kinds: ("optional" | "errorUnion")[]): Type {
  return mapType(type, (one) =>
    "child" in one && kinds.some((kind) => kind === one.kind) ? one.child : UNKNOWN_TYPE,
  );
}

/** The element of an array, a slice, a many-item pointer, or a pointer to an array. */
export function elementOf(type: Type): Type {
  return mapType(pointee(type), (one) =>
    one.kind === "array" || one.kind === "pointer" ? one.child : UNKNOWN_TYPE,
  );
}

export function pointerTo(child: Type, isConst: boolean | undefined): Type {
  const prefix = isConst === undefined ? undefined : isConst ? "*const " : "*";
  return { kind: "pointer", size: "one", prefix, isConst, child };
}

/** The `isConst` of what is reached through a value, by `.field`, `[i]` or `.*`. */
export function isConstInside({ type, isConst }: Value): boolean | undefined {
  if (type.kind === "pointer")
    return /^(\*|\[\*?(:\w+)?\])(const )?$/.test(type.prefix ?? "") ? type.isConst : undefined;
  const isPlain = type.kind === "container" || (type.kind === "array" && type.prefix !== undefined);
  return isPlain ? isConst : undefined;
}
