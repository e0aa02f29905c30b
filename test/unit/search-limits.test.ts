// The figures here are the manual's, written out so that a change to a limit fails.

import { linkSync, mkdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { DEFAULTS } from "../../src/options/options";
import { findCandidates } from "../../src/workspace/auto-import/candidates";
import { Moves } from "../../src/workspace/move/moves";
import { planMove } from "../../src/workspace/move/plan";
import { readProjectFiles } from "../../src/workspace/project/project-files";
import { Workspace } from "../../src/workspace/workspace";
import { project } from "../support/project";
import { ENVIRONMENT, model, sources } from "../support/workspace";

const workspace = () => new Workspace(model, ENVIRONMENT);

/** Links are far quicker to make than files, but one file can have only so many. */
function fill(folder, name, count, ending) {
  mkdirSync(folder.path(name), { recursive: true });
  for (let index = 0, original = ""; index < count; index++) {
    if (index % 1000 === 0) original = folder.write(`${name}/${index}${ending}`, "");
    else linkSync(original, folder.path(`${name}/${index}${ending}`));
  }
}

/** Stops the clock, and moves it on once after its first reading. */
function jumpClock(milliseconds) {
  const clock = vi.spyOn(performance, "now").mockReturnValueOnce(0).mockReturnValue(milliseconds);
  onTestFinished(() => clock.mockRestore());
}

test("the search for an import reads 5,000 project files", async () => {
  const folder = project();
  fill(folder, "src", 5000, ".zig");
  const read = () => readProjectFiles(workspace(), folder.root, folder.path("src/0.zig"), Infinity);
  expect((await read()).isWhole).toBe(true);
  folder.write("src/more.zig", "");
  expect((await read()).isWhole).toBe(false);
});

test.each([
  [5000, 1],
  [5001, 0],
])("and for 5 seconds: after %i ms it has %i offers", async (milliseconds, count) => {
  const folder = project({ "main.zig": "", "Zebra.zig": "" });
  const source = sources.read(folder.path("main.zig"));
  jumpClock(milliseconds);
  expect((await findCandidates(source, "Zebra", new Workspace(model))).routes).toHaveLength(count);
});

test("and 5 names deep into std", async () => {
  const nested = [..."abcdef"].reduceRight((inner, name) => `pub const ${name} = struct { ${inner} };`, "");
  const names = model.stdNames(project({ "std.zig": nested }).root);
  await names.done;
  expect([...names.chains.keys()].join("")).toBe("abcde");
});

test.each([
  [2000, "const b: u8"],
  [2001, "const b ="],
])("hover works out a type for 2 seconds: after %i ms it shows %s", (milliseconds, start) => {
  const source = sources.ofText("", "fn f(a: u8) void { const b = a + 1; }");
  jumpClock(milliseconds);
  const hover = hoverAt(source, [0, source.tokens.text.indexOf("b =")], workspace(), DEFAULTS.hover);
  expect(hover.code[0].text).toContain(start);
});

test("a file over 32 MB stops a move", async () => {
  const folder = project({ "a.zig": "", "big.zig": "//".padEnd(32 * 1024 * 1024 + 1) });
  const moves = [{ from: folder.path("a.zig"), to: folder.path("b.zig") }];
  await expect(planMove(new Moves(moves), folder.root, workspace())).rejects.toThrow("big.zig is too large");
});

test("past 100,000 files, a move searches the next project inwards", async () => {
  const user = 'const a = @import("a.zig");';
  const folder = project({
    ".git/HEAD": "",
    "out.zig": user.replace("a.zig", "app/a.zig"),
    "app/build.zig": "",
    "app/a.zig": "",
    "app/in.zig": user,
  });
  const moves = [{ from: folder.path("app/a.zig"), to: folder.path("app/b.zig") }];
  const mended = async () =>
    (await planMove(new Moves(moves), folder.root, workspace())).files.map(({ path }) => path).sort();
  // With those above and their folders, but for .git, that makes 100,000.
  fill(folder, "data", 99_994, ".txt");
  expect(await mended()).toEqual([folder.path("app/in.zig"), folder.path("out.zig")]);
  folder.write("data/more.txt", "");
  expect(await mended()).toEqual([folder.path("app/in.zig")]);
});
