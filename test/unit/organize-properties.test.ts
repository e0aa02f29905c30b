import { expect, test } from "vitest";
import { randomExports, randomFile, randomOptions, randomParagraphs } from "../support/generate";
import { organize, planFor } from "../support/organize";
import { project } from "../support/project";
import { random } from "../support/random";
import { zig } from "../support/toolchain";

/** By turns, each kind of generated file. */
const generated = (seed) => [randomFile, randomParagraphs, randomExports][seed % 3](seed);
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

test("keeps every line and settles, for all options", () => {
  const changed = seeds(8000).filter(
    (seed) => organize(generated(seed), randomOptions(seed)) !== generated(seed),
  );
  expect(changed.length).toBeGreaterThan(4000);
});

test("other code keeps its order, and docs keep their declaration", () => {
  const others = (text) => text.match(/^(fn|var|test|width|const (This|S|t)\d).*|^\/\/ zig.*/gm);
  const documented = (text) => text.match(/^\/\/\/.*\n.*/gm)?.sort();
  for (const seed of seeds(3000)) {
    const text = generated(seed);
    const result = organize(text, randomOptions(seed));
    expect(others(result), text).toEqual(others(text));
    expect(documented(result), text).toEqual(documented(text));
  }
});

test("CRLF gives the same result, in CRLF", () => {
  const crlf = (text) => `${text.replaceAll("\n", "\r\n")}\r`;
  for (const seed of seeds(1000)) {
    const [text, options] = [generated(seed), randomOptions(seed)];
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
    folder.write(`before/${seed}.zig`, `${generated(seed)}\n`);
    folder.write(`after/${seed}.zig`, `${organize(generated(seed), randomOptions(seed))}\n`);
  }
  const [before, after] = [rejected("before"), rejected("after")];
  expect(before.size).toBeLessThan(all.length / 4);
  expect([...after].filter((seed) => !before.has(seed))).toEqual([]);
});

test("a lone import under a comment keeps its paragraph to itself", () => {
  let found = 0;
  for (const seed of seeds(3000)) {
    const text = randomParagraphs(seed);
    const noted = text
      .split("\n\n")
      .filter((paragraph) => /^(\/\/.*\n)+(pub )?const \w+ = @import.*$/.test(paragraph))
      .filter((paragraph) => text.indexOf(paragraph) > 0);
    expect(organize(text, randomOptions(seed)).split("\n\n"), text).toEqual(expect.arrayContaining(noted));
    found += noted.length;
  }
  expect(found).toBeGreaterThan(500);
});

test("no other code is passed by a pub declaration, or by a late alias in a paragraph of code", () => {
  const CODE = /^(fn|var|const S)/gm;
  const passed = (text, line) => text.slice(0, text.indexOf(line)).match(CODE)?.length;
  let found = 0;
  for (const seed of seeds(3000)) {
    const [text, options] = [randomParagraphs(seed), randomOptions(seed)];
    const late = text.slice(text.search(/^(fn|const S)|$(?!\n)/m)).split("\n\n");
    const aliases = late.flatMap(
      (paragraph) => (paragraph.match(CODE) && paragraph.match(/\w+ = \w+\.x;/g)) ?? [],
    );
    const pubs = options.placement === "auto" ? (text.match(/^pub .*/gm) ?? []) : [];
    const result = organize(text, options);
    for (const line of [...aliases, ...pubs])
      expect(passed(result, line), `${line}\n${text}`).toBe(passed(text, line));
    found += aliases.length;
  }
  expect(found).toBeGreaterThan(1000);
});

test("with keep_pub, no plan moves a pub declaration", () => {
  for (const seed of seeds(3000)) {
    const text = generated(seed);
    const moved = planFor(text, { ...randomOptions(seed), keep_pub: true }).flatMap(({ lines }) => lines);
    expect(
      moved.filter((row) => text.split("\n")[row]?.startsWith("pub ")),
      text,
    ).toEqual([]);
  }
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
