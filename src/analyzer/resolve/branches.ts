import { descendants, isContainer, type Node } from "../syntax/node";
import { evaluate } from "./evaluate";
import { type Frame, isNamed, isSameType, ofPrimitive, roughly, UNKNOWN, type Value } from "./model";
import { peerValue } from "./peers";

const JUMPS = new Set(["return_expression", "break_expression", "continue_expression"]);
const STRAIGHT = /^(block|block_expression|expression_statement|labeled_statement|else_clause)$/;

export const isLoop = ({ type }: Node): boolean => /^(for|while)_(statement|expression)$/.test(type);

/** What a `switch` switches on. */
export function operandOf(switchNode: Node): Node | undefined {
  return switchNode.children.find(({ type }) => type !== "block_label");
}

/** What stands before a prong's `=>`. None for `else`. */
export function prongItems(prong: Node): Node[] {
  return prong.children.slice(0, -1).filter(({ type }) => type !== "payload");
}

/** The operand of a `return`, `break` or `continue`. */
export function jumpValue(jump: Node): Node | undefined {
  return jump.children.find(({ type }) => type !== "break_label");
}

/** The block, loop or switch that a `break` or `continue` leaves. */
export function jumpTarget(jump: Node): Node | undefined {
  const label = jump.childOfType("break_label")?.children[0]?.name;
  for (
    let inner = jump, outer = jump.parent;
    outer && !isContainer(outer);
    inner = outer, outer = outer.parent
  ) {
    if (
      label !== undefined ? outer.childOfType("block_label")?.name === label : isLoop(outer) && !isElse(inner)
    )
      return outer;
  }
  return undefined;
}

/** The branches of an `if` that comptime does not rule out. A missing `else` is `undefined`. */
function liveBranches(node: Node, frame: Frame): (Node | undefined)[] {
  const condition = node.child("condition");
  const [taken, otherwise] = node.children.filter((child) => child !== condition && child.type !== "payload");
  const known = condition && evaluate(condition, frame).known;
  const unwraps = node.children[1]?.type === "payload";
  if (known === undefined) return [taken, otherwise];
  return [known === null || (known === false && !unwraps) ? otherwise : taken];
}

/** The value of an `if`, `switch`, block or loop. */
export function branchingValue(node: Node, frame: Frame): Value {
  const or = (branch: Node | undefined): Value => (branch ? evaluate(branch, frame) : ofPrimitive("void"));
  if (node.type.startsWith("if_"))
    return chosenBy(node.child("condition"), liveBranches(node, frame).map(or), frame);

  const canBeLeft = isLoop(node) || node.childOfType("block_label");
  const exits = canBeLeft ? liveJumps(node, frame).filter((jump) => isBreakFrom(node, jump)) : [];
  const values = exits.map((exit) => or(jumpValue(exit)));
  if (node.type === "switch_expression") {
    const prongs = node.children.filter(({ type }) => type === "switch_case");
    return chosenBy(operandOf(node), [...prongs.map((prong) => or(prong.children.at(-1))), ...values], frame);
  }
  const otherwise = node.children.at(-1);
  if (isLoop(node) && otherwise && isElse(otherwise)) values.push(or(otherwise));
  if (values.length > 0) return peerValue(values);
  // Where its value is used, a block without `break` never ends.
  return node.type === "block" ? ofPrimitive(node.children.length > 0 ? "noreturn" : "void") : UNKNOWN;
}

/** A condition that is known at comptime gives the type of one branch, not one that suits them all. */
function chosenBy(condition: Node | undefined, branches: Value[], frame: Frame): Value {
  const value = peerValue(branches);
  const agree = branches.every(({ type }) => isNamed(type, "noreturn") || isSameType(type, value.type));
  return agree || value.denotes || evaluate(condition, frame).isRuntime
    ? value
    : { ...value, type: roughly(value.type) };
}

/** The jumps under a node, but for those that comptime rules out. */
export function liveJumps(root: Node, frame: Frame): Node[] {
  const dead = new Set<Node>();
  const jumps: Node[] = [];
  for (const node of descendants(root, (inner) => !dead.has(inner) && !isContainer(inner))) {
    if (dead.has(node)) continue;
    if (JUMPS.has(node.type)) jumps.push(node);
    if (!node.type.startsWith("if_") || !frame.callee) continue;
    const live = liveBranches(node, frame);
    for (const branch of node.children.slice(1)) if (!live.includes(branch)) dead.add(branch);
  }
  return jumps;
}

/** Whether a live jump runs whenever the statement of `body` that holds it does. */
export function isCertain(jump: Node, body: Node, frame: Frame): boolean {
  for (let node = jump.parent; node && node !== body; node = node.parent) {
    const isDecided = node.type.startsWith("if_") && liveBranches(node, frame).length === 1;
    if (node.childOfType("block_label") || !(isDecided || STRAIGHT.test(node.type))) return false;
  }
  return true;
}

function isBreakFrom(node: Node, jump: Node): boolean {
  return jump.type === "break_expression" && jumpTarget(jump) === node;
}

function isElse(node: Node): boolean {
  const before = node.parent?.children.at(-2);
  return (
    node.type === "else_clause" ||
    node.preceding === "else" ||
    (before?.type === "payload" && before.preceding === "else")
  );
}
