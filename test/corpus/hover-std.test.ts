import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { toMarkdown } from "../../src/analyzer/hover/markdown";
import { isContainer } from "../../src/analyzer/syntax/node";
import { Kind } from "../../src/analyzer/syntax/scan";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { Zig } from "../../src/workspace/compiler/zig";
import { Workspace } from "../../src/workspace/workspace";
import { samplePlaces } from "../bench/hover-sample";
import { scoreHover, share } from "../bench/hover-score";
import { parser } from "../support/organize";
import { project } from "../support/project";
import { random } from "../support/random";
import { LIB, ROOT, STD, ZIG, ZIG_VERSION, zig, zigFiles } from "../support/toolchain";
import { model } from "../support/workspace";

const compiler = new Zig(ZIG, STD);
const openWorkspace = () => new Workspace(model, compiler.environment);
beforeAll(() => compiler.settled);

// The table's rows are places in that version's text.
test.runIf(ZIG_VERSION === "0.16")("hover agrees with the table of definitions", () => {
  const scores = scoreHover(join(ROOT, "test/fixtures/definitions.tsv"), LIB, parser);
  expect(share(scores, "right", "name")).toBeGreaterThanOrEqual(99.5);
  expect(share(scores, "right", "member")).toBeGreaterThanOrEqual(98);
  expect(share(scores, "right", "dot")).toBeGreaterThanOrEqual(95);
  expect(share(scores, "wrong")).toBeLessThanOrEqual(0.2);
});

test("nearly all names in a sample of std have an answer", () => {
  const workspace = openWorkspace();
  const files = random(2).shuffle(zigFiles(STD)).slice(0, 80);
  const { names } = samplePlaces(
    files.map((name) => workspace.open(join(STD, name))),
    1500,
  );
  const answered = names.filter(({ path, position }) =>
    hoverAt(workspace.open(path), position, workspace, DEFAULTS.hover),
  );
  expect(answered.length / names.length).toBeGreaterThanOrEqual(0.98);
});

test("the values, tags' numbers and errors shown for std's constants are the compiler's", () => {
  const workspace = openWorkspace();
  const options = { ...DEFAULTS.hover, max_members: 10_000 };
  const paths = "os.linux posix elf coff dwarf time math mem fs process http Thread Target json crypto.tls"
    .split(" ")
    .map((name) => `std.${name}`);
  const [claims, seen] = [[], new Set()];
  for (const path of paths) {
    const line = `const a = ${path};`;
    const source = new Source(`${PRELUDE}\n${line}`, parser, join(ROOT, "a.zig"));
    const hover = hoverAt(source, [1, line.length - 2], workspace, options);
    const node = hover?.declaration?.node;
    if (!node || seen.has(node) || path === UNCOMPILABLE) continue;
    seen.add(node);
    claims.push(...claimsIn(hover.code.map(({ text }) => text).join("\n"), path));
    if (path.split(".").length < 5) paths.push(...constantsIn(node).map((name) => `${path}.${name}`));
  }

  const checks = claims.map((claim) => `comptime { if (!(${claim})) @compileError("differs"); }`);
  const { root } = project({ "a.zig": [PRELUDE, ...checks].join("\n") });
  const { stderr } = zig(["build-obj", "-fno-emit-bin", "--cache-dir", "cache", "a.zig"], { cwd: root });
  expect(stderr).toBe("");
  for (const kind of [/^@intFromEnum/, /== error/, /^std.* == \d/])
    expect(claims.filter((claim) => kind.test(claim)).length).toBeGreaterThan(20);
});

test("every word in a sample of std can be hovered, whole and cut off", () => {
  const { shuffle, below } = random(1);
  let answers = 0;
  for (const name of shuffle(zigFiles(STD)).slice(0, 25)) {
    const whole = readFileSync(join(STD, name), "latin1");
    for (const text of [whole, whole.slice(0, below(whole.length)), whole.slice(0, below(whole.length))]) {
      const source = new Source(text, parser, join(STD, name));
      const [{ tokens }, workspace] = [source, openWorkspace()];
      for (let token = 0; token < tokens.count; token++) {
        if (tokens.kind(token) !== Kind.Word && tokens.kind(token) !== Kind.Builtin) continue;
        const row = tokens.row(token);
        const hover = hoverAt(
          source,
          [row, tokens.start(token) - tokens.lineStart(row)],
          workspace,
          DEFAULTS.hover,
        );
        if (hover && toMarkdown(hover, name).length > 0) answers++;
      }
    }
  }
  expect(answers).toBeGreaterThan(20_000);
});

/** One of its tags names a machine that std lacks, so the compiler can judge none of them. */
const UNCOMPILABLE = "std.os.linux.AUDIT.ARCH";
const PRELUDE = 'const std = @import("std");';

/** What a hover's code says of a constant beyond its source, as conditions in Zig. */
function claimsIn(code, path) {
  const values = [...code.matchAll(/^\/\/ = (.*)/gm)].map(([, value]) =>
    value.startsWith('"') ? `std.mem.eql(u8, ${path}[0..], ${value})` : `${path} == ${value}`,
  );
  const tags = [...code.matchAll(/^ {4}(\w+|@".*?")(?: = .*)?, \/\/ (-?\d+)$/gm)].map(
    ([, tag, number]) => `@intFromEnum(${path}.${tag}) == ${number}`,
  );
  const errors = /^(?:pub )?const [\s\S]*\n\n(error\{[^}]*\})$/.exec(code)?.[1].replaceAll("\n", "");
  return [...values, ...tags, ...(errors ? [`${path} == ${errors}`] : [])];
}

/** The public constants of a container that are not literals. */
function constantsIn(declaration) {
  const container = isContainer(declaration) ? declaration : declaration.child("value");
  if (!container || !isContainer(container)) return [];
  const { tokens } = container.source;
  return container.source
    .members(container)
    .filter(
      ({ kind, isPub, last }) => kind === "const" && isPub && !/^= \d/.test(tokens.slice(last - 2, last)),
    )
    .map(({ name }) => tokens.slice(name));
}
