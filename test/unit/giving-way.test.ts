import { expect, onTestFinished, test, vi } from "vitest";
import { yieldToEventLoop } from "../../src/workspace/yield";

test("long work lets other work in every few milliseconds, and not at every step", async () => {
  let now = Math.ceil(performance.now());
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  const turns = [now];
  let other = setImmediate(function turn() {
    turns.push(now);
    other = setImmediate(turn);
  });
  onTestFinished(() => {
    clearImmediate(other);
    clock.mockRestore();
  });

  for (let step = 0; step < 1000; step++) {
    now++;
    await yieldToEventLoop();
  }
  const gaps = [...turns, now].slice(1).map((time, index) => time - turns[index]);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(20);
  expect(turns.length).toBeLessThan(500);
});
