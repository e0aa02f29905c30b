import type { Node } from "../syntax/node";
import { findMember, itemValue } from "./access";
import { operandOf, prongItems } from "./branches";
import { declarationValue } from "./declarations";
import { evaluate } from "./evaluate";
import {
  eitherOf,
  type Frame,
  mapType,
  ofPrimitive,
  pointerTo,
  UNKNOWN,
  UNKNOWN_TYPE,
  unwrap,
  type Value,
} from "./model";

/** What a `|name|` takes its value from. */
export interface Capture {
  kind: "payload" | "error" | "item" | "prong";
  operand: Node;
  /** Its place between the bars. */
  index: number;
  isPointer: boolean;
  /** The `if`, loop, `catch` or prong. */
  owner: Node;
}

export function captureOf(identifier: Node): Capture | undefined {
  const payload = identifier.parent;
  const owner = payload?.parent?.type === "else_clause" ? payload.parent.parent : payload?.parent;
  if (!payload || !owner) return undefined;
  const index = payload.children.indexOf(identifier);
  const capture = (kind: Capture["kind"], operand: Node | undefined): Capture | undefined =>
    operand && operand.last < payload.first
      ? { kind, operand, index, isPointer: identifier.preceding === "*", owner }
      : undefined;

  if (owner.type === "switch_case") return capture("prong", owner.parent && operandOf(owner.parent));
  if (owner.type === "catch_expression") return capture("error", owner.children[0]);
  if (owner.type.startsWith("for_")) {
    return capture("item", owner.children.filter(({ type }) => type !== "block_label")[index]);
  }
  return capture(payload.preceding === "else" ? "error" : "payload", owner.child("condition"));
}

export function captureValue(identifier: Node, frame: Frame): Value {
  const capture = captureOf(identifier);
  if (!capture) return UNKNOWN;
  const operand = evaluate(capture.operand, frame);
  const { type, denotes, known, isConst } = captured(capture, operand, frame);
  if (capture.isPointer)
    return { type: pointerTo(type, isConst), isConst: true, isRuntime: operand.isRuntime };
  return { type, denotes, known, isConst: true, isRuntime: operand.isRuntime };
}

function captured({ kind, operand, owner, index }: Capture, value: Value, frame: Frame): Value {
  switch (kind) {
    case "payload":
      return {
        type: unwrap(value.type, "optional", "errorUnion"),
        known: value.known ?? undefined,
        isConst: value.isConst,
      };
    case "error":
      return {
        type: mapType(value.type, (type) => (type.kind === "errorUnion" && type.errors) || UNKNOWN_TYPE),
      };
    case "item":
      return operand.type === "range_expression" ? ofPrimitive("usize") : itemValue(value, undefined);
    case "prong":
      return index === 0 ? prongValue(owner, value, frame) : UNKNOWN;
  }
}

function prongValue(prong: Node, operand: Value, frame: Frame): Value {
  const { type } = operand;
  // An error is narrowed to those of its prong, which is no type that has a name.
  if (type.kind === "errorSet") return { type: { ...type, name: undefined, frame } };
  if (type.kind === "primitive" || (type.kind === "container" && type.node.type !== "union_declaration"))
    return { type };
  const items = prongItems(prong);
  if (items.length === 0) return prong.source.tokens.is(prong.first, "inline") ? UNKNOWN : { type };
  const payloads = items.map((item) => {
    const field = findMember({ type }, item.child("member")?.name ?? "", "field");
    return field ? declarationValue(field).type : UNKNOWN_TYPE;
  });
  return { type: eitherOf(payloads), isConst: operand.isConst };
}
