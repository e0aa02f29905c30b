import { closest, Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Source } from "../syntax/source";

/** The node that a hover on a token is about. The dot of `.tag` stands for the tag, and `.{` for its type. */
export function subjectAt(source: Source, token: number): Node {
  const { tokens } = source;
  const node = source.nodeAt(token);
  const isAfterDot = tokens.kind(token - 1) === Kind.Dot;
  if (tokens.kind(token) === Kind.Dot && node.type === "field_expression" && node.first === token)
    return node.child("member") ?? node;
  if (node.first === token && isAfterDot && node.parent?.type === "anonymous_struct_initializer")
    return node.parent;

  // The grammar does not know `asm ("" ::: .{ .memory = true })`, so the tree has no node for a clobber.
  const isUnparsed = tokens.kind(token) === Kind.Word && node.type !== "identifier" && isAfterDot;
  const assembly = isUnparsed ? closest(node, ({ type }) => type === "asm_expression") : undefined;
  if (!assembly || tokens.kind(token + 1) !== Kind.Equals) return node;
  return Object.assign(new Node(source, "identifier", token, token, "clobber"), { parent: assembly });
}
