import { lstatSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isWithin } from "../files/disk";
import { ownPath } from "../files/links";

/** A file or folder, by its own paths. */
export interface Move {
  from: string;
  to: string;
}

/** Where paths are before and after some moves. A file manager may ask once it has made them. */
export class Moves {
  private readonly undone: Move[];
  private readonly done: Move[];
  private readonly ownFolders = new Map<string, string>();

  constructor(readonly all: Move[]) {
    this.done = all.filter(isMade);
    this.undone = this.done.map(({ from, to }) => ({ from: to, to: from }));
  }

  /** A path with the links among its folders resolved. Thousands of imports lead to a few folders. */
  own(path: string): string {
    const folder = dirname(path);
    const own = this.ownFolders.get(folder) ?? dirname(ownPath(path));
    this.ownFolders.set(folder, own);
    return join(own, basename(path));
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
}

export function isMade({ from, to }: Move): boolean {
  return !isTaken(from) && isTaken(to);
}

/** Also by a link that leads nowhere. */
export function isTaken(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** A file that moves on its own does not go with its folder. */
function carry(path: string, moves: Move[]): string {
  const [move] = moves
    .filter(({ from }) => isWithin(path, from))
    .sort((a, b) => b.from.length - a.from.length);
  return move ? move.to + path.slice(move.from.length) : path;
}
