import type { Node } from "../syntax/node";
import { evaluate } from "./evaluate";
import type { Frame } from "./interpreter";
import { assign } from "./names";
import { MAX_JOINED } from "./strings";
import {
  bytesOf,
  choose,
  codeOf,
  isPresent,
  itemsOf,
  literal,
  ofBytes,
  payloadOf,
  struct,
  truthOf,
  UNKNOWN,
  type Value,
} from "./values";

/** The grammar takes `!a` for a type. */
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
    // A build is taken to get past `orelse return`, unless it plainly does not.
    const isLeaving = /^(return|break|continue)_/.test(second?.type ?? "");
    const isNeeded = present === undefined && !isLeaving ? undefined : present === false;
    return choose([
      flow.branch(present, () => payloadOf(left)),
      flow.branch(isNeeded, () => evaluate(second, frame)),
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
  // A float has many spellings.
  return a === undefined || b === undefined || /\d[.eEpP]/.test(`${a} ${b}`) ? undefined : a === b;
}

function joined(left: Value, right: Value, { interpreter }: Frame): Value {
  const [a, b] = [bytesOf(left), bytesOf(right)];
  if (a !== undefined && b !== undefined) return a.length + b.length > MAX_JOINED ? UNKNOWN : ofBytes(a + b);
  const [head, tail] = [itemsOf(left), itemsOf(right)];
  if (!head || !tail || head.length + tail.length > MAX_JOINED) return UNKNOWN;
  return struct(Object.entries([...head, ...tail]), interpreter.flow);
}
