import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { addImports } from "../../src/analyzer/imports/add/add";
import { findUndeclared } from "../../src/analyzer/imports/add/undeclared";
import { adding } from "../../src/cli/add-missing";
import { Workspaces } from "../../src/cli/workspaces";
import { DEFAULTS } from "../../src/options/options";
import { makeSearch } from "../../src/workspace/auto-import/candidates";
import { apply, parser, planFor, sourceOf } from "../support/organize";
import { project } from "../support/project";
import { file, pkg } from "../support/text";
import { openMarked } from "../support/workspace";

test.each([
  ["fn f(a: A, comptime T: type) B!T { return a.x + b.y(.z, c); }", "A B b c"],
  ["fn f(a: u8) void {} fn g() u8 { return a; }", "a"],
  ["test { { const a = 1; _ = a; } _ = a; }", "a"],
  ["test { _ = a; const a = 1; }", "a"],
  ["const S = struct { a: A = b, const c = d; fn d() void {} }; const e = c + a;", "A b c a"],
  ["const E = enum(T) { a, b = c, _ }; const U = union(E) { a, b: V };", "T c V"],
  ["const T = struct { A, []const B };", "A B"],
  ["const E = error{ A, B } || F; const e = error.C;", "F"],
  ["test { for (xs, 0..) |*x, i| _ = x[i]; if (o) |v| v() else |e| e(); w catch |r| r(); }", "xs o w"],
  ["test { switch (u) { inline .a => |v, t| v + t, else => {} } }", "u"],
  ["const n = (a) | b | c;", "a b c"],
  ["test { out: while (true) { in: { break :in v; } continue :out; } }", "v"],
  ["test { const a, var b: T = pair; _ = .{ a, b }; }", "T pair"],
  ["const F = *const fn (a: A) callconv(cc) void; extern fn g(b: B) void;", "A cc B"],
  ["const s = buffer[0..n :end];", "buffer n end"],
  ['const a = @"my name".b; // c\nconst d = "e";', "my name"],
  ['test { _ = asm ("" : [ret] "=r" (-> T) : [n] "r" (x)); }', "T x"],
  ["const a: u7 = undefined; const b: anyerror!c_int = null;", ""],
  ["test check {}", "check"],
])("the undeclared names of %s", (text, expected) => {
  const source = sourceOf(text);
  expect([...findUndeclared(source)].map((token) => source.tokens.name(token)).join(" ")).toBe(expected);
});

test("several names are one plan, in which aliases go through the new imports", () => {
  const source = sourceOf("fn f() void {}");
  const additions = [
    { name: "Lexeme", route: { path: "lex.zig", chain: ["Lexeme"] } },
    { name: "mem", route: { path: "std", chain: ["mem"] } },
    { name: "fs", route: { path: "std", chain: ["fs"] } },
    { name: "lex", route: { path: "lex.zig", chain: [] } },
    { name: "std", route: { path: "std", chain: [] } },
  ];
  const text = apply(source, addImports(source, additions, DEFAULTS.imports));
  expect(text.split("\n").sort()).toEqual(
    [
      pkg("std"),
      "const fs = std.fs;",
      "const mem = std.mem;",
      "",
      file("lex"),
      "const Lexeme = lex.Lexeme;",
      "",
      "fn f() void {}",
    ].sort(),
  );
  expect(planFor(text)).toEqual([]);
});

test("a search that was cut short is sure of nothing but siblings' imports", async () => {
  const { source, workspace } = openMarked("var gpa: Allocator = undefined;");
  const search = (limitMs) => makeSearch(source, workspace, limitMs)("Allocator");
  const whole = await search(Infinity);
  expect(whole.isClear).toBe(true);
  expect(await search(-1)).toEqual({ ...whole, isClear: false });
});

describe("for the command line", () => {
  const add = adding(new Workspaces(parser));
  async function run(folder, name) {
    const { change, left } = await add(folder.path(name), folder.read(name), DEFAULTS.imports);
    const plan = change?.plan() ?? [];
    return { plan, left, added: change?.findings(), text: apply(sourceOf(folder.read(name)), plan) };
  }

  test("says what it added and what it left", async () => {
    const text = "const n = a.ok;\nconst m = zed.ok + nowhere;";
    const ok = "pub const ok = 1;";
    const folder = project({ "x.zig": text, "a.zig": ok, "p/zed.zig": ok, "q/zed.zig": ok });
    expect(await run(folder, "x.zig")).toMatchObject({
      text: `${file("a")}\n\n${text}`,
      added: [{ row: 0, message: "a is not imported" }],
      left: [
        { row: 1, message: "zed is undeclared, and has no certain match" },
        { row: 1, message: "nowhere is undeclared, and has no match" },
      ],
    });
  });

  test("takes nothing that the run has written for a sibling's import", async () => {
    const ok = "pub const ok = 1;";
    const use = "const n = zed.ok;";
    const folder = project({
      "build.zig": "",
      "p/x.zig": use,
      "y.zig": use,
      "p/zed.zig": ok,
      "q/zed.zig": ok,
    });
    folder.write("p/x.zig", (await run(folder, "p/x.zig")).text);
    expect(folder.read("p/x.zig")).toContain(file("zed"));
    expect((await run(folder, "y.zig")).plan).toEqual([]);
  });

  test("looks for a linked file's imports beside the link, as the compiler does", async () => {
    const folder = project({ "real/x.zig": "const n = zed.ok;", "app/zed.zig": "pub const ok = 1;" });
    symlinkSync("../real/x.zig", folder.path("app/x.zig"));
    expect((await run(folder, "app/x.zig")).text).toContain(file("zed"));
  });

  test("leaves a file that is switched off", async () => {
    const folder = project({ "x.zig": "// zigtidy: skip-file\nconst n = std.mem;" });
    expect(await run(folder, "x.zig")).toMatchObject({ plan: [], left: [] });
  });

  test("searches for 300 names at most, and lists the others", async () => {
    const names = Array.from({ length: 299 }, (_, index) => `nowhere${index}`);
    const { added, left } = await run(
      project({ "x.zig": `const n = .{ ${names}, std, builtin };` }),
      "x.zig",
    );
    expect(added).toEqual([{ row: 0, message: "std is not imported" }]);
    expect(left.at(-1).message).toBe("builtin is undeclared, and has no certain match");
  });

  test("adds to a file of 17 MB", async () => {
    const code = "fn f() void {\n    const local = 1;\n    _ = local;\n}\n";
    const text = `${code.repeat(1e5)}// ${"x".repeat(12 * 2 ** 20)}\nconst n = std.mem;`;
    const { added, left } = await run(project({ "x.zig": text }), "x.zig");
    expect({ added, left }).toEqual({ added: [{ row: 400001, message: "std is not imported" }], left: [] });
  });

  test("refuses a file over 24 MB", async () => {
    const folder = project({ "x.zig": `// ${"x".repeat(24 * 2 ** 20)}` });
    await expect(run(folder, "x.zig")).rejects.toThrow("over the limit of 24 MB");
  });
});
