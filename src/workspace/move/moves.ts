import { lstatSync } from "node:fs";
import { basename, dirname } from "node:path";
import { entriesOf, isWithin } from "../files/disk";

/** A file or folder, by its own paths. */
export interface Move {
  from: string;
  to: string;
}

/** Where paths are before and after some moves. A file manager may ask once it has made them. */
export class Moves {
  private readonly undone: Move[];
  private readonly done: Move[];
  private readonly reversed: Move[];

  /** Without `areMade`, the disk is asked, which cannot tell whether two files have swapped names. */
  constructor(
    readonly all: Move[],
    readonly areMade = false,
  ) {
    this.done = areMade ? all : all.filter(isMade);
    this.undone = this.done.map(reverse);
    this.reversed = all.map(reverse);
  }

  /** From the path that a file has now. */
  before(path: string): string {
    return carry(path, this.undone);
  }

  /** From the path that it had before. */
  now(path: string): string {
    return carry(path, this.done);
  }

  /** From the path that it had before. */
  after(path: string): string {
    return carry(path, this.all);
  }

  /** The path that it had before, from the one that it has after. */
  origin(path: string): string {
    return carry(path, this.reversed);
  }

  /** Whether what had a path has moved, and nothing has moved there. */
  isVacated(path: string): boolean {
    return this.now(path) !== path && this.before(path) === path;
  }
}

/** The moves that do at once what some do and then others. */
export function compose(first: Move[], second: Move[]): Move[] {
  const earlier = new Moves(first, true);
  return [
    ...first.map(({ from, to }) => ({ from, to: carry(to, second) })),
    ...second
      .filter(({ from }) => !first.some(({ to }) => to === from))
      .map(({ from, to }) => ({ from: earlier.before(from), to })),
  ].filter(({ from, to }) => from !== to);
}

export function isMade({ from, to }: Move): boolean {
  return isTaken(to) && (!isTaken(from) || isRespelling(reverse({ from, to })));
}

/** Whether `to` is `from` in another case, on a file system that takes them for one name. */
export function isRespelling({ from, to }: Move): boolean {
  if (from.toLowerCase() !== to.toLowerCase() || !isTaken(from) || !isTaken(to)) return false;
  return dirname(from) === dirname(to) && !entriesOf(dirname(to)).some(({ name }) => name === basename(to));
}

/** Also by a link that leads nowhere. */
export function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

export function reverse({ from, to }: Move): Move {
  return { from: to, to: from };
}

/** A file that moves on its own does not go with its folder. */
function carry(path: string, moves: Move[]): string {
  const [move] = moves
    .filter(({ from }) => isWithin(path, from))
    .sort((a, b) => b.from.length - a.from.length);
  return move ? move.to + path.slice(move.from.length) : path;
}
