import { type Known, knownOf } from "../resolve/content";
import { declarationValue } from "../resolve/declarations";
import { evaluate } from "../resolve/evaluate";
import type { Declaration, Frame, Value } from "../resolve/model";
import { identifier, quote } from "../syntax/literals";
import type { Node } from "../syntax/node";
import type { Line } from "./excerpt";
import { extra } from "./extra";

const MAX_LENGTH = 80;
const LITERAL = /^(-?\d\w*|'[^']*'|"([^"\\]|\\.)*"|\\\\[\s\S]*|\.\w+|true|false|null)$/;

/** A line with what a constant holds, or a field where it is read, if that is known and not plain to see. */
export function presentValue(declaration: Declaration, hovered: Node, frame: Frame): Line[] {
  const text = extra(frame, () => {
    const value = constantValue(declaration) ?? fieldValue(declaration.node, hovered, frame);
    return value && spellKnown(knownOf(value));
  });
  return text ? [{ text: `// = ${text}` }] : [];
}

/** A comptime value as a short literal. Nothing for a type or a struct. */
export function spellKnown(known: Known | undefined): string | undefined {
  if (known === undefined) return undefined;
  if (typeof known === "object" && known)
    return known.tag === undefined || known.field ? undefined : `.${identifier(known.tag)}`;
  const text = typeof known === "string" ? quote(known) : String(known);
  return text.length <= MAX_LENGTH ? text : undefined;
}

function constantValue(declaration: Declaration): Value | undefined {
  const written = declaration.node.type === "variable_declaration" && declaration.node.child("value");
  return written && !LITERAL.test(written.text) ? declarationValue(declaration) : undefined;
}

function fieldValue(field: Node, hovered: Node, frame: Frame): Value | undefined {
  const object = hovered.role === "member" ? hovered.parent?.child("object") : undefined;
  // `Shape.dot` is a tag, and no value of the field.
  const isRead = field.type === "container_field" && object && !evaluate(object, frame).denotes;
  return isRead ? evaluate(hovered.parent, frame) : undefined;
}
