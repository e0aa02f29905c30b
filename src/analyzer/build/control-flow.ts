import type { Node } from "../syntax/node";
import { Reachability } from "./model";
import { type Alternative, choose, type Value } from "./values";

/** The branches and jumps on which it depends whether the code being read runs. */
export type PathCondition = readonly { reachability: number; until?: JumpTarget }[];

/** A function, block or loop that is under way, which a jump can leave. */
interface JumpTarget {
  node: Node;
  start: PathCondition;
  exits: Alternative[];
}

/** Every branch of a script is read. This keeps track of which of them a plain build takes. */
export class ControlFlow {
  now: PathCondition = [];
  private readonly targets: JumpTarget[] = [];

  /** Whether a plain build gets here, given that it got to the place whose condition is passed. */
  reachabilitySince(condition: PathCondition = []): number {
    let reachability: number = Reachability.Always;
    for (const one of this.now)
      if (one.reachability > reachability && !condition.includes(one)) reachability = one.reachability;
    return reachability;
  }

  /** Reads a branch that is taken, is not, or may be. */
  branch(isTaken: boolean | undefined, read: () => Value): Alternative {
    if (isTaken) return { value: read(), reachability: Reachability.Always };
    const condition = { reachability: isTaken === undefined ? Reachability.Maybe : Reachability.Never };
    this.now = [...this.now, condition];
    const value = read();
    this.now = this.now.filter((one) => one !== condition);
    return { value, reachability: condition.reachability };
  }

  /** Reads code that jumps can leave, and gives the value with which it ends. */
  jumpTarget(node: Node, read: () => Value): Value {
    const target: JumpTarget = { node, start: this.now, exits: [] };
    this.targets.push(target);
    const value = read();
    target.exits.push({ value, reachability: this.reachabilitySince(target.start) });
    this.targets.pop();
    if (target.exits.length === 1) return value;
    this.now = this.now.filter(({ until }) => until !== target);
    return choose(target.exits);
  }

  /** After `if (c) return;`, the rest of the function never runs if `c` holds, and may run if `c` is unknown. */
  jump(to: Node | undefined, value: Value): void {
    const target = this.targets.findLast(({ node }) => node === to);
    if (!target) return;
    const reachability = this.reachabilitySince(target.start);
    target.exits.push({ value, reachability });
    const rest = reachability === Reachability.Always ? Reachability.Never : Reachability.Maybe;
    if (
      reachability !== Reachability.Never &&
      !this.now.some((one) => one.until === target && one.reachability === rest)
    )
      this.now = [...this.now, { reachability: rest, until: target }];
  }
}
