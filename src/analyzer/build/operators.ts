import type { Node } from "../syntax/node";
import { evaluate } from "./evaluate";
import type { Frame } from "./interpreter";
import { assign } from "./names";
import { joinedBytes, MAX_JOINED, noteUses } from "./strings";
import { modelName, modeOf } from "./targets";
import {
  choose,
  codeOf,
  isPresent,
  itemsOf,
  literal,
  payloadOf,
  tagOf,
  truthOf,
  tuple,
  UNKNOWN,
  type Value,
} from "./values";

/** `!a`, `-a` or `&a`. The grammar reads the first as a type. */
export function prefixValue(node: Node, frame: Frame): Value {
  const operand = node.children.at(-1);
  const value = evaluate(operand, frame);
  const operator = node.source.tokens.slice(node.first);
  const [code, truth] = [codeOf(value), truthOf(value)];
  if (operator === "!") return truth === undefined ? UNKNOWN : literal(!truth);
  if (operator === "-") return code && /^[1-9]/.test(code) ? literal(`-${code}`) : UNKNOWN;
  if (operator !== "&") return UNKNOWN;
  // Whoever has the pointer can change it.
  if (operand && code !== undefined) assign(operand, UNKNOWN, frame);
  return code === undefined ? value : UNKNOWN;
}

export function infixValue(node: Node, frame: Frame): Value {
  const { flow } = frame.interpreter;
  const [first, second] = node.children;
  const operator = node.source.tokens.slice((first?.last ?? 0) + 1, (second?.first ?? 0) - 1);
  const left = evaluate(first, frame);
  if (operator === "orelse") {
    const present = isPresent(left);
    // `lazyDependency(…) orelse return` is assumed not to return, unless its operand is known to be null.
    const isLeaving = /^(return|break|continue)_/.test(second?.type ?? "");
    const isNeeded = present === undefined && !isLeaving ? undefined : present === false;
    return choose([
      flow.branch(present, () => payloadOf(left)),
      flow.branch(isNeeded, () => {
        const value = evaluate(second, frame);
        return left.kind === "optional" && value.kind === "literal" && left.type
          ? { ...value, type: left.type }
          : value;
      }),
    ]);
  }
  const right = evaluate(second, frame);
  if (operator === "++") return joined(left, right, frame);
  if (operator === "and" || operator === "or") {
    const decides = operator === "or";
    const truths = [truthOf(left), truthOf(right)];
    return truths.includes(decides)
      ? literal(decides)
      : truths.includes(undefined)
        ? UNKNOWN
        : literal(!decides);
  }
  if (/^[<>]=?$/.test(operator)) return compared(left, operator, right);
  const isSame = areEqual(left, right);
  return isSame === undefined || !/^[=!]=$/.test(operator)
    ? UNKNOWN
    : literal(isSame === (operator === "=="));
}

export function areEqual(left: Value, right: Value): boolean | undefined {
  const [a, b] = [codeOf(left), codeOf(right)];
  if (a === "null" || b === "null") {
    const present = isPresent(a === "null" ? right : left);
    return present === undefined ? undefined : !present;
  }
  if (left.kind === "container" && right.kind === "container")
    return left.node === right.node ? left.closure === right.closure || undefined : false;
  // A union equals the tag of its one field.
  if (left.kind === "struct" && left.fields.size === 1 && tagOf(right))
    return left.fields.has(tagOf(right) ?? "");
  for (const nameOf of [modelName, modeOf])
    if (nameOf(left) && nameOf(right)) return nameOf(left) === nameOf(right);
  // Floats are not compared, as `1.0` and `1e0` are equal.
  return a === undefined || b === undefined || [a, b].some((code) => /^-?\d.*[.eEpP]/.test(code))
    ? undefined
    : a === b;
}

function compared(left: Value, operator: string, right: Value): Value {
  const [a, b] = [left, right].map((value) => /^-?\d+$/.exec(codeOf(value) ?? "")?.[0]);
  if (!a || !b) return UNKNOWN;
  const [low, high] = operator.startsWith("<") ? [a, b] : [b, a];
  return literal(a === b ? operator.endsWith("=") : BigInt(low) < BigInt(high));
}

function joined(left: Value, right: Value, { interpreter }: Frame): Value {
  const [head, tail] = [itemsOf(left), itemsOf(right)];
  noteUses([left, right], interpreter);
  if (!head || !tail) return joinedBytes([left, right], "");
  interpreter.stepsLeft -= head.length + tail.length;
  return head.length + tail.length > MAX_JOINED ? UNKNOWN : tuple([...head, ...tail], interpreter.flow);
}
