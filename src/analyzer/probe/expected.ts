import { jumpTarget } from "../resolve/branches";
import { initializerOf } from "../resolve/resolve";
import { enclosingFunction } from "../resolve/scope";
import { quote } from "../syntax/literals";
import type { Node } from "../syntax/node";
import type { Restater } from "./restate";
import { GENERIC, Unstatable } from "./unstatable";

const PASSES_ON = /^(unary|parenthesized|comptime|try|catch|if|switch)_expression$/;

/** The type that a `.name` without an object belongs to, restated from the code around it. */
export function restateOwner(access: Node, restater: Restater): string {
  const { library } = restater.appendix;
  const list = initializerOf(access);
  const literal = access.role === "function" ? access.parent : access;
  return list ? restateInitialized(list, restater) : `${library}.Unwrapped(${expected(literal, restater)})`;
}

/** The type that a `{ … }` initialises. */
export function restateInitialized({ parent }: Node, restater: Restater): string {
  const written = parent?.type === "struct_initializer" ? parent.children[0] : undefined;
  if (!written) return `${restater.appendix.library}.Unwrapped(${expected(parent, restater)})`;
  // `[_]T` is no type by itself.
  const item = /^\[_\b/.test(written.text) ? written.children.at(-1) : undefined;
  return item ? `[1](${restater.expression(item)})` : restater.expression(written);
}

function expected(node: Node | undefined, restater: Restater): string {
  const type = node?.parent && wantedBy(node.parent, node, restater);
  if (!type) throw new Unstatable(GENERIC);
  return type;
}

function wantedBy(parent: Node, node: Node, restater: Restater): string | undefined {
  const { library } = restater.appendix;
  const { children } = parent;
  const [first] = children;
  const index = children.indexOf(node);
  const written = (type: Node | undefined): string | undefined => type && restater.expression(type);
  const typeOf = (value: Node | undefined): string | undefined =>
    value && `@TypeOf(${restater.expression(value)})`;
  switch (parent.type) {
    case "variable_declaration":
    case "container_field":
      return written(parent.child("type"));
    case "return_expression": {
      const type = enclosingFunction(parent)?.child("type");
      return written(type?.type === "error_union_type" ? type.children.at(-1) : type);
    }
    case "break_expression":
      return expected(jumpTarget(parent), restater);
    case "assignment_expression": {
      const list = first && initializerOf(first);
      const name = quote(first?.child("member")?.name ?? "");
      return list ? `@FieldType(${restateInitialized(list, restater)}, ${name})` : typeOf(first);
    }
    case "initializer_list":
      return `${library}.Item(${restateInitialized(parent, restater)}, ${index})`;
    case "arguments":
      return parent.preceding === "@as" ? written(first) : undefined;
    case "call_expression":
      return first && `${library}.Parameter(@TypeOf(${callee(first, restater)}), ${children.length - index})`;
    case "switch_case":
      return index < children.length - 1
        ? typeOf(parent.parent?.children.find(({ type }) => type !== "block_label"))
        : expected(parent.parent, restater);
    case "binary_expression":
      return typeOf(children[1 - index]);
    default:
      return PASSES_ON.test(parent.type) ? expected(parent, restater) : undefined;
  }
}

/** A method is no value, so it is taken from its type. */
function callee(node: Node, restater: Restater): string {
  const [object, member] = [node.child("object"), node.child("member")];
  if (!member) return restater.expression(node);
  return `${object ? restater.owner(object) : restateOwner(node, restater)}.${member.text}`;
}
