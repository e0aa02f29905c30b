import { decode } from "../syntax/bytes";
import { quote, unquote } from "../syntax/literals";
import type { Node } from "../syntax/node";
import type { ControlFlow, PathCondition } from "./control-flow";
import type { Frame } from "./interpreter";
import {
  type DependencyCall,
  type External,
  type FileRoot,
  type Header,
  type Module,
  type Options,
  type Program,
  Reachability,
  type Translation,
  type WrittenFile,
} from "./model";

/** What an expression of a build script is known to be. */
export type Value =
  | { kind: "unknown" }
  /** `void`, `undefined`, an error, or what a jump leaves behind. */
  | { kind: "nothing" }
  /** A boolean, number, string or enum tag, in one spelling. A string keeps its node, and a tag its enum. */
  | { kind: "literal"; code: string; node?: Node; type?: Closure }
  /** A null keeps what another build would have in its place, and an option's null its type. */
  | { kind: "optional"; payload: Value; isNull: boolean | undefined; type?: Closure }
  | Struct
  | List
  | Standard
  | ({ kind: "container" | "function" } & Closure)
  /** `@typeInfo(of)`, or its payload. */
  | { kind: "typeInfo"; of: Value }
  | { kind: "builder" | "dependency"; via: DependencyCall[] }
  /** A module's `import_table`, or else the builder's `modules`. */
  | { kind: "table"; module?: Module }
  /** A module's `c_macros`. */
  | { kind: "macros"; module: Module }
  /** The file that a step writes. */
  | { kind: "generated"; root: Options | Translation }
  /** The translate-c package's `Translator`. */
  | { kind: "translator"; translation: Translation; module: Module }
  | Step
  | Folder
  | ConfigHeader
  | FileRoot
  | WrittenFile
  | Translation
  | Module
  | External
  | Program
  | Options;

/** A container or function, with the call in which it was declared. */
export interface Closure {
  node: Node;
  closure: Frame;
}

/** Something in std, by its path from there: "Target.arm.cpu.cortex_m4". */
export interface Standard {
  kind: "std";
  path: string;
}

/** An `ArrayList` or a writer. Its items are missing once they are in doubt; those of a text are strings. */
export interface List {
  kind: "list";
  items: Value[] | undefined;
  isText: boolean;
  createdUnder: PathCondition;
}

/** The install step, or one from `b.step`. */
export interface Step {
  kind: "step";
  /** Whether a plain `zig build` runs it. */
  isDefault: boolean;
  dependencies: Value[];
}

/** The step of `addWriteFiles`, or its folder. */
export interface Folder {
  kind: "folder";
  files: Header[];
}

export interface ConfigHeader {
  kind: "configHeader";
  header: Header;
}

/** Also a tuple or array, whose fields are named by their index. */
export interface Struct {
  kind: "struct";
  fields: Map<string, Value>;
  type?: Closure;
  isVariable?: boolean;
  createdUnder: PathCondition;
}

export interface Alternative {
  value: Value;
  reachability: number;
}

/** How deep the fields of a target's query go. */
const QUERY_DEPTH = 3;

export const UNKNOWN: Value = { kind: "unknown" };
export const NOTHING: Value = { kind: "nothing" };
export const NULL: Value = { kind: "optional", payload: NOTHING, isNull: true };

export const literal = (code: string | boolean): Value => ({ kind: "literal", code: String(code) });
export const ofBytes = (bytes: string | undefined): Value =>
  bytes === undefined ? UNKNOWN : literal(quote(bytes));

export function struct(fields: Iterable<[string, Value]>, flow: ControlFlow): Struct {
  return { kind: "struct", fields: new Map(fields), createdUnder: flow.now };
}

export const record = (fields: Record<string, Value>, flow: ControlFlow): Struct =>
  struct(Object.entries(fields), flow);
export const tuple = (items: Value[], flow: ControlFlow): Struct => struct(Object.entries(items), flow);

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

/** The name of an enum's tag. */
export function tagOf(value: Value | undefined): string | undefined {
  const code = codeOf(value);
  return code?.startsWith(".") ? code.replace(/^\.(?:@"(.*)")?/, "$1") : undefined;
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
  return value.kind === "unknown" || value.kind === "nothing" || value.kind === "std" ? undefined : true;
}

/** The value that a plain build's alternatives agree on. If they have none, that of the other builds. */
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

/** Equal keys mean equal values. Nothing for a value that only equals itself. */
function keyOf(value: Value): string | undefined {
  if (value.kind === "literal") return value.code;
  if (value.kind === "std") return value.path;
  const query = fieldOf(value, "result") && fieldOf(value, "query");
  if (query) return contentKey(query, QUERY_DEPTH);
  if (!("via" in value)) return undefined;
  return JSON.stringify({ ...value, via: value.via.map(({ name }) => name) });
}

/** A key for a struct by what it holds, down to some depth. */
function contentKey(value: Value, depth: number): string | undefined {
  if (value.kind !== "struct") return codeOf(value) ?? keyOf(value);
  const keys = [...value.fields.values()].map((field) =>
    depth > 0 ? contentKey(field, depth - 1) : undefined,
  );
  return keys.includes(undefined) ? undefined : JSON.stringify([[...value.fields.keys()], keys]);
}
