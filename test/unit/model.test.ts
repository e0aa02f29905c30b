import { readFileSync, renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { pathStrings } from "../../src/analyzer/move/paths";
import { scanImports } from "../../src/analyzer/syntax/import-path";
import { Tokens } from "../../src/analyzer/syntax/tokens";
import { Workspaces } from "../../src/plugin/workspaces";
import { findCandidates } from "../../src/workspace/auto-import/candidates";
import { FileIndex } from "../../src/workspace/files/file-index";
import { Lru } from "../../src/workspace/files/lru";
import { ProjectModel } from "../../src/workspace/model";
import { buildThread } from "../../src/workspace/project/build-thread";
import { readProjectFiles } from "../../src/workspace/project/project-files";
import { Workspace } from "../../src/workspace/workspace";
import { parser } from "../support/organize";
import { project } from "../support/project";
import { random } from "../support/random";
import { ROOT, STD, zigFiles } from "../support/toolchain";

const FILES = ["src/a.zig", "src/b.zig", "src/c.zig", "src/d.zig", "src/in/e.zig", "src/in/f.zig"];
const OTHERS = ["build.zig", "wiring.zig", "build.zig.zon", "one/build.zig", "two/build.zig", ".gitignore"];
const onThread = () => ({ readBuild: buildThread(join(ROOT, "dist/build-worker.js")) });

/** Texts for each path. Many are of one length, so that a stamp cannot tell them apart by that. */
function generator({ pick, chance }) {
  const module = () => `b.createModule(.{ .root_source_file = b.path("${pick(FILES)}") })`;
  const program = (name) => `
    const ${name} = ${module()};
    ${name}.addImport("kit", ${pick([module(), 'b.dependency("dep", .{}).module("kit")'])});
    ${name}.link_libc = ${pick(["true ", "false"])};
    @import("wiring.zig").wire(b, ${name});
    b.installArtifact(b.addExecutable(.{ .name = "x", .root_module = ${name} }));`;
  const script = (body) => `pub fn build(b: *std.Build) void { ${body} }`;
  const dependency = () =>
    script(`_ = b.addModule("kit", .{ .root_source_file = b.path("${pick([..."xy"])}.zig") });`);
  const texts = {
    "build.zig": () => script(program("first") + program("second")),
    "wiring.zig": () =>
      `pub fn wire(b: *std.Build, to: anytype) void { to.addImport("extra", ${module()}); }`,
    "build.zig.zon": () => `.{ .dependencies = .{ .dep = .{ .path = "${pick(["one", "two"])}" } } }`,
    "one/build.zig": dependency,
    "two/build.zig": dependency,
    ".gitignore": () => pick(["", "in/", "b.zig"]),
  };
  const source = (path) => {
    const from = path.includes("/in/") ? "../" : "";
    const line = (name) => `const ${name} = @import("${from}${pick(FILES).slice(4)}");\n`;
    return `${line("p")}${chance(50) ? line("q") : ""}pub const ${pick(["Apple", "Berry"])} = struct {};\n`;
  };
  return (path) => (texts[path] ?? source)(path);
}

/** All that the features ask of the model. */
async function picture(workspace, folder) {
  const paths = FILES.map(folder.path);
  const listed = await readProjectFiles(workspace, folder.root, paths[0], Infinity);
  const source = workspace.open(paths[0]);
  return {
    files: await workspace.query(() =>
      paths.map((path) => ({
        text: workspace.open(path)?.tokens.text,
        links: workspace.indexed(path)?.links,
        importers: listed.importersOf(path),
        exports: listed.files.get(path)?.exports,
        module: workspace.moduleOf(path),
        names: workspace.moduleNames(path),
        located: ["kit", "extra", "root"].map((name) => workspace.locate(path, name)),
      })),
    ),
    offers: source && (await findCandidates(source, "Berry", workspace)),
  };
}

describe.each([
  ["right after each change", 0],
  // Files that have just been written are always read again, which would hide a stamp that is not checked.
  ["once files are no longer new", 60_000],
])("a model that is kept is the same as a fresh one, %s", (_, skew) => {
  test.each([1, 2, 3])("seed %i", async (seed) => {
    const now = Date.now;
    const clock = vi.spyOn(Date, "now").mockImplementation(() => now() + skew);
    onTestFinished(() => clock.mockRestore());
    const dice = random(seed);
    const [textFor, all] = [generator(dice), [...FILES, ...OTHERS]];
    const folder = project(Object.fromEntries(all.map((path) => [path, textFor(path)])));
    const unsaved = new Map();
    const changes = [
      (path) => folder.write(path, textFor(path)),
      (path) => utimesSync(folder.write(path, textFor(path)), 1e9, 1e9),
      (path) => rmSync(folder.path(path), { force: true }),
      (path) => path !== ".gitignore" && unsaved.set(folder.path(path), textFor(path)),
      () => unsaved.clear(),
      // As a switch of branches does.
      () => {
        for (const path of all.filter(() => dice.chance(60)))
          renameSync(folder.write("next", textFor(path)), folder.path(path));
      },
    ];
    const kept = new ProjectModel(parser, seed === 1 ? onThread() : {});
    const seen = new Set();
    for (let step = 0; step < 80; step++) {
      // The file system's clock must tick between two writes of one file.
      if (skew) await new Promise((done) => setTimeout(done, 12));
      dice.pick(changes)(dice.pick(all));
      const view = (model) => picture(new Workspace(model, undefined, new Map(unsaved)), folder);
      const fresh = await view(new ProjectModel(parser));
      expect(await view(kept), `step ${step}`).toEqual(fresh);
      seen.add(JSON.stringify(fresh));
    }
    expect(seen.size).toBeGreaterThan(30);
  });
});

test("an unsaved buffer counts under each of its file's names", () => {
  const folder = project({ "real.zig": "" });
  symlinkSync("real.zig", folder.path("link.zig"));
  const unsaved = new Map([[folder.path("real.zig"), 'const a = @import("a.zig");']]);
  const workspace = new Workspace(new ProjectModel(parser), undefined, unsaved);
  expect(workspace.indexed(folder.path("link.zig")).links).toEqual([folder.path("a.zig")]);
});

describe("other requests need not wait", () => {
  /** How often the event loop turns during some work. */
  async function turnsDuring(work) {
    let [turns, isDone] = [0, false];
    const turn = () => isDone || setImmediate(turn, turns++);
    setImmediate(turn);
    const result = await work();
    isDone = true;
    return { turns, result };
  }

  test("for a build to be read, and two requests share one reading", async () => {
    const folder = project({
      "build.zig": `pub fn build(b: *std.Build) void { _ = b.addModule("kit", .{ .root_source_file = b.path("kit.zig") }); }`,
    });
    const readBuild = vi.fn(onThread().readBuild);
    const model = new ProjectModel(parser, { readBuild });
    const locate = () => {
      const workspace = new Workspace(model, undefined);
      return workspace.query(() => workspace.locate(folder.path("main.zig"), "kit"));
    };
    const { turns, result } = await turnsDuring(() => Promise.all([locate(), locate()]));
    expect([...result, await locate()]).toEqual(Array(3).fill(folder.path("kit.zig")));
    expect([turns > 0, readBuild.mock.calls.length]).toEqual([true, 1]);
  });

  test("for a long chain of imports to be followed", async () => {
    const link = (_, index) => [`${index}.zig`, `const next = @import("${index + 1}.zig");`];
    const folder = project(Object.fromEntries(Array.from({ length: 200 }, link)));
    const workspace = new Workspace(new ProjectModel(parser), undefined);
    let time = performance.now();
    const clock = vi.spyOn(performance, "now").mockImplementation(() => ++time);
    onTestFinished(() => clock.mockRestore());
    const reaches = () => workspace.graph.reaches(folder.path("0.zig"), folder.path("200.zig"));
    const { turns, result } = await turnsDuring(() => workspace.query(reaches));
    expect([result, turns > 10]).toEqual([true, true]);
  });
});

describe("memory is bounded", () => {
  test("by count and by weight, dropping what was used longest ago", () => {
    const cache = new Lru(3, 10);
    for (const key of "abc") cache.set(key, key, 1);
    cache.get("a");
    cache.set("d", "d", 1);
    expect(cache.values()).toEqual([..."cad"]);
    cache.set("e", "e", 9);
    expect(cache.values()).toEqual([..."de"]);
  });

  test("to 20,000 files in the index", () => {
    const index = new FileIndex();
    const entry = (number) => index.imports(`/${number}.zig`, undefined, "");
    const [first, second] = Array.from({ length: 20_001 }, (_, number) => entry(number));
    expect([entry(1) === second, entry(0) === first]).toEqual([true, false]);
  });
});

test("scanning only the lines of imports finds what scanning all does", () => {
  const odd = [
    '// @import("comment.zig")\nconst s = "@import(\\"string.zig\\")";\nconst m =\n  \\\\@import("lines.zig")\n;',
    'const a = @import( // why (not)\n  "a.zig",\n); const b = @embedFile\n("b.txt"); const c = @import(\n"c.zig");',
    'const a = .{ @import("a).zig"), \'"\', @import("b.zig") };\r\nconst n = @import(name);',
  ];
  for (const text of [...odd, ...zigFiles(STD).map((name) => readFileSync(join(STD, name), "latin1"))]) {
    const strings = pathStrings(new Tokens(text));
    const ofKind = (kind) => [...new Set(strings.filter((one) => one.kind === kind).map(({ path }) => path))];
    expect(scanImports(text)).toMatchObject({ imports: ofKind("import"), embeds: ofKind("embed") });
  }
});

test.each([
  [10, true],
  [200_000, false],
])("warming up reads a first file of %i lines: %s", async (count, isRead) => {
  const folder = project({ "x.zig": "pub const v = 1;\n".repeat(count) });
  const open = vi.spyOn(Workspace.prototype, "open");
  onTestFinished(() => open.mockRestore());
  await new Workspaces(parser).warmUp({ settled: Promise.resolve() }, folder.path("x.zig"));
  expect(open.mock.calls.some(([path]) => path.endsWith("x.zig"))).toBe(isRead);
});
