import { lookUp } from "../resolve/scope";
import { isPrimitiveType } from "../syntax/literals";
import { isContainer, type Node } from "../syntax/node";
import { Unstatable } from "./unstatable";

/** A node's text, with other text for each of its children or, in a container, its members. */
export function copy(node: Node, textOf: (child: Node) => string): string {
  const { source } = node;
  const { tokens } = source;
  const members = isContainer(node) ? source.members(node).map((member) => source.tree(member, node)) : [];
  let text = "";
  let at = tokens.start(node.first);
  for (const child of [...node.children, ...members]) {
    text += tokens.text.slice(at, tokens.start(child.first)) + textOf(child);
    at = tokens.end(child.last);
  }
  text += tokens.text.slice(at, tokens.end(node.last));
  return node.type === "multiline_string" ? `${text}\n` : text;
}

/** The declaration of a name that `root` uses and does not declare. Nothing for any other node. */
export function outerDeclaration(node: Node, root: Node): Node | undefined {
  if (node.type !== "identifier" || !isBareName(node)) return undefined;
  const found = lookUp(node.name, node);
  if (!found) throw new Unstatable(`${node.text} is not declared`);
  return root.contains(found.first) && (!found.member || isContainer(root)) ? undefined : found;
}

function isBareName({ role, parent, text }: Node): boolean {
  const namesSomethingElse = /^(payload|block_label|break_label|error_type|error_set_declaration)$/.test(
    parent?.type ?? "",
  );
  return (
    role !== "name" && role !== "member" && !namesSomethingElse && text !== "_" && !isPrimitiveType(text)
  );
}
