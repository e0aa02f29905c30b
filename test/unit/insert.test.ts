import { expect, test } from "vitest";
import { insertImport } from "../../src/analyzer/imports/organize/insert";
import { outline } from "../../src/analyzer/imports/organize/outline";
import { planEdit } from "../../src/analyzer/imports/plan";
import { DEFAULTS } from "../../src/options/options";
import { apply, organize, sourceOf } from "../support/organize";
import { file, pkg } from "../support/text";

/** Inserts the row that is marked with `+` among the others. It must land there, and leave the file tidy. */
function check(rows, given = {}) {
  const options = { ...DEFAULTS.imports, ...given };
  const source = sourceOf(rows.filter((row) => !row.startsWith("+")).join("\n"));
  const entries = outline(source, options, []);
  const text = rows.find((row) => row.startsWith("+const")).slice(1);
  const [, name, path, rootName] = /const (\w+) = (?:@import\("(.*)"\)|(\w+))/.exec(text);
  const root = entries.find(({ declared }) => declared && declared.name === rootName)?.declared;
  const declared = {
    name,
    path: path ?? root.path,
    chain: [],
    keyword: source.tokens.count,
    root,
    base: root,
  };
  const result = apply(
    source,
    planEdit(source.tokens, insertImport(entries, declared, text, options), new Set()),
  );
  expect(result).toBe(rows.map((row) => row.replace(/^\+/, "")).join("\n"));
  expect(organize(result, given)).toBe(result);
}

const std = pkg("std");

test("a new import does not join a documented one", () => {
  check([std, "+", `+${file("a")}`, "", "/// Docs.", file("b")]);
  check(["/// Docs.", file("a"), "+", `+${file("b")}`]);
  check([`+${std}`, "+", "/// Docs.", file("a")]);
  check([std, "", "/// Docs.", file("b"), "", `+${file("a")}`, file("c")]);
});

test("a new import does not come between a note and its import", () => {
  check(["//! Docs.", "", `+${file("a")}`, "+", "// Why.", file("b")]);
});

test("a new alias follows its import, wherever that stays", () => {
  check([std, "", "// Why.", file("a"), "const A = a.A;", "+const B = a.B;", "", file("b")]);
  check([std, "", "var v = 0;", "", `pub ${file("a")}`, "+const A = a.A;", "", "var w = 0;"]);
});

test("a new import finds its place among pub ones that are kept", () => {
  check([`pub ${file("a")}`, `+${file("b")}`, `pub ${file("c")}`], { keep_pub: true });
});
