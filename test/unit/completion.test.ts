import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { addImports, previewImport } from "../../src/analyzer/imports/add/add";
import { prefixAt } from "../../src/analyzer/imports/add/prefix";
import { DEFAULTS } from "../../src/options/options";
import { insertionsOf } from "../../src/plugin/lsp/accepted-item";
import { findCompletions } from "../../src/workspace/auto-import/completion";
import { NameTables } from "../../src/workspace/auto-import/name-tables";
import { ProjectModel } from "../../src/workspace/model";
import { Workspace } from "../../src/workspace/workspace";
import { parser, sourceOf } from "../support/organize";
import { file, pkg } from "../support/text";
import { ENVIRONMENT, model, openMarked } from "../support/workspace";

const NEVER = new Promise(() => {});
const SHAPES = { "shapes.zig": "pub const Widget = struct { pub fn widen(self: Widget) void {} };" };

beforeAll(() => model.stdNames(ENVIRONMENT.stdFolder).done);

/** Gives a function that completes at the `$`, as one request does. */
function completer(text, files = {}) {
  const { folder, source, position } = openMarked(text, files);
  const tables = new NameTables();
  const complete = async (late = NEVER) => {
    const workspace = new Workspace(model, ENVIRONMENT);
    const { table, isCurrent } = await tables.get(source, workspace, late);
    const found = await findCompletions(source, prefixAt(source.tokens, ...position), workspace, table);
    const lines = found.offers.map(({ name, route }) => previewImport(source, name, route));
    return { lines, isIncomplete: found.isIncomplete || !isCurrent };
  };
  return { folder, complete };
}

const linesFor = async (text, files?) => (await completer(text, files).complete()).lines;

describe("offers", () => {
  const widget = 'const Widget = @import("shapes.zig").Widget;';

  test.each([
    ["test { _ = Widge$ }", [widget]],
    ["test { _ = widge$ }", [widget]],
    ["test { _ = shapes$ }", [file("shapes")]],
    [`${file("shapes")}\ntest { _ = Widge$ }`, ["const Widget = shapes.Widget;"]],
    ["test { _ = ArenaAlloc$ }", ["const ArenaAllocator = std.heap.ArenaAllocator;"]],
    ["const S = struct { const Widget = u8; };\ntest { _ = Widge$ }", [widget]],
  ])("in %j", async (text, expected) => expect(await linesFor(text, SHAPES)).toEqual(expected));

  test.each([
    `${widget}\ntest { _ = Widge$ }`,
    "test { const Widget = u8; _ = Widge$ }",
    "fn f(comptime Widget: type) void {\n    f(Widge$",
    "const S = struct { a: Widge$, const Widget = u8; };",
    "fn f(comptime Widget: type) void {}\ntest { _ = Widge$ }",
    "Widget: u8,\ntest { _ = Widge$ }",
  ])("nothing that is in scope, or would clash, in %j", async (text) =>
    expect(await linesFor(text, SHAPES)).toEqual([]),
  );

  test("no method", async () =>
    expect((await linesFor("test { widen$ }", SHAPES)).join()).not.toContain("shapes"));

  test("std itself", async () => expect((await linesFor("test { _ = st$ }"))[0]).toBe(pkg("std")));

  test("what siblings import, then the project's, then std's", async () => {
    const files = {
      "a.zig": 'const ArenaOf = @import("b.zig").Of;',
      "b.zig": "pub const Of = u8;\npub const ArenaMap = u8;",
    };
    expect((await linesFor("test { _ = Arena$ }", files)).slice(0, 3)).toEqual([
      'const ArenaOf = @import("b.zig").Of;',
      'const ArenaMap = @import("b.zig").ArenaMap;',
      "const ArenaAllocator = std.heap.ArenaAllocator;",
    ]);
  });

  test("each namesake, and one route to each", async () => {
    const files = { ...SHAPES, "all.zig": `pub ${widget}`, "far/b.zig": "pub const Widget = u8;" };
    expect(await linesFor("test { _ = Widge$ }", files)).toEqual([
      widget,
      'const Widget = @import("far/b.zig").Widget;',
    ]);
  });

  test("a package outside the project, and its declarations", async () => {
    const { folder: outside } = openMarked("", {
      "build.zig":
        'pub fn build(b: *B) void { _ = b.addModule("gadgets", .{ .root_source_file = b.path("r.zig") }); }',
      "r.zig": "pub const GadgetBox = u8;",
    });
    const files = {
      "build.zig":
        'pub fn build(b: *B) void { m.addImport("gadgets", b.dependency("kit", .{}).module("gadgets")); }',
      "build.zig.zon": `.{ .dependencies = .{ .kit = .{ .path = ${JSON.stringify(outside.root)} } } }`,
    };
    expect(await linesFor("test { _ = gadget$ }", files)).toEqual([
      pkg("gadgets"),
      'const GadgetBox = @import("gadgets").GadgetBox;',
    ]);
  });

  test("nothing that leads back into the file", async () => {
    const files = { "a.zig": 'pub const Widget = @import("main.zig").Widget;' };
    expect(await linesFor("test { _ = Widge$ }", files)).toEqual([]);
  });
});

describe("a list is incomplete", () => {
  afterEach(() => vi.useRealTimers());

  test("while it is cut, and the name that is typed in full is never cut", async () => {
    const many = Array.from({ length: 200 }, (_, index) => `pub const Widget${index} = u8;`).join("\n");
    const files = { "a.zig": many, "far/away/b.zig": "pub const Widget = u8;" };
    const { lines, isIncomplete } = await completer("test { _ = Widget$ }", files).complete();
    expect([lines[0], isIncomplete]).toEqual(['const Widget = @import("far/away/b.zig").Widget;', true]);
    expect((await completer("test { _ = Widget19$ }", files).complete()).isIncomplete).toBe(false);
  });

  test("before the project is read, and has std's names", async () => {
    const { complete } = completer("test { _ = ArenaAlloc$ }", { "ArenaAllocs.zig": "" });
    const fromStd = "const ArenaAllocator = std.heap.ArenaAllocator;";
    expect(await complete(Promise.resolve())).toEqual({ lines: [fromStd], isIncomplete: true });
    expect(await complete()).toEqual({ lines: [file("ArenaAllocs"), fromStd], isIncomplete: false });
  });

  test("before the build is read, and does not wait for that", async () => {
    const build = "pub fn build(b: *B) void {}";
    const { source, position } = openMarked(`${pkg("kit")}\nvar a: ArenaAllocator$ = undefined;`, {
      "build.zig": build,
    });
    const stuck = new ProjectModel(parser, { readBuild: () => NEVER });
    await stuck.stdNames(ENVIRONMENT.stdFolder).done;
    const workspace = new Workspace(stuck, ENVIRONMENT);
    const { table } = await new NameTables().get(source, workspace, Promise.resolve());
    expect(await findCompletions(source, prefixAt(source.tokens, ...position), workspace, table)).toEqual({
      offers: [{ name: "ArenaAllocator", route: { path: "std", chain: ["heap", "ArenaAllocator"] } }],
      isIncomplete: true,
    });
  });

  test("while a large project is checked again, after which it has the changes", async () => {
    vi.useFakeTimers({ toFake: ["performance"] });
    const files = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`f${index}.zig`, ""]));
    const { folder, complete } = completer("test { _ = Widge$ }", files);
    expect(await complete()).toEqual({ lines: [], isIncomplete: false });
    folder.write("f1.zig", "pub const Widget = u8;");
    vi.advanceTimersByTime(5000);
    await expect
      .poll(complete)
      .toEqual({ lines: ['const Widget = @import("f1.zig").Widget;'], isIncomplete: false });
  });
});

test("an item's edits keep the blank lines that the command would drop", () => {
  const additions = [{ name: "a", route: { path: "a.zig", chain: [] } }];
  const plan = addImports(sourceOf(`${pkg("std")}\n\n\n\nfn f() void {}`), additions, DEFAULTS.imports);
  expect(plan.some(({ start, end }) => end > start)).toBe(true);
  expect(insertionsOf(plan).flatMap(({ lines }) => lines)).toEqual([file("a")]);
});
