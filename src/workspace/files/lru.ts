/** A cache that drops what was used longest ago. The newest entry stays, whatever it weighs. */
export class Lru<T> {
  private readonly entries = new Map<string, { value: T; weight: number }>();
  private weight = 0;

  constructor(
    private readonly maxEntries: number,
    private readonly maxWeight = Infinity,
  ) {}

  get(key: string): T | undefined {
    const entry = this.entries.get(key);
    if (this.entries.delete(key) && entry) this.entries.set(key, entry);
    return entry?.value;
  }

  set(key: string, value: T, weight = 0): T {
    this.delete(key);
    this.entries.set(key, { value, weight });
    this.weight += weight;
    for (const oldest of this.entries.keys()) {
      if (oldest === key || (this.entries.size <= this.maxEntries && this.weight <= this.maxWeight)) break;
      this.delete(oldest);
    }
    return value;
  }

  delete(key: string): void {
    this.weight -= this.entries.get(key)?.weight ?? 0;
    this.entries.delete(key);
  }

  /** The one used last comes last. */
  values(): T[] {
    return [...this.entries.values()].map(({ value }) => value);
  }
}
