import { descendants, isContainer, type Node } from "../syntax/node";
import { isChoice, isLoop, jumpTarget, liveBranches, subjectOf } from "./branches";
import { isRuntime } from "./content";
import { evaluate } from "./evaluate";
import { type Frame, isNamed } from "./model";
import { operatorOf } from "./operators";
import { step } from "./run";

export interface Jumps {
  /** Those that comptime does not certainly rule out. */
  live: Node[];
  /** Whether it may yet rule out some of them. */
  isInDoubt: () => boolean;
}

/** Nodes that run all of their children, in order. */
const STRAIGHT = /^(block|block_expression|else_clause|(expression|labeled|comptime)_statement)$/;

/** The jumps of some kind under a node. */
export function jumpsUnder(root: Node, frame: Frame, isWanted: (node: Node) => boolean): Jumps {
  const owners = new Set<Node>();
  for (const jump of descendants(root, (node) => !isContainer(node))) {
    if (!isWanted(jump)) continue;
    for (let node: Node | undefined = jump; node && !owners.has(node); node = node.parent) owners.add(node);
  }
  const live: Node[] = [];
  const conditions: (Node | undefined)[] = [];
  /** The statements that control must get past to reach a jump. */
  const hurdles: Node[] = [];
  let isComplete = true;

  /** Whether control certainly leaves by one of the jumps. */
  const leaves = (node: Node | undefined): boolean => {
    if (!node || !owners.has(node)) return false;
    const outcome = step(frame, undefined, () => follow(node));
    isComplete &&= outcome !== undefined;
    return !!outcome && (node === root || !node.childOfType("block_label"));
  };
  const follow = (node: Node): boolean => {
    if (isChoice(node)) {
      leaves(subjectOf(node));
      const branches = liveBranches(node, frame);
      if (branches.length > 1) conditions.push(subjectOf(node));
      return branches.map(leaves).every(Boolean);
    }
    if (STRAIGHT.test(node.type)) {
      const exit = node.children.findIndex(leaves);
      const last = exit < 0 ? node.children.findLastIndex((child) => owners.has(child)) : exit;
      for (const statement of node.children.slice(0, Math.max(last, 0))) hurdles.push(statement);
      return exit >= 0;
    }
    if (isLoop(node) && isInline(node)) conditions.push(undefined);
    // Comptime may skip a `while`, or its `else`.
    const condition = isLoop(node) ? node.child("condition") : undefined;
    if (condition && (condition.text !== "true" || node.children.at(-1)?.preceding === "else"))
      conditions.push(condition);
    if (
      node.type === "catch_expression" ||
      (node.type === "binary_expression" && /^(orelse|and|or)$/.test(operatorOf(node)))
    )
      conditions.push(node.children[0]);
    node.children.forEach(leaves);
    if (isWanted(node)) live.push(node);
    return isWanted(node);
  };
  leaves(root);
  return {
    live: isComplete ? live : [],
    isInDoubt: () =>
      conditions.some((condition) => !isRuntime(evaluate(condition, frame))) ||
      hurdles.some((statement) => mayBeDeadEnd(statement, frame)),
  };
}

/** Whether the compiler may find that a statement never ends, and so skip what follows it. */
function mayBeDeadEnd(node: Node | undefined, frame: Frame): boolean {
  if (!node || node.type === "variable_declaration" || node.source.tokens.is(node.first, "@compileError"))
    return false;
  const isDeadEnd = (inner: Node | undefined): boolean => step(frame, true, () => mayBeDeadEnd(inner, frame));
  if (STRAIGHT.test(node.type)) return node.children.some(isDeadEnd);
  if (isChoice(node)) {
    const outcomes = liveBranches(node, frame).map(isDeadEnd);
    return (
      outcomes.includes(true) && (!outcomes.includes(false) || !isRuntime(evaluate(subjectOf(node), frame)))
    );
  }
  if (!isLoop(node)) return isNamed(evaluate(node, frame).type, "noreturn");
  const isExit = (jump: Node): boolean =>
    jump.type === "break_expression" && [node, node.parent].includes(jumpTarget(jump));
  return node.child("condition")?.text === "true" && ![...descendants(node)].some(isExit);
}

/** Whether comptime certainly keeps the compiler from reaching a node. */
export function isRuledOut(place: Node, frame: Frame): boolean {
  for (let inner = place, outer = place.parent; outer; inner = outer, outer = outer.parent) {
    if (isChoice(outer) && inner !== subjectOf(outer) && !/^(payload|block_label)$/.test(inner.type)) {
      const body = inner.type === "switch_case" ? inner.children.at(-1) : inner;
      if (!liveBranches(outer, frame).includes(body)) return true;
    }
    const before = outer.type === "block" ? outer.children.slice(0, outer.children.indexOf(inner)) : [];
    if (before.some((statement) => isDecidedReturn(statement, frame))) return true;
  }
  return false;
}

export function isInline(loop: Node): boolean {
  const { tokens } = loop.source;
  const label = loop.childOfType("block_label");
  return tokens.is(label ? label.last + 1 : loop.first, "inline");
}

/** `if (os != .windows) return;`, where that holds. */
function isDecidedReturn(statement: Node, frame: Frame): boolean {
  if (statement.type !== "if_statement") return false;
  const [branch, ...others] = liveBranches(statement, frame);
  return others.length === 0 && /^(\{\s*)?(return\b|@compileError)/.test(branch?.text ?? "");
}
