import { knownOf } from "../resolve/content";
import { describeType } from "../resolve/display/describe";
import { evaluate } from "../resolve/evaluate";
import type { Declaration, Frame } from "../resolve/model";
import { resolve } from "../resolve/resolve";
import { closest, descendants, isContainer, type Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Replacement } from "./excerpt";
import { extra } from "./extra";
import { spellKnown } from "./values";

const MAX_LENGTH = 80;

/**
 * What to show from a token of a generic's container, in one instance: a field's whole type where that is
 * known, or else the argument for a name.
 */
export function withArguments(
  { node: container, frame }: Declaration,
  token: number,
): Replacement | undefined {
  const { source } = container;
  if (!frame.callee || !container.contains(token)) return undefined;
  const node = source.nodeAt(token);
  const type = closest(node, (outer) => outer.first !== token || isFieldType(outer));
  const isWhole =
    type?.first === token &&
    ![...descendants(type)].some(isContainer) &&
    [...descendants(type)].some((inner) => generic(inner, frame));
  const whole = isWhole ? spell(type, frame) : undefined;
  // `List(u8).Node` says no more than the `Node` that is written.
  if (type && whole && !whole.endsWith(`).${type.text}`)) return { text: whole, last: type.last };

  const found = source.tokens.kind(token) === Kind.Word ? generic(node, frame) : undefined;
  const text = found && !found.node.member ? spell(node, frame) : undefined;
  return text ? { text, last: token } : undefined;
}

/** Such as `T = u8`, for each argument of an instance that a method's signature names. */
export function argumentsIn({ node, frame }: Declaration): string[] {
  const parts = frame.callee ? node.children.filter(({ role }) => role !== "body") : [];
  const bindings = parts
    .flatMap((part) => [...descendants(part)])
    .filter((name) => generic(name, frame)?.node.type === "parameter")
    .flatMap((name) => {
      const text = spell(name, frame);
      return text && text !== name.text ? [`${name.text} = ${text}`] : [];
    });
  return [...new Set(bindings)];
}

function isFieldType(node: Node): boolean {
  return node.role === "type" && node.parent?.type === "container_field";
}

/** The declaration of a bare name that each instance gives its own meaning. */
function generic(name: Node, frame: Frame): Declaration | undefined {
  if (name.type !== "identifier" || name.role === "name" || name.preceding === ".") return undefined;
  const found = resolve(name, frame);
  const isBound =
    found?.node.type === "parameter" ? found.frame.arguments.has(found.node) : found?.frame.callee;
  return isBound ? found : undefined;
}

function spell(node: Node, frame: Frame): string | undefined {
  return extra(frame, () => {
    const value = evaluate(node, frame);
    const text = value.denotes ? describeType(value.denotes) : spellKnown(knownOf(value));
    return text && text.length <= MAX_LENGTH ? text : undefined;
  });
}
