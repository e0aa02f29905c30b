import type { Node } from "../syntax/node";
import { Odds } from "./model";
import { type Alternative, choose, type Value } from "./values";

/** The conditions under which the code at hand runs. */
export type Moment = readonly { odds: number; until?: Stretch }[];

/** A function, block or loop that is under way, which a jump can leave. */
interface Stretch {
  node: Node;
  start: Moment;
  exits: Alternative[];
}

/** Every branch of a script is read. This keeps track of which of them a plain build takes. */
export class Course {
  now: Moment = [];
  private readonly stretches: Stretch[] = [];

  /** The odds of being here, given that the build came to an earlier moment. */
  oddsSince(moment: Moment = []): number {
    return Math.max(Odds.Sure, ...this.now.filter((one) => !moment.includes(one)).map(({ odds }) => odds));
  }

  /** Reads a branch that is taken, is not, or may be. */
  branch(isTaken: boolean | undefined, read: () => Value): Alternative {
    if (isTaken) return { value: read(), odds: Odds.Sure };
    const condition = { odds: isTaken === undefined ? Odds.Maybe : Odds.Off };
    this.now = [...this.now, condition];
    const value = read();
    this.now = this.now.filter((one) => one !== condition);
    return { value, odds: condition.odds };
  }

  /** Reads code that jumps can leave, and gives the value with which it ends. */
  stretch(node: Node, read: () => Value): Value {
    const stretch: Stretch = { node, start: this.now, exits: [] };
    this.stretches.push(stretch);
    const value = read();
    stretch.exits.push({ value, odds: this.oddsSince(stretch.start) });
    this.stretches.pop();
    this.now = this.now.filter(({ until }) => until !== stretch);
    return choose(stretch.exits);
  }

  /** The likelier a jump, the less likely the rest of what it leaves. */
  jump(target: Node | undefined, value: Value): void {
    const stretch = this.stretches.findLast(({ node }) => node === target);
    if (!stretch) return;
    const odds = this.oddsSince(stretch.start);
    stretch.exits.push({ value, odds });
    const rest = odds === Odds.Sure ? Odds.Off : Odds.Maybe;
    if (odds !== Odds.Off && !this.now.some((one) => one.until === stretch && one.odds === rest))
      this.now = [...this.now, { odds: rest, until: stretch }];
  }
}
