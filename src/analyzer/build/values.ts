import { decode } from "../syntax/bytes";
import { quote, unquote } from "../syntax/literals";
import type { Node } from "../syntax/node";
import type { ControlFlow, PathCondition } from "./control-flow";
import {
  type DependencyCall,
  type External,
  type FileRoot,
  type Module,
  type Options,
  type Program,
  Reachability,
} from "./model";

/** What an expression of a build script is known to be. */
export type Value =
  | { kind: "unknown" }
  /** `void`, `undefined`, an error, or no value since the code has left. */
  | { kind: "nothing" }
  /** A boolean, number, string or enum tag, in one spelling. A string keeps the node that it came from. */
  | { kind: "literal"; code: string; node?: Node }
  /** A null keeps what another build would have in its place. */
  | { kind: "optional"; payload: Value; isNull: boolean | undefined }
  | Struct
  | { kind: "container" | "function"; node: Node }
  | { kind: "builder" | "dependency"; via: DependencyCall[] }
  /** A module's `import_table`, or else the builder's `modules`. */
  | { kind: "table"; module?: Module }
  | { kind: "generated"; root: Options }
  | { kind: "translation"; libc: boolean }
  /** The step that `zig build` runs by default. */
  | { kind: "install" }
  | FileRoot
  | Module
  | External
  | Program
  | Options;

/** Also a tuple or array, whose fields are named by their index. */
export interface Struct {
  kind: "struct";
  fields: Map<string, Value>;
  type?: Node;
  isVariable?: boolean;
  createdUnder: PathCondition;
}

export interface Alternative {
  value: Value;
  reachability: number;
}

export const UNKNOWN: Value = { kind: "unknown" };
export const NOTHING: Value = { kind: "nothing" };
export const NULL: Value = { kind: "optional", payload: NOTHING, isNull: true };

export const literal = (code: string | boolean): Value => ({ kind: "literal", code: String(code) });
export const ofBytes = (bytes: string | undefined): Value =>
  bytes === undefined ? UNKNOWN : literal(quote(bytes));

export function struct(fields: Iterable<[string, Value]>, flow: ControlFlow): Struct {
  return { kind: "struct", fields: new Map(fields), createdUnder: flow.now };
}

/** A literal or null, as Zig code. */
export function codeOf(value: Value | undefined): string | undefined {
  if (value?.kind === "optional") return value.isNull ? "null" : undefined;
  return value?.kind === "literal" ? value.code : undefined;
}

export function bytesOf(value: Value | undefined): string | undefined {
  const code = codeOf(value);
  return code?.startsWith('"') ? unquote(code) : undefined;
}

export function textOf(value: Value | undefined): string | undefined {
  const bytes = bytesOf(value);
  return bytes && decode(bytes);
}

export function truthOf(value: Value | undefined): boolean | undefined {
  const code = codeOf(value);
  return code === "true" || (code === "false" ? false : undefined);
}

export function fieldOf(value: Value | undefined, name: string): Value | undefined {
  return value?.kind === "struct" ? value.fields.get(name) : undefined;
}

export function itemsOf(value: Value | undefined): Value[] | undefined {
  const isList = value?.kind === "struct" && (value.fields.size === 0 || value.fields.has("0"));
  return isList ? [...value.fields.values()] : undefined;
}

export function payloadOf(value: Value): Value {
  return value.kind === "optional" ? value.payload : value;
}

export function isPresent(value: Value): boolean | undefined {
  if (value.kind === "optional") return value.isNull ? false : undefined;
  return value.kind === "unknown" || value.kind === "nothing" ? undefined : true;
}

/** What the alternatives that a plain build may take agree on. Failing any, what the others do. */
export function choose(alternatives: Alternative[]): Value {
  const agreed = (areOff: boolean): Value =>
    alternatives
      .filter(({ reachability }) => (reachability === Reachability.Never) === areOff)
      .reduce((all, { value }) => merge(all, value), NOTHING);
  const taken = agreed(false);
  if (taken.kind === "nothing") return agreed(true);
  return taken.kind === "optional" && taken.payload.kind === "nothing"
    ? { ...taken, payload: payloadOf(agreed(true)) }
    : taken;
}

/** What a variable or field holds after an assignment that may not run. */
export function overwrite(old: Value, value: Value, reachability: number): Value {
  if (reachability === Reachability.Always) return value;
  return choose([
    { value: old, reachability: Reachability.Maybe },
    { value, reachability },
  ]);
}

function merge(a: Value, b: Value): Value {
  if (a === b || b.kind === "nothing") return a;
  if (a.kind === "nothing") return b;
  if (a.kind === "optional" || b.kind === "optional") {
    const isNull = (isPresent(a) === false && isPresent(b) === false) || undefined;
    return { kind: "optional", payload: merge(payloadOf(a), payloadOf(b)), isNull };
  }
  const key = keyOf(a);
  return key !== undefined && key === keyOf(b) ? a : UNKNOWN;
}

/** For the values that are the same when they read the same. */
function keyOf(value: Value): string | undefined {
  if (value.kind === "literal") return value.code;
  if (!("via" in value)) return undefined;
  return JSON.stringify({ ...value, via: value.via.map(({ name }) => name) });
}
