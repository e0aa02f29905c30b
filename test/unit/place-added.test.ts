import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { addImports } from "../../src/analyzer/imports/add/add";
import { placeAdded } from "../../src/analyzer/imports/organize/place-added";
import { encode } from "../../src/analyzer/syntax/bytes";
import { DEFAULTS } from "../../src/options/options";
import { randomExports, randomFile, randomOptions, randomParagraphs } from "../support/generate";
import { apply, nonBlank, organize, sourceOf } from "../support/organize";
import { random } from "../support/random";
import { file, pkg } from "../support/text";
import { STD, zigFiles } from "../support/toolchain";

function place(text, earlier, options = {}) {
  const source = sourceOf(text);
  return apply(source, placeAdded(source, encode(earlier), { ...DEFAULTS.imports, ...options }));
}

/** `+` marks a row that was typed, `>` one that a save is to put there, and `=` a typed one that stays. */
function check(rows, options = {}) {
  const having = (marks) =>
    rows
      .filter((row) => !/^[+>=]/.test(row) || marks.includes(row[0]))
      .map((row) => row.replace(/^[+>=]/, ""))
      .join("\n");
  expect(place(having("+="), having(""), options)).toBe(having(">="));
}

const [a, b, c, m, z] = ["a", "b", "c", "m", "z"].map(file);
const [std, mem] = [pkg("std"), "const mem = std.mem;"];
const PATHS = ["std", "kit", "new.zig", "net/new.zig"];
const [f, g] = ["fn f() void {}", "fn g() void {}"];

describe("a new import", () => {
  test.each([
    ["goes after the one that sorts before it", [z, a, `>${b}`, std, "", f, "+", `+${b}`]],
    ["goes before the first of its group", [`+${a}`, std, z, `>${a}`, m]],
    ["starts a group of its own", [`>${std}`, ">", z, a, `+${std}`, "", f]],
    ["joins the imports at the bottom", [`+${b}`, "+", f, "", z, a, `>${b}`]],
    [
      "does not draw the old ones to where most are new",
      [z, a, `>${b}`, `>${c}`, `>${m}`, "", f, `+${m}`, `+${c}`, `+${b}`],
    ],
    ["leaves an old stray where it is", [z, a, `>${b}`, "", f, m, `+${b}`, g]],
    [
      "takes its new comments along",
      [z, a, ">// Why.", ">/// Docs.", `>${b} // remark`, std, "+// Why.", "+/// Docs.", `+${b} // remark`],
    ],
    ["leaves an old comment to its import", [z, a, `>${b}`, m, "// About c.", `+${b}`, c]],
    ["is sorted under the heading that it was typed under", [z, a, "", "// Tools", m, `>${b}`, c, `+${b}`]],
    ["is sorted in its paragraph of exports", [z, a, "", `pub ${m}`, `>pub ${b}`, `pub ${c}`, `+pub ${b}`]],
    ["is sorted under a new heading", [z, a, "=", "=// Tools", `>${b}`, `=${c}`, `+${b}`]],
    ["stays if it is pinned", [z, a, "", f, `=${b} // zigtidy: skip`]],
    ["stays if it has a paragraph to itself under a comment", [z, a, "", f, "=", "=// Why.", `=${b}`]],
    ["stays in a file that is switched off", ["// zigtidy: skip-file", `=${b}`, z, a]],
    ["is followed by its new alias", [`>${std}`, `>${mem}`, ">", z, a, "", f, "+", `+${mem}`, `+${std}`]],
    ["does not draw an old alias after it", [`>${std}`, ">", z, a, "", f, mem, `+${std}`, g]],
  ])("%s", (_, rows) => check(rows));

  test.each([
    [{ placement: "in_place" }, [z, a, "", f, "", m, `>${b}`, c, `+${b}`]],
    [{ groups: "keep" }, [z, a, "", m, `>${b}`, c, `+${b}`]],
    [{ keep_pub: true }, [`=pub ${m}`, z, a]],
    [{ aliases: "ignore" }, [std, z, a, `=${mem}`]],
    [{ aliases: "after_imports" }, [std, `+${mem}`, m, a, z, ">", `>${mem}`]],
  ])("follows %j", (options, rows) => check(rows, options));
});

test("a new alias follows its import, unless it is among that one's aliases already", () => {
  check([z, std, `>${mem}`, a, `+${mem}`]);
  check([z, std, `=${mem}`, "const fs = std.fs;", a]);
});

test.each([
  ["moved", [a, z, m], [z, a, m]],
  ["given a remark or another path", [z, m, a], [`${z} // last`, m.replace("m.zig", "zz/m.zig"), a]],
  ["renamed under its comment", [b, "// Why.", c, m, a], [b, "// Why.", z, m, a]],
  ["hidden by an open bracket before", ["const s = .{", z, a], [z, a]],
  ["in a file with a syntax error", [z, a], [z, a, "fn f() void {"]],
])("nothing moves for an import that was %s", (_, earlier, now) => {
  expect(place(now.join("\n"), earlier.join("\n"))).toBe(now.join("\n"));
});

test("a container that became an import is new", () => {
  const text = (...rows) => [z, a, ...rows].join("\n");
  expect(place(text("", f, b), text("", f, "const b = struct {};"))).toBe(text(b, "", f));
});

test("a new import beside a syntax error is refused", () => {
  expect(() => place([z, "oops", b, a].join("\n"), [z, a].join("\n"))).toThrow("syntax error");
});

describe("in generated files, for all options,", () => {
  const each = (count, work) => {
    for (let seed = 0; seed < count; seed++)
      work([randomFile, randomParagraphs, randomExports][seed % 3](seed), randomOptions(seed), random(seed));
  };

  test("no line is lost, and old lines keep their order", () => {
    let changed = 0;
    each(3000, (earlier, options, { pick, below }) => {
      const rows = earlier.split("\n");
      for (const name of ["fresh", "Added", "young"].slice(below(3))) {
        const value = pick([
          `@import("${pick(PATHS)}")`,
          `${pick(earlier.match(/(?<=const )\w+/g) ?? ["x"])}.y`,
        ]);
        const ends = [...rows.keys()].filter((row) => /^(pub |const |var |fn ).*[;}]$|^$/.test(rows[row]));
        rows.splice((pick(ends) ?? -1) + 1, 0, `${pick(["", "", "pub "])}const ${name} = ${value};`);
      }
      const text = rows.join("\n");
      const result = place(text, earlier, options);
      const old = (lines) =>
        lines.split("\n").filter((line) => line && !/const (fresh|Added|young) /.test(line));
      expect(nonBlank(result), text).toEqual(nonBlank(text));
      expect(old(result), text).toEqual(old(earlier));
      changed += Number(result !== text);
    });
    expect(changed).toBeGreaterThan(1500);
  });

  test("a new file is organized whole", () => {
    each(1000, (text, options) => expect(place(text, "", options), text).toBe(organize(text, options)));
  });
});

test("in the files of std, what :ZigAddImport has placed does not move", () => {
  for (const [seed, name] of zigFiles(STD).entries()) {
    const earlier = readFileSync(join(STD, name), "utf8").trimEnd();
    if (earlier.length > 50_000) continue;
    const { pick } = random(seed);
    const source = sourceOf(earlier);
    const route = { path: pick(PATHS), chain: pick([[], ["Inner"]]) };
    const text = apply(source, addImports(source, [{ name: "fresh", route }], DEFAULTS.imports));
    // It may gain the blank line that makes its file tidy.
    expect(place(text, earlier).split(/\n+/), name).toEqual(text.split(/\n+/));
  }
});
