import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomExports, randomFile, randomOptions, randomParagraphs } from "./generate";
import { project } from "./project";

/**
 * What earlier releases made of generated files and of std: fixtures/released/. A line is the hash of an input
 * and its options, then the result as rows of the input: `4-9` is a range, `_` a new blank line. To record a
 * release, add it to `RELEASES`, set RELEASED_CLI to its dist/cli.js and run `npm test -- released -t NAME`.
 */
export interface Input {
  name: string;
  text: string;
  options: object;
}

export interface Release {
  name: string;
  /** The generators of its inputs, taken by turns. */
  generators: ((seed: number) => string)[];
  seeds: number;
  options(seed: number): object;
}

export const RELEASES: Release[] = [
  {
    name: "before-keep-pub",
    generators: [randomFile, randomParagraphs, randomParagraphs, randomParagraphs],
    seeds: 2400,
    options: (seed) => ({ ...randomOptions(seed), keep_pub: undefined }),
  },
  {
    name: "247ce68",
    generators: [randomFile, randomParagraphs, randomExports, randomExports],
    seeds: 3600,
    options: randomOptions,
  },
];

/** Every third has the default options. */
export function generatedInputs({ generators, seeds, options }: Release): Input[] {
  return Array.from({ length: seeds }, (_, seed) => ({
    name: `seed ${seed}`,
    text: generators[seed % generators.length](seed),
    options: seed % 3 ? options(seed) : {},
  }));
}

export function stdInputs(release: Release, std, names): Input[] {
  return names.flatMap((name, index) => {
    const text = readFileSync(join(std, name), "latin1").replace(/\n$/, "");
    return [{}, release.options(index * 3 + 1)].map((options) => ({ name, text, options }));
  });
}

const keyOf = ({ text, options }: Input) =>
  createHash("sha1").update(JSON.stringify(options)).update(text, "latin1").digest("base64url").slice(0, 8);

/** The inputs that were recorded, each with the text that the release made of it. */
export function replay(fixture, inputs: Input[]): Input[] {
  const path = new URL(`../fixtures/released/${fixture}`, import.meta.url);
  if (process.env.RELEASED_CLI) writeFileSync(path, record(process.env.RELEASED_CLI, inputs));
  const records = new Map(
    readFileSync(path, "utf8")
      .split("\n")
      .map((line) => [line.slice(0, 8), line.slice(9).split(" ")]),
  );
  return inputs.flatMap((input) => {
    const lines = input.text.split("\n");
    const rows = records.get(keyOf(input))?.flatMap((range) => {
      const [first, last = first] = range.split("-").map(Number);
      return range === "_" ? "" : lines.slice(first, last + 1);
    });
    return rows ? { ...input, text: rows.join("\n") } : [];
  });
}

function record(cli, inputs: Input[]) {
  const { root, write, read } = project();
  for (const [index, { text, options }] of inputs.entries()) {
    write(`${index}/zigtidy.json`, JSON.stringify({ imports: options }));
    write(`${index}/file.zig`, Buffer.from(`${text}\n`, "latin1"));
  }
  // Named, since a walk would skip the generated ones.
  const files = inputs.map((_, index) => `${index}/file.zig`);
  execFileSync(process.execPath, [cli, "organize", "--write", ...files], { cwd: root });
  const line = (input, index) =>
    `${keyOf(input)} ${asRows(read(`${index}/file.zig`, "latin1").slice(0, -1), input.text)}\n`;
  return inputs.map(line).join("");
}

function asRows(result, text) {
  const lines = text.split("\n");
  const ranges = [];
  for (const line of result.split("\n")) {
    const range = ranges.at(-1);
    if (range && range[0] !== "_" && lines[range.at(-1) + 1] === line) range[1] = range.at(-1) + 1;
    else ranges.push([line === "" ? "_" : lines.indexOf(line)]);
  }
  return ranges.map((range) => range.join("-")).join(" ");
}
