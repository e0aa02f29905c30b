import { expect, test } from "vitest";
import { addImports } from "../../src/analyzer/imports/add/add";
import { findClash, nameAt } from "../../src/analyzer/imports/add/missing";
import { prefixAt } from "../../src/analyzer/imports/add/prefix";
import { findUndeclared } from "../../src/analyzer/imports/add/undeclared";
import { DEFAULTS } from "../../src/options/options";
import { apply, sourceOf } from "../support/organize";
import { file, pkg } from "../support/text";
import { positionOf } from "../support/workspace";

const [std, widget] = [pkg("std"), file("Widget")];

function add(text, options = {}) {
  const source = sourceOf(text);
  const additions = [{ name: "Widget", route: { path: "Widget.zig", chain: [] } }];
  return apply(source, addImports(source, additions, { ...DEFAULTS.imports, ...options }));
}

test.each([
  "fn f() void {\n    const a = Widget$.\n    f();\n}",
  "fn f() void {\n    const a = Widget.$\n    const b = 1;\n}",
  "fn f() void {\n    const a = Widget.init$(\n}",
  "fn f() void {\n    const a = Widget.init($)\n}",
  "fn f() void {\n    f(1, Widget$\n}",
  "fn f() void {\n    const a = $Widget{\n}",
  "fn f() void {\n    if ($Widget.ok\n    f();\n}",
  "fn f() void {\n    var a: $Widget\n    f();\n}",
  "fn f() void {\n    f($Widget));\n}",
  'fn f() void {\n    $Widget.log("a\n}',
  "fn f() void {\n    const a =\n    $Widget.run();\n}",
  "fn f(a: $Widget) void {",
  "fn f(a: *$Widget",
  "fn f() $Widget",
  "const a = $Widget.",
  "const a = std.ArrayList($Widget\nfn f() void {}",
  "const S = struct {\n    a: $Widget",
  "a: $Widget",
])("the name in %j is found and added", (marked) => {
  const code = marked.replace("$", "");
  const source = sourceOf(`${std}\n\n${code}`);
  expect(nameAt(source, ...positionOf(`\n\n${marked}`))).toEqual({ name: "Widget", isDeclared: false });
  expect([...findUndeclared(source)].map((token) => source.tokens.name(token))).toEqual(["Widget"]);
  expect(add(`${std}\n\n${code}`)).toBe(`${std}\n\n${widget}\n\n${code}`);
  expect(add(code)).toBe(`${widget}\n\n${code}`);
});

test("an import joins those at the bottom, past a body that is open", () => {
  const code = "fn f() void {\n    Widget.init(";
  expect(add(`${code}\n\n${std}`)).toBe(`${code}\n\n${std}\n\n${widget}`);
});

test.each(["fn f(a: Widget) void {", "fn f(a: Widget", "const S = struct {\n    a: Widget,"])(
  "no first import goes under %j",
  (code) => expect(add(code, { placement: "bottom" })).toBe(`${widget}\n\n${code}`),
);

test.each(['const a = @import("a.zig")', 'const a = @import("a', "const a = @import("])(
  "nothing is added beside %s",
  (broken) => expect(() => add(`${std}\n${broken}\n\nfn f() void {}`)).toThrow("syntax error in an import"),
);

test.each([
  "fn f(mem: u8",
  "fn f() void {\n    const mem = g(\n}",
  "fn f() void {\n    a[0]\n    const mem\n}",
  "fn f() void {\n    for (a, b) |*x, *mem\n}",
])("a local clashes in %j", (text) => expect(findClash(sourceOf(text), "mem")).toContain("locally"));

const prefixIn = (marked) => prefixAt(sourceOf(marked.replace("$", "")).tokens, ...positionOf(marked))?.text;

test.each([
  "test { Wi$ }",
  "test { f(); Wi$dget.run(); }",
  "test { f(a, Wi$",
  "test { _ = a[0..Wi$]; }",
  "test { _ = a | Wi$; }",
  "test { if (a) |b| Wi$ }",
  "test { for (a, Wi$",
  "test { break :out Wi$",
  "test { switch (a) { inline Wi$",
  "test { comptime Wi$",
  'test { f("//", Wi$',
  "fn f() void {\nWi$",
  "fn f(a: Wi$",
  "fn f(a: []const Wi$",
  "fn f(a: *align(4) const Wi$",
  "fn f() !Wi$",
  "const a = Wi$",
  "const a = .{ .b = Wi$ };",
  "const a = .{ Wi$ };",
  "const a = [Wi$:0]u8;",
  "const E = enum(Wi$",
  "const S = struct { a: ?*Wi$ };",
])("a name is completed in %j", (marked) => {
  expect(prefixIn(marked)).toBe("Wi");
  expect(prefixIn(marked.replace("Wi$", "$"))).toBe("");
});

test.each([
  "test { a.Wi$ }",
  "test { a.\n    Wi$ }",
  "test { f(.Wi$",
  "test { return error.Wi$",
  "test { f( // Wi$",
  "/// Wi$",
  "//! a Wi$",
  'test { f("Wi$"); }',
  'test { f("a Wi$',
  "test { f('Wi$",
  "const a =\n    \\\\ Wi$",
  'const a = @"Wi$";',
  "const a = @Wi$",
  "const a = 0xWi$",
  "const Wi$",
  "pub const Wi$ = 1;",
  "test { var Wi$",
  "test { const a, const Wi$",
  "test { f()\n    const Wi$",
  "pub fn Wi$",
  "pub Wi$",
  "fn f(Wi$",
  "fn f(a: u8, comptime Wi$) void {}",
  "extern fn f(Wi$",
  "const F = fn (Wi$: u8) void;",
  "test { if (a) |Wi$",
  "test { for (a, b) |c, *Wi$| {} }",
  "test { a catch |Wi$",
  "test { switch (a) { .b => |Wi$",
  "test { break :Wi$",
  "test { Wi$: while (true) {} }",
  "test Wi$",
  "Wi$",
  "fn f() void {}\nWi$",
  "const S = struct { a: u8, Wi$ };",
  "const S = struct {\n    Wi$",
  "const E = enum(u8) { a, Wi$ };",
  "const E = error{ A, Wi$ };",
])("nothing is completed in %j", (marked) => {
  expect(prefixIn(marked)).toBeUndefined();
  expect(prefixIn(marked.replace("Wi$", "$"))).toBeUndefined();
});
