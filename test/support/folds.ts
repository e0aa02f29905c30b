import { expect } from "vitest";

/** Asserts that folds span lines, start on different ones, and lie wholly inside or outside each other. */
export function expectNested(folds, label) {
  const open = [];
  const faults = folds.filter((fold) => {
    while (open.at(-1)?.end < fold.start) open.pop();
    const outer = open.at(-1);
    open.push(fold);
    return fold.end <= fold.start || (outer && (fold.start <= outer.start || fold.end > outer.end));
  });
  expect(faults, label).toEqual([]);
}
