import type { Node } from "../syntax/node";
import { itemValue, memberValue } from "./access";
import { prongItems, subjectOf } from "./branches";
import { tagType } from "./builtins/reflection";
import { COMPTIME, constant, contentOf, holding, isComptime, phaseOf, RUNTIME } from "./content";
import { evaluate } from "./evaluate";
import { isInline } from "./flow";
import { type Frame, isNamed, optionsOf, roughly, type Type, UNKNOWN, unwrap, type Value } from "./model";
import { runsAtComptime } from "./scope";
import { errorsOf } from "./types/errors";
import { peerValue } from "./types/peers";
import { pointerTo } from "./types/pointers";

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

  if (owner.type === "switch_case") return capture("prong", owner.parent && subjectOf(owner.parent));
  if (owner.type === "catch_expression") return capture("error", owner.children[0]);
  if (owner.type.startsWith("for_")) {
    return capture("item", owner.children.filter(({ type }) => type !== "block_label")[index]);
  }
  return capture(payload.preceding === "else" ? "error" : "payload", owner.child("condition"));
}

export function captureValue(identifier: Node, frame: Frame): Value {
  const capture = captureOf(identifier);
  if (!capture) return UNKNOWN;
  const value = captured(capture, evaluate(capture.operand, frame), frame);
  if (!capture.isPointer) return { ...value, isConst: true };
  return { type: pointerTo(value.type, value.isConst), isConst: true, content: () => phaseOf([value]) };
}

function captured(capture: Capture, value: Value, frame: Frame): Value {
  switch (capture.kind) {
    case "payload":
      return {
        ...holding(unwrap(value.type, "optional", "errorUnion"), () => contentOf(value)),
        isConst: value.isConst,
      };
    case "error":
      return { type: errorsOf(value.type), content: () => phaseOf([value]) };
    case "item":
      return loopValue(capture, value, frame);
    case "prong":
      return prongValue(capture, value, frame);
  }
}

function loopValue({ owner, operand }: Capture, value: Value, frame: Frame): Value {
  const index = constant("usize", isInline(owner) || runsAtComptime(owner) ? COMPTIME : RUNTIME);
  if (operand.type === "range_expression") return index;
  const { type } = value;
  if (type.kind !== "literal") return itemValue(value, () => index);
  return peerValue(
    type.items.map((item) => item.value()),
    frame,
  );
}

function prongValue({ owner, index }: Capture, operand: Value, frame: Frame): Value {
  const { type } = operand;
  const items = prongItems(owner);
  const isUnrolled = owner.source.tokens.is(owner.first, "inline");
  if (index > 0) return { type: tagType(type), content: () => (isUnrolled ? COMPTIME : undefined) };

  const options = optionsOf(type);
  if (options.some((one) => one.kind === "container" && one.node.type === "union_declaration")) {
    if (items.length === 0) return isUnrolled ? UNKNOWN : operand;
    const payloads = items.map((item) => memberValue(operand, item.child("member")?.name ?? ""));
    return { ...peerValue(payloads, frame), isConst: payloads[0]?.isConst };
  }
  // The capture of a single item is that item, which comptime knows.
  const content = () => {
    if (isUnrolled || isComptime(operand)) return COMPTIME;
    return items.length === 1 ? undefined : phaseOf([operand]);
  };
  if (options.some((one) => one.kind === "errorSet" || isNamed(one, "anyerror")))
    return { type: isUnrolled ? roughly(type) : narrowedErrors(type, owner, frame), content };
  return options.some(({ kind }) => kind === "unknown") ? UNKNOWN : { type, content };
}

/** An error is narrowed to those of its prong, or for `else` to those of no other. */
function narrowedErrors(type: Type, prong: Node, frame: Frame): Type {
  const sets = optionsOf(type).flatMap((one) => (one.kind === "errorSet" ? one.sets : []));
  const items = prongItems(prong);
  if (items.length > 0) return { kind: "errorSet", sets, errors: errorNames(items), frame };
  if (isNamed(type, "anyerror")) return type;
  const prongs = prong.parent?.children.filter((other) => other.type === "switch_case") ?? [];
  const taken = errorNames(prongs.flatMap(prongItems));
  const errors =
    taken && type.kind === "errorSet" ? type.errors?.filter((name) => !taken.includes(name)) : undefined;
  return errors?.length ? { kind: "errorSet", sets, errors, frame } : roughly(type);
}

function errorNames(items: Node[]): string[] | undefined {
  const isPlain = items.every((item) => item.type === "error_type");
  return isPlain ? items.map(({ source, last }) => source.tokens.name(last)) : undefined;
}
