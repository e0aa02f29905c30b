import type { Entry } from "./organize/entry";

/** The lightest set of `loose` entries without which all the others are in their old order. */
export function findMoved(entries: Entry[], loose: Set<Entry>, weigh: (entry: Entry) => number): Set<Entry> {
  const moved = new Set<Entry>();
  let stretch: Entry[] = [];
  let from = 0;
  // Only what was between the same two fixed entries before can stay.
  const settle = (to: number): void => {
    for (const entry of stretch) moved.add(entry);
    const local = stretch.filter(({ start }) => from <= start && start < to);
    for (const entry of heaviestInOrder(local, weigh)) moved.delete(entry);
    stretch = [];
  };
  for (const entry of entries) {
    if (!isOld(entry)) continue;
    if (loose.has(entry)) {
      stretch.push(entry);
      continue;
    }
    if (stretch.length > 0) settle(entry.start);
    from = entry.end;
  }
  settle(Infinity);
  return moved;
}

/** Whether an entry is lines of the old text that are not blank. */
export function isOld({ kind, start }: Entry): boolean {
  return kind !== "blank" && start >= 0;
}

interface Chain {
  entry: Entry;
  weight: number;
  before: Chain | undefined;
}

function heaviestInOrder(entries: Entry[], weigh: (entry: Entry) => number): Entry[] {
  const ranks = new Map(entries.toSorted((a, b) => a.start - b.start).map((entry, rank) => [entry, rank]));
  // A Fenwick tree over the old order, of the heaviest chain that ends at or before each entry.
  const heaviest = new Array<Chain | undefined>(entries.length + 1);
  const heaviestBefore = (rank: number): Chain | undefined => {
    let best: Chain | undefined;
    for (let at = rank; at > 0; at -= at & -at) {
      if ((heaviest[at]?.weight ?? -1) > (best?.weight ?? -1)) best = heaviest[at];
    }
    return best;
  };

  for (const entry of entries) {
    const rank = ranks.get(entry) ?? 0;
    const before = heaviestBefore(rank);
    const chain = { entry, weight: (before?.weight ?? 0) + weigh(entry), before };
    for (let at = rank + 1; at <= entries.length; at += at & -at) {
      if (chain.weight > (heaviest[at]?.weight ?? -1)) heaviest[at] = chain;
    }
  }
  const kept: Entry[] = [];
  for (let chain = heaviestBefore(entries.length); chain; chain = chain.before) kept.push(chain.entry);
  return kept;
}
