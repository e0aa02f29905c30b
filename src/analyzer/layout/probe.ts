import { builtinCallOf, type Hover } from "../hover/hover";
import { declarationValue } from "../resolve/declarations";
import type { Declaration } from "../resolve/model";
import { enclosingContainer, lookUp, nameOf } from "../resolve/scope";
import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import { Restater } from "./restate";

/** A question to the compiler about one type. */
export interface Probe {
  source: Source;
  /** The source's text with the question appended. */
  text: string;
  /** The field that was hovered, if it was one. The type asked about is then its container. */
  field?: string;
}

/** Whether a hover is about something that can have a size. */
export function hasLayout({ declaration }: Hover): boolean {
  if (!declaration || /^(block_label|function_declaration)$/.test(declaration.node.type)) return false;
  if (declaration.node.parent?.type === "error_set_declaration") return false;
  const { type, denotes } = declarationValue(declaration);
  if (denotes?.kind !== "container" || denotes.node.parent) return type.kind !== "function";
  // A file without fields is a namespace.
  return denotes.node.source.members().some(({ kind }) => kind === "field");
}

/** Throws `Unstatable` if the type cannot be named at the top level of a file. */
export function makeProbe(hovered: Node, declaration: Declaration): Probe {
  const access = hovered.role === "member" ? hovered.parent : undefined;
  const object = access?.child("object");
  // `.name` alone has no object to restate, so it is asked about where it is declared.
  const { source } = access && !object ? declaration.node : hovered;
  let prefix = "zigtidy_";
  while (source.tokens.text.includes(prefix)) prefix += "x";
  const restater = new Restater(prefix);
  const probe = (subject: string, field?: string): Probe => ({
    source,
    text: append(source, prefix, subject, field),
    field,
  });

  const { node } = declaration;
  if (node.type === "container_field") {
    const container = enclosingContainer(node);
    const field = container.type === "enum_declaration" ? undefined : nameOf(node)?.name;
    return probe(object ? restater.expression(object) : restater.container(container), field);
  }
  if (access) return probe(object ? restater.expression(access) : restater.declaration(node));
  const call = builtinCallOf(hovered);
  if (call) return probe(restater.expression(call));

  const own =
    hovered.role === "name" ? hovered.parent : hovered.parent?.type === "payload" ? hovered : undefined;
  const named = own ?? lookUp(hovered.name, hovered) ?? node;
  // A local's written type is enough, and its value may be beyond restating.
  const written = named.member ? undefined : named.child("type");
  const isEnough = written && written.text !== "type" && written.text !== "anytype";
  return probe(isEnough ? restater.expression(written) : restater.declaration(named));
}

/** Its own names all start with the prefix, since Zig lets nothing shadow the file's. */
function append(source: Source, p: string, subject: string, field: string | undefined): string {
  const last = source.members().at(-1);
  const seesThroughPointer = field !== undefined;
  return `${source.tokens.text}
${last?.kind === "field" && !last.isTerminated ? "," : ""}
comptime {
    @setEvalBranchQuota(1_000_000);
    const ${p}this = @This();
    const ${p}any = struct { fn any(comptime ${p}A: type) ${p}A { unreachable; } }.any;
    _ = .{ &${p}this, &${p}any };
    const ${p}Given = if (@TypeOf(${subject}) == type) ${subject} else @TypeOf(${subject});
    const ${p}T = if (${seesThroughPointer} and @typeInfo(${p}Given) == .pointer) @typeInfo(${p}Given).pointer.child else ${p}Given;
    const ${p}target = @import("builtin").target;
    @compileLog("zigtidy target", @tagName(${p}target.cpu.arch), @tagName(${p}target.os.tag), @tagName(${p}target.abi));
    @compileLog("zigtidy type", @tagName(@typeInfo(${p}T)), @sizeOf(${p}T), @alignOf(${p}T));
    switch (@typeInfo(${p}T)) {
        inline .@"struct", .@"union" => |${p}info, ${p}kind| {
            const ${p}packed = ${p}info.layout == .@"packed";
            if (${p}packed) @compileLog("zigtidy bits", @bitSizeOf(${p}T));
            for (${p}info.fields) |${p}field| {
                if (${p}kind == .@"struct" and ${p}field.is_comptime) continue;
                const ${p}size = if (${p}packed) @bitSizeOf(${p}field.type) else @sizeOf(${p}field.type);
                if (${p}kind == .@"union") {
                    @compileLog("zigtidy field", ${p}field.name, ${p}size);
                } else {
                    const ${p}offset = if (${p}packed) @bitOffsetOf(${p}T, ${p}field.name) else @offsetOf(${p}T, ${p}field.name);
                    @compileLog("zigtidy field", ${p}field.name, ${p}size, ${p}offset);
                }
            }
        },
        else => {},
    }
    @compileLog("zigtidy end");
}
`;
}
