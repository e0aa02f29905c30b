import { isLoop } from "../resolve/branches";
import { enclosingFunction } from "../resolve/scope";
import { closest, type Node } from "../syntax/node";
import { evaluate } from "./evaluate";
import type { Frame } from "./interpreter";
import { bind } from "./names";
import { areEqual } from "./operators";
import {
  choose,
  fieldOf,
  isPresent,
  itemsOf,
  literal,
  NOTHING,
  payloadOf,
  tagOf,
  truthOf,
  UNKNOWN,
  type Value,
} from "./values";

const labelOf = (node: Node): string | undefined => node.childOfType("block_label")?.name;

/** The value of a block, branch, loop or jump. Nothing for any other node. */
export function controlValue(node: Node, frame: Frame): Value | undefined {
  const { flow } = frame.interpreter;
  switch (node.type) {
    case "block":
      for (const statement of node.children) evaluate(statement, frame);
      return NOTHING;
    case "labeled_statement":
    case "labeled_type_expression":
    case "block_expression":
      return flow.jumpTarget(node, () => evaluate(node.children.at(-1), frame));
    case "if_statement":
    case "if_expression":
    case "if_type_expression":
      return ifValue(node, frame);
    case "switch_expression":
      return flow.jumpTarget(node, () => switchValue(node, frame));
    case "for_statement":
    case "for_expression":
    case "while_statement":
    case "while_expression":
      return flow.jumpTarget(node, () => loopValue(node, frame));
    case "catch_expression": {
      const value = evaluate(node.children[0], frame);
      capture(node.childOfType("payload"), [], frame);
      flow.branch(false, () => evaluate(node.children.at(-1), frame));
      return value;
    }
    case "return_expression":
    case "break_expression":
    case "continue_expression":
      return jump(node, frame);
    default:
      return undefined;
  }
}

function ifValue(node: Node, frame: Frame): Value {
  const { flow } = frame.interpreter;
  const [condition, ...rest] = node.children;
  const [taken, otherwise] = rest.filter(({ type }) => type !== "payload");
  const payload = rest[0]?.type === "payload" ? rest[0] : undefined;
  const value = evaluate(condition, frame);
  const holds = payload ? isPresent(value) : truthOf(value);
  capture(payload, [payloadOf(value)], frame);
  return choose([
    flow.branch(holds, () => evaluate(taken, frame)),
    flow.branch(holds === undefined ? holds : !holds, () =>
      otherwise ? evaluate(otherwise, frame) : NOTHING,
    ),
  ]);
}

function switchValue(node: Node, frame: Frame): Value {
  const [operand, ...prongs] = node.children.filter(({ type }) => type !== "block_label");
  const value = evaluate(operand, frame);
  const matches = prongs.map((prong) => {
    const items = prong.children.slice(0, -1).filter(({ type }) => type !== "payload");
    const isRange = (item: Node): boolean =>
      item.preceding === "..." || node.source.tokens.is(item.last + 1, "...");
    return items.map((item) => (isRange(item) ? undefined : areEqual(value, evaluate(item, frame))));
  });
  const isMatched = matches.flat().includes(true);
  return choose(
    prongs.map((prong, index) => {
      const own = matches[index] ?? [];
      const isElse = own.length === 0;
      const isOpen = !isMatched && (isElse ? matches.flat() : own).includes(undefined);
      const payload = prong.childOfType("payload");
      const tag =
        payload && own.includes(true) ? tagOf(evaluate(prong.children[own.indexOf(true)], frame)) : undefined;
      capture(payload, [fieldOf(value, tag ?? "") ?? UNKNOWN], frame);
      const isTaken = isOpen ? undefined : isElse ? !isMatched : own.includes(true);
      return frame.interpreter.flow.branch(isTaken, () => evaluate(prong.children.at(-1), frame));
    }),
  );
}

/** A loop over a list that is known is read for each item, and any other once. */
function loopValue(node: Node, frame: Frame): Value {
  const { flow } = frame.interpreter;
  const { operands, payload, body, rest } = partsOf(node);
  const lists = operands.map((operand) => itemsOf(evaluate(operand, frame)));
  for (const list of lists) frame.interpreter.stepsLeft -= list?.length ?? 0;
  const length = node.type.startsWith("for_") ? lists.find((list) => list)?.length : undefined;
  const iterate = (items: Value[]): Value => {
    capture(payload, items, frame);
    return body ? flow.jumpTarget(body, () => evaluate(body, frame)) : NOTHING;
  };
  for (let index = 0; index < (length ?? 0) && frame.interpreter.stepsLeft >= 0; index++) {
    const counted = (operand: Node): Value => (operand.text === "0.." ? literal(`${index}`) : UNKNOWN);
    iterate(operands.map((operand, at) => lists[at]?.[index] ?? counted(operand)));
  }
  // The body of a loop over an empty list is still read, as `-D` options may fill that list.
  if (!length) flow.branch(length === 0 ? false : undefined, () => iterate([]));
  // A `for` over a known list comes to its `else` unless a `break` has left it.
  if (length !== undefined) return rest[0] ? evaluate(rest[0], frame) : NOTHING;
  for (const part of rest) flow.branch(undefined, () => evaluate(part, frame));
  return UNKNOWN;
}

function partsOf(loop: Node): { operands: Node[]; payload?: Node; body?: Node; rest: Node[] } {
  const { tokens } = loop.source;
  const parts = loop.children.filter(({ type }) => type !== "block_label");
  const end = tokens.partner((parts[0]?.first ?? 0) - 1);
  const after = parts.filter(({ first }) => first > end);
  const payload = after[0]?.type === "payload" ? after[0] : undefined;
  const code = after.filter(({ type }) => type !== "payload");
  const body = code.find(({ first }) => !tokens.is(first - 2, ":") || !tokens.is(first - 1, "("));
  const operands = parts.filter(({ first }) => first < end);
  return { operands, payload, body, rest: code.filter((part) => part !== body) };
}

function capture(payload: Node | undefined, values: Value[], frame: Frame): void {
  for (const [index, name] of payload?.children.entries() ?? []) bind(name, values[index] ?? UNKNOWN, frame);
}

function jump(node: Node, frame: Frame): Value {
  const operand = node.children.find(({ type }) => type !== "break_label");
  const value = operand ? evaluate(operand, frame) : NOTHING;
  // Only builds that succeed matter, so returning an error does not put the code after it in doubt.
  if (operand?.type !== "error_type") frame.interpreter.flow.jump(targetOf(node), value);
  return NOTHING;
}

function targetOf(node: Node): Node | undefined {
  if (node.type === "return_expression") return enclosingFunction(node);
  const label = node.childOfType("break_label")?.children[0]?.name;
  const left = closest(node, (outer) => (label === undefined ? isLoop(outer) : labelOf(outer) === label));
  if (node.type === "break_expression" || !left) return left;
  const loop = [left, ...left.children].find(isLoop);
  return loop && partsOf(loop).body;
}
