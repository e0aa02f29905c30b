import { memo } from "../memo";

/** Names with weights, to be looked up by how they start. */
export class NameList {
  private readonly byInitial = new Map<string, Map<string, number>>();
  /** Those of `byInitial`, the heaviest first, as far as they were asked for. */
  private readonly sorted = new Map<string, string[]>();

  /** A name that is added again gains weight. */
  add(name: string, weight: number): void {
    const initial = name.charAt(0).toLowerCase();
    const weights = memo(this.byInitial, initial, () => new Map<string, number>());
    weights.set(name, (weights.get(name) ?? 0) + weight);
    this.sorted.delete(initial);
    this.sorted.delete("");
  }

  /** In any case, the heaviest first. */
  startingWith(prefix: string): string[] {
    const lower = prefix.toLowerCase();
    const initial = lower.charAt(0);
    const names = memo(this.sorted, initial, () =>
      [...this.byInitial]
        .flatMap(([key, weights]) => (key.startsWith(initial) ? [...weights] : []))
        .sort((a, b) => b[1] - a[1])
        .map(([name]) => name),
    );
    return lower === initial
      ? names
      : names.filter((name) => name.slice(0, lower.length).toLowerCase() === lower);
  }
}
