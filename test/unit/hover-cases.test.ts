// In fixtures/hover/, a line `//   ^ expect: text` points at a name in the nearest line of code above.
// The float must hold the text once the compiler has answered; with `reject:` it must never hold it.
// `expect before 0.17:` and `expect since 0.17:` are for some versions of Zig only.
// The cases are model-labelled. Their `comptime` checks give the right types by Zig 0.16.0.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { toMarkdown } from "../../src/analyzer/hover/markdown";
import { Prober } from "../../src/workspace/compiler/prober";
import { Zig } from "../../src/workspace/compiler/zig";
import { Translator } from "../../src/workspace/translate-c/translator";
import { settledHover } from "../support/hovering";
import { ROOT, ZIG, ZIG_VERSION, zigFiles } from "../support/toolchain";
import { model } from "../support/workspace";

// The first translation on a machine builds the translator.
vi.setConfig({ testTimeout: 700_000 });

const FOLDER = join(ROOT, "test/fixtures/hover");

const zig = new Zig(ZIG, FOLDER);
const [prober, translator] = [new Prober(), new Translator()];
afterAll(() => {
  prober.close();
  translator.close();
});

for (const { file, position, verb, text } of zigFiles(FOLDER).flatMap(marksIn)) {
  const name = `${file}:${position[0] + 1} ${verb}: ${text}`;
  test(name, async () => {
    const [first, last] = await floatsAt(join(FOLDER, file), position);
    if (verb === "expect") return expect(last).toContain(text);
    expect(first).not.toBe("");
    for (const float of [first, last]) expect(float).not.toContain(text);
  });
}

function marksIn(file) {
  const lines = readFileSync(join(FOLDER, file), "utf8").split("\n");
  if (ZIG_VERSION >= "0.17" && lines.some((line) => line.includes("@cImport("))) return [];
  return lines.flatMap((line, row) => {
    const [, indent, verb, side, version, text] =
      /^(\/\/ *)\^ (expect|reject)(?: (before|since) (\S+))?: (.*)/.exec(line) ?? [];
    const codeRow = lines.findLastIndex((above, at) => at < row && !above.startsWith("//"));
    const applies = !side || ZIG_VERSION < version === (side === "before");
    return verb && applies ? [{ file, position: [codeRow, indent.length], verb, text }] : [];
  });
}

/** The float as it opens, and once the compiler has answered. */
async function floatsAt(path, position) {
  await zig.settled;
  const { hover, workspace } = await settledHover({ model, zig, translator }, path, position);
  if (!hover) return ["", ""];
  const first = toMarkdown(hover, "").join("\n");
  const completed = await prober.complete(hover, workspace, zig);
  return [first, completed ? toMarkdown(completed.hover, "", completed.figures).join("\n") : first];
}
