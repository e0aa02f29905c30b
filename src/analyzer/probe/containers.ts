import { enclosingContainer, nameOf } from "../resolve/scope";
import { quote } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";
import { copy, outerDeclaration } from "./copy";
import type { Restater } from "./restate";
import { orElse } from "./unstatable";

const WRAPPERS: Record<string, string> = {
  nullable_type: "optional",
  pointer_type: "pointer",
  slice_type: "pointer",
  array_type: "array",
};

/** A container by the names, and the types of fields, that lead to it from one that `top` names. */
export function pathTo(node: Node, top: (container: Node) => string | undefined): string | undefined {
  const { parent } = node;
  const known = isContainer(node) ? top(node) : undefined;
  if (known || !parent) return known;
  const wrapper = WRAPPERS[parent.type];
  if (wrapper && parent.children.at(-1) === node) {
    const whole = pathTo(parent, top);
    return whole && `@typeInfo(${whole}).${wrapper}.child`;
  }
  const name = parent.member && nameOf(parent);
  const owner = name && pathTo(enclosingContainer(parent), top);
  if (!owner) return undefined;
  if (parent.type === "container_field")
    return node.role === "type" ? `@FieldType(${owner}, ${quote(name.name)})` : undefined;
  if (parent.type !== "variable_declaration") return undefined;
  return node.role === "value" ? `${owner}.${name.text}` : `@TypeOf(${owner}.${name.text})`;
}

/**
 * The text of a container that is local to a function, for the top level of its file. Its fields must not
 * depend on a generic parameter. Its declarations may, and are then errors to use.
 */
export function copyContainer(root: Node, restater: Restater): string {
  const rewrite = (node: Node, isNeeded: boolean): string => {
    const restate = (): string | undefined => {
      const outer = outerDeclaration(node, root);
      return outer && restater.declaration(outer);
    };
    const restated = isNeeded
      ? restate()
      : orElse(restate, ({ message }) => restater.appendix.failure(message));
    return (
      restated ??
      copy(node, (child) => rewrite(child, isNeeded && (child.member?.kind ?? "field") === "field"))
    );
  };
  return rewrite(root, true);
}
