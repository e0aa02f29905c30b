/** Drops the entries that were set first, until `kept` are left. */
export function dropOldest(cache: Map<string, unknown>, kept: number): void {
  for (const oldest of [...cache.keys()].slice(0, -kept)) cache.delete(oldest);
}
