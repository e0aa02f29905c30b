import { expect, test } from "vitest";
import { run } from "../../src/workspace/compiler/run";

const LIMITS = { seconds: 120, megabytes: 2048 };

test("a program may print 4 MB, or as much as its caller allows", async () => {
  const args = ["-e", "process.stdout.write('é'.repeat(3e6))"];
  expect((await run(process.execPath, args, LIMITS)).fault).toBe("zig printed too much");
  const { stdout, fault } = await run(process.execPath, args, { ...LIMITS, maxOutputBytes: 6e6 });
  expect([stdout.length, fault]).toEqual([3e6, undefined]);
});
