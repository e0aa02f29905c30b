import { prongItems } from "../resolve/branches";
import { type Capture, captureOf } from "../resolve/captures";
import { isGeneric, nameOf, runsAtComptime } from "../resolve/scope";
import type { Node } from "../syntax/node";
import type { Restater } from "./restate";
import { GENERIC, Unstatable } from "./unstatable";

export const INLINED = "it can have another type each time that it is inlined";

/** What a variable, parameter or capture holds, restated. */
export function restateLocal(node: Node, restater: Restater): string {
  const type = node.child("type");
  const isComptime = runsAtComptime(node);
  if (node.type === "parameter") {
    if (!type || isComptime || isGeneric(node)) throw new Unstatable(GENERIC);
    return restater.place("*const ", restater.expression(type));
  }
  const isConst = nameOf(node)?.preceding === "const";
  // A `var` in comptime code has a comptime value, which a run-time stand-in would lack.
  if (isComptime && !isConst) throw new Unstatable("it is local to comptime code");
  const capture = node.parent?.type === "payload" ? captureOf(node) : undefined;
  if (capture) return capture.isPointer ? `(&${captured(capture, restater)})` : captured(capture, restater);

  const value = node.child("value");
  const alignment = node.childOfType("byte_alignment")?.children[0];
  if (!isConst || alignment || (type && !isComptime && isCallOfDeclLiteral(value))) {
    const pointer = `*${alignment ? `align(${restater.expression(alignment)}) ` : ""}${isConst ? "const " : ""}`;
    return restater.place(pointer, type ? restater.expression(type) : `@TypeOf(${initial(node, restater)})`);
  }
  // `comptime` is dropped, as it is an error where the name is used in a type.
  const forced = value?.type === "comptime_expression" ? value.children[0] : undefined;
  const given = forced ? restater.expression(forced) : initial(node, restater);
  const whole = type ? `@as(${restater.expression(type)}, ${given})` : `(${given})`;
  return isComptime || forced ? restater.appendix.hoist(whole) : whole;
}

/** Whether a loop or a prong is `inline`. */
export function isInline(owner: Node): boolean {
  const { tokens } = owner.source;
  return (
    tokens.is(owner.first, "inline") || tokens.is(owner.first + 2, "inline") || owner.preceding === "inline"
  );
}

/** `.init(…)`, perhaps under `try`, which cannot be restated without its result type. */
function isCallOfDeclLiteral(value: Node | undefined): boolean {
  if (value?.type === "try_expression" || value?.type === "catch_expression")
    return isCallOfDeclLiteral(value.children[0]);
  return value?.type === "call_expression" && value.source.tokens.is(value.first, ".");
}

function initial(variable: Node, restater: Restater): string {
  const { parent } = variable;
  const isPart = parent?.type === "destructuring";
  const value = (isPart ? parent : variable).child("value");
  if (!value) throw new Unstatable("it has no value");
  return isPart
    ? `(${restater.expression(value)})[${parent.children.indexOf(variable)}]`
    : restater.expression(value);
}

function captured({ kind, operand, owner, index }: Capture, restater: Restater): string {
  const items = kind === "prong" ? prongItems(owner) : [];
  if (isInline(owner) && items.length !== 1) throw new Unstatable(INLINED);
  const anyIndex = restater.appendix.any("usize");
  if (operand.type === "range_expression") return anyIndex;
  const whole = restater.expression(operand);
  if (kind === "item") return `(${whole})[${anyIndex}]`;
  if (kind === "error")
    return restater.place("*const ", `@typeInfo(@TypeOf(${whole})).error_union.error_set`);
  if (kind === "payload") {
    const afterElse = owner.childOfType("else_clause")?.children ?? owner.children;
    const catches = afterElse.some(({ type, preceding }) => type === "payload" && preceding === "else");
    return catches ? restater.payload(whole) : `(${whole}).?`;
  }
  // With several items, or for an error, the type is none of the operand's own.
  const tag =
    items.length === 1 && index === 0 && items[0]?.type === "field_expression" && items[0].child("member");
  if (!tag) throw new Unstatable("its type is known only inside its function");
  return `(${whole}).${tag.text}`;
}
