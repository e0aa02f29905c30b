/** Seeded random choices, so that a failure names the seed that repeats it. */
export function random(seed: number) {
  let state = Math.imul(seed + 1, 2654435761) || 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    chance: (percent) => below(100) < percent,
    pick: <T>(items: readonly T[]) => items[below(items.length)],
    shuffle: <T>(items: readonly T[]) =>
      items
        .map((item) => ({ item, key: below(2 ** 30) }))
        .sort((a, b) => a.key - b.key)
        .map(({ item }) => item),
  };
}
