import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULTS, PROJECT_OPTIONS } from "../../src/options/options";
import { isOption } from "../../src/options/schema";
import { excludedPatterns, projectImportOptions, projectTarget } from "../../src/workspace/project/options";
import { project } from "../support/project";
import { lines } from "../support/text";
import { ROOT } from "../support/toolchain";

function beside(...rows) {
  const { path } = project({ "zigtidy.json": lines(...rows) });
  return { zig: path("src/x.zig"), json: path("zigtidy.json") };
}

test("it may have comments, trailing commas and $schema", () => {
  const { zig, json } = beside(
    "// Ours.",
    '{ "$schema": "https://example.org/zigtidy.schema.json",',
    '  "imports": { /* by hand */ "groups": "keep", },',
    '  "exclude": ["a//b", "gen/*/x.zig",], // not a comment in a string',
    "}",
  );
  expect(projectImportOptions(zig)).toEqual({ ...DEFAULTS.imports, groups: "keep" });
  expect(excludedPatterns(json)).toEqual(["a//b", "gen/*/x.zig"]);
});

describe.each(["\n", "\r\n", "\r"])("an error names its line, where lines end in %j", (ending) => {
  test.each([
    [["{", '"imports": {', '"groups": "mine" } }'], '3: imports.groups is "mine"'],
    [["// c", "{", '"groups": "keep" }'], "3: groups is not an option"],
    [["{", '"imports": {},', '"imports.groups": "keep" }'], "3: imports.groups is not an option"],
    [["{", '"exclude": [],', '"exclude": 1 }'], "3: exclude is 1"],
    [["{ // c", '"__proto__": { "imports": {} } }'], "2: __proto__ is not an option"],
    [["", "null"], "2: the top level is null"],
    [["{", '"imports": {}', '"exclude": [] }'], "3: the file is not readable as JSON: comma expected"],
    [["{", "imports: {} }"], "2: the file is not readable as JSON: invalid symbol"],
    [["{", '"imports": {}', ""], "2: the file is not readable as JSON: close brace expected"],
    [["{", '"exclude": ["src\\gen"] }'], "2: the file is not readable as JSON: invalid escape character"],
    [[], "1: the file is not readable as JSON: value expected"],
  ])("%j", (rows, message) => {
    const { zig, json } = beside(rows.join(ending));
    expect(() => projectImportOptions(zig)).toThrow(`${json}:${message}`);
  });
});

describe("target", () => {
  test.each(["native", "wasm32-wasi", "thumb-freestanding-eabihf", "x86_64-linux.5.10...6.1-gnu.2.31"])(
    "may be %s",
    (target) => {
      const { zig, json } = beside(JSON.stringify({ target, imports: { groups: "wrong" } }));
      expect(projectTarget(zig)).toEqual({ target, path: json });
    },
  );

  test.each([1, null, ["wasm32-wasi"], "", "arm", "-femit-bin", "@flags-file", "wasm32-wasi -lc", "a-b\n"])(
    "may not be %j, which does not stop organizing",
    (target) => {
      const { zig, json } = beside(
        '{ "imports": { "groups": "keep" },',
        `"target": ${JSON.stringify(target)} }`,
      );
      expect(projectTarget(zig)).toEqual({ problem: expect.stringContaining(`${json}:2: target is `) });
      expect(projectImportOptions(zig).groups).toBe("keep");
    },
  );

  test("is that of the nearest file", () => {
    const { path } = project({ "zigtidy.json": '{ "target": "wasm32-wasi" }', "lib/zigtidy.json": "{}" });
    expect(projectTarget(path("lib/x.zig"))).toBeUndefined();
    expect(projectTarget(project().path("x.zig"))).toBeUndefined();
  });

  test("is a problem in a broken file only if that names one", () => {
    expect(projectTarget(beside("{", '"target": "wasm32-wasi"').zig).problem).toContain("zigtidy.json:2: ");
    expect(projectTarget(beside("[".repeat(100_000)).zig)).toBeUndefined();
    expect(projectTarget(project({ "zigtidy.json/x": "" }).path("x.zig"))).toBeUndefined();
  });
});

// To make it again: WRITE_SCHEMA=1 npm test -- project-file, and then npm run lint -- --write.
test("doc/zigtidy.schema.json is current, and describes each option", () => {
  const schemaOf = (entry) => {
    if (!isOption(entry)) {
      const properties = Object.entries(entry).map(([name, inner]) => [name, schemaOf(inner)]);
      return { type: "object", additionalProperties: false, properties: Object.fromEntries(properties) };
    }
    expect(entry).toMatchObject({ description: expect.any(String), json: expect.any(Object) });
    return { description: entry.description, ...entry.json, default: entry.default };
  };
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "zigtidy.json",
    allowComments: true,
    allowTrailingCommas: true,
    ...schemaOf(PROJECT_OPTIONS),
  };
  const path = join(ROOT, "doc/zigtidy.schema.json");
  if (process.env.WRITE_SCHEMA) writeFileSync(path, JSON.stringify(schema, null, 2));
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual(schema);
});
