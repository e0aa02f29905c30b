import { expect, test } from "vitest";
import { randomFile, randomOptions } from "../support/generate";
import { organize, planFor } from "../support/organize";
import { project } from "../support/project";
import { random } from "../support/random";
import { zig } from "../support/toolchain";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

test("keeps every line and settles, for all options", () => {
  const changed = seeds(8000).filter(
    (seed) => organize(randomFile(seed), randomOptions(seed)) !== randomFile(seed),
  );
  expect(changed.length).toBeGreaterThan(4000);
});

test("other code keeps its order, and docs keep their declaration", () => {
  const others = (text) => text.match(/^(fn|var|test|width|const (This|S|t)\d).*|^\/\/ zig.*/gm);
  const documented = (text) => text.match(/^\/\/\/.*\n.*/gm)?.sort();
  for (const seed of seeds(3000)) {
    const text = randomFile(seed);
    const result = organize(text, randomOptions(seed));
    expect(others(result), text).toEqual(others(text));
    expect(documented(result), text).toEqual(documented(text));
  }
});

test("CRLF gives the same result, in CRLF", () => {
  const crlf = (text) => `${text.replaceAll("\n", "\r\n")}\r`;
  for (const seed of seeds(1000)) {
    const [text, options] = [randomFile(seed), randomOptions(seed)];
    expect(organize(crlf(text), options), text).toBe(crlf(organize(text, options)));
  }
});

test("what the compiler accepts and zig fmt leaves alone stays so", () => {
  const folder = project();
  const rejected = (subfolder) => {
    const { stdout, stderr } = zig(["fmt", "--check", "--ast-check", subfolder], { cwd: folder.root });
    return new Set((stdout + stderr).match(/\d+(?=\.zig)/g)?.map(Number));
  };
  const all = seeds(4000);
  for (const seed of all) {
    folder.write(`before/${seed}.zig`, `${randomFile(seed)}\n`);
    folder.write(`after/${seed}.zig`, `${organize(randomFile(seed), randomOptions(seed))}\n`);
  }
  const [before, after] = [rejected("before"), rejected("after")];
  expect(before.size).toBeLessThan(all.length / 4);
  expect([...after].filter((seed) => !before.has(seed))).toEqual([]);
});

test("an import that lost its semicolon stops the run", () => {
  let tried = 0;
  for (const seed of seeds(1000)) {
    const lines = randomFile(seed).split("\n");
    const row = random(seed).pick([...lines.keys()].filter((at) => /^const .*@import.*;$/.test(lines[at])));
    if (row === undefined) continue;
    lines[row] = lines[row].slice(0, -1);
    expect(() => planFor(lines.join("\n"), randomOptions(seed)), lines.join("\n")).toThrow("syntax error");
    tried++;
  }
  expect(tried).toBeGreaterThan(500);
});
