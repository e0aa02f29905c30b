/** A list of offsets that grows. A plain array would take twice the room, on the heap. */
export class Offsets {
  count = 0;
  private values: Int32Array;

  constructor(expected: number) {
    this.values = new Int32Array(expected + 16);
  }

  push(offset: number): void {
    if (this.count === this.values.length) this.values = widen(this.values, new Int32Array(this.count * 2));
    this.values[this.count++] = offset;
  }

  all(): Int32Array {
    return this.values.subarray(0, this.count);
  }
}

/** Room for all of a text's tokens, going by the `count` in the `share` read so far. Each step leaves garbage. */
export function roomFor(count: number, share: number): number {
  return Math.ceil(count * Math.max(1.5, Math.min(1.1 / share, 64)));
}

export function widen<T extends Uint8Array | Int32Array>(old: T, wider: T): T {
  wider.set(old);
  return wider;
}
