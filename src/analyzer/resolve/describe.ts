import { encode } from "../syntax/bytes";
import type { Node } from "../syntax/node";
import { declarationValue } from "./declarations";
import type { Container, Frame, Type, Value } from "./model";
import { enclosingFunction, nameOf, parametersOf } from "./scope";

const MAX_LENGTH = 200;
/** Types of values that Zig has no plain name for. */
const NAMELESS = new Set(["null", "undefined", "enum literal", "noreturn"]);

/** A type as a reader would write it. Nothing if any part of it is in doubt. */
export function describeType(type: Type): string | undefined {
  const text = spell(type);
  return text !== undefined && text.length <= MAX_LENGTH ? text : undefined;
}

/** An argument, for the name of a generic instance. */
export function describeValue({ denotes, known }: Value, written: Node, frame: Frame): string {
  const text = denotes ? describeType(denotes) : known === undefined ? undefined : String(known);
  const isTag = written.type === "field_expression" && !written.child("object");
  const isReadable = (isTag || !frame.callee) && written.text.length <= 40 && !written.text.includes("\n");
  return text ?? (isReadable ? written.text : "...");
}

function spell(type: Type): string | undefined {
  const around = (prefix: string | undefined, child: Type): string | undefined => {
    const inner = prefix === undefined ? undefined : spell(child);
    return inner === undefined ? undefined : prefix + inner;
  };
  switch (type.kind) {
    case "primitive":
      return NAMELESS.has(type.name) ? undefined : type.name;
    case "pointer":
    case "array":
      return around(type.prefix, type.child);
    case "optional":
      return around("?", type.child);
    case "errorUnion":
      return around(`${(type.errors && spell(type.errors)) ?? ""}!`, type.child);
    case "container":
      return type.name ?? containerName(type);
    case "function":
      return type.node.type === "function_signature" && !type.frame.callee
        ? type.node.text.replace(/\s+/g, " ")
        : undefined;
    case "tuple":
      return undefined;
    default:
      return type.name;
  }
}

/** For a container that was reached other than by its name, as through `@This()`. */
function containerName({ node, frame }: Container): string | undefined {
  const { parent } = node;
  if (frame.made?.node === node) return frame.made.name;
  if (!parent) return /([^/\\]+)\.zig$/.exec(encode(node.source.path))?.[1];
  if (node.role === "value") return nameOf(parent)?.text;
  const maker = parent.type === "return_expression" ? enclosingFunction(node) : undefined;
  if (!maker) return node.text.length <= 60 && !node.text.includes("\n") ? node.text : undefined;
  const values = parametersOf(maker).map((parameter) => {
    const value = declarationValue({ node: parameter, frame });
    return describeValue(value, nameOf(parameter) ?? parameter, frame);
  });
  return `${nameOf(maker)?.text}(${values.join(", ")})`;
}
