import { isContainer, type Node } from "../syntax/node";
import { argumentsOf, builtinName } from "./builtins/arguments";
import { isRuntime, type Known, knownOf } from "./content";
import { evaluate } from "./evaluate";
import { jumpsUnder } from "./flow";
import { type Frame, ofPrimitive, roughly, typeValue, UNKNOWN, type Value } from "./model";
import { lookUp } from "./scope";
import { areEqual } from "./types/equality";
import { peerValue } from "./types/peers";

export const isLoop = ({ type }: Node): boolean => /^(for|while)_(statement|expression)$/.test(type);
export const isChoice = ({ type }: Node): boolean => type.startsWith("if_") || type === "switch_expression";

/** The value of an `if`, `switch`, block or loop. */
export function branchingValue(node: Node, frame: Frame): Value {
  const fallback = defaultForRoot(node, frame);
  if (fallback) return fallback;
  const or = (branch: Node | undefined): Value => (branch ? evaluate(branch, frame) : ofPrimitive("void"));
  const canBeLeft = isLoop(node) || node.childOfType("block_label");
  const isExit = (jump: Node): boolean => jump.type === "break_expression" && jumpTarget(jump) === node;
  const exits = canBeLeft ? jumpsUnder(node, frame, isExit) : undefined;
  const ends = (exits?.live ?? []).map(jumpValue);

  const otherwise = node.children.at(-1);
  if (isChoice(node)) ends.push(...liveBranches(node, frame));
  else if (isLoop(node) && otherwise && isElse(otherwise)) ends.push(otherwise);
  // Where its value is used, a block without `break` never ends.
  if (ends.length === 0)
    return node.type === "block" && !canBeLeft
      ? ofPrimitive(node.children.length > 0 ? "noreturn" : "void")
      : UNKNOWN;

  const isAtRuntime = (): boolean =>
    !exits?.isInDoubt() && (!isChoice(node) || isRuntime(evaluate(subjectOf(node), frame)));
  return peerValue(ends.toSorted((a, b) => (a?.first ?? 0) - (b?.first ?? 0)).map(or), frame, isAtRuntime);
}

/** `if (@hasDecl(root, "a")) root.a else b` has the members of `b` in a file whose program is not known. */
function defaultForRoot(node: Node, frame: Frame): Value | undefined {
  const condition = node.type.startsWith("if_") ? subjectOf(node) : undefined;
  const [owner] =
    condition?.type === "builtin_function" && builtinName(condition) === "@hasDecl"
      ? argumentsOf(condition)
      : [];
  const written = owner?.type === "identifier" ? lookUp(owner.name, owner)?.child("value") : owner;
  if (written?.text !== '@import("root")' || evaluate(written, frame).denotes) return undefined;
  const { type, denotes } = evaluate(node.children[2], frame);
  return denotes ? typeValue(roughly(denotes)) : { type: roughly(type) };
}

/** The branches of an `if`, or the bodies of a `switch`, that comptime does not rule out. A missing `else` is `undefined`. */
export function liveBranches(node: Node, frame: Frame): (Node | undefined)[] {
  const subject = subjectOf(node);
  const known = knownOf(evaluate(subject, frame));
  if (node.type === "switch_expression") {
    const prongs = node.children.filter(({ type }) => type === "switch_case");
    // In a labeled switch, `continue :label` can lead to any prong.
    const isDecided = known !== undefined && !node.childOfType("block_label");
    return (isDecided ? prongsFor(known, prongs, frame) : prongs).map((prong) => prong.children.at(-1));
  }
  const [taken, otherwise] = node.children.filter((child) => child !== subject && child.type !== "payload");
  const unwraps = node.children[1]?.type === "payload";
  if (known === undefined || !(unwraps || typeof known === "boolean")) return [taken, otherwise];
  return [known === null || (known === false && !unwraps) ? otherwise : taken];
}

/** The condition of an `if`, or what a `switch` switches on. */
export function subjectOf(choice: Node): Node | undefined {
  return choice.children.find(({ type }) => type !== "block_label");
}

/** The `if`, `switch`, block or loop that has an expression as one of its values. */
export function choiceOf(branch: Node): Node | undefined {
  const { parent } = branch;
  if (parent?.type === "break_expression") return jumpTarget(parent);
  if (parent?.type === "switch_case") return branch === parent.children.at(-1) ? parent.parent : undefined;
  return parent?.type === "if_expression" && branch !== subjectOf(parent) ? parent : undefined;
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

function prongsFor(known: Known, prongs: Node[], frame: Frame): Node[] {
  const possible: Node[] = [];
  for (const prong of prongs) {
    const items = prongItems(prong);
    const values = items.map((item) => knownOf(evaluate(item, frame)));
    const matches = items.map((item, index) => {
      const [low, high] = [values[index - 1], values[index]];
      if (item.preceding !== "...") return areEqual(known, high);
      const isPlain = typeof low === "bigint" && typeof known === "bigint" && typeof high === "bigint";
      return isPlain ? low <= known && known <= high : undefined;
    });
    if (matches.includes(true)) return [prong];
    if (items.length === 0 || matches.includes(undefined)) possible.push(prong);
  }
  return possible;
}

function isElse(node: Node): boolean {
  const before = node.parent?.children.at(-2);
  return (
    node.type === "else_clause" ||
    node.preceding === "else" ||
    (before?.type === "payload" && before.preceding === "else")
  );
}
