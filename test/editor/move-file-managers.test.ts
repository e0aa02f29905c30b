import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { loadFileManagers, moveFixture, onDisk, quickfix, script, uses } from "../support/moves";
import { IS_WINDOWS } from "../support/toolchain";

const MANAGERS = ["snacks", "oil", "neo_tree", "neo_tree_with_snacks", "only_asking", "only_telling"];
const wide = (path) => `const s = "é😀"; ${uses(path)}`;
const FILES = {
  "build.zig": script("d/a.zig"),
  "m.zig": wide("d/a.zig"),
  "d/a.zig": uses("../m.zig") + uses("b.zig"),
  "d/b.zig": uses("a.zig") + uses("../m.zig"),
};
const CASES = [
  {
    what: "a file",
    moves: { "d/a.zig": "a.zig" },
    typedIn: "a.zig",
    moved: {
      "build.zig": script("a.zig"),
      "m.zig": wide("a.zig"),
      "a.zig": uses("m.zig") + uses("d/b.zig"),
      "d/b.zig": uses("../a.zig") + uses("../m.zig"),
    },
  },
  {
    what: "a folder",
    moves: { d: "e f/ü" },
    typedIn: "e f/ü/a.zig",
    moved: {
      "build.zig": script("e f/ü/a.zig"),
      "m.zig": wide("e f/ü/a.zig"),
      "e f/ü/a.zig": uses("../../m.zig") + uses("b.zig"),
      "e f/ü/b.zig": uses("a.zig") + uses("../../m.zig"),
    },
  },
  {
    what: "two files that import each other",
    moves: { "d/a.zig": "x/y/a.zig", "d/b.zig": "x/y/b.zig" },
    typedIn: "x/y/a.zig",
    moved: {
      "build.zig": script("x/y/a.zig"),
      "m.zig": wide("x/y/a.zig"),
      "x/y/a.zig": uses("../../m.zig") + uses("b.zig"),
      "x/y/b.zig": uses("a.zig") + uses("../../m.zig"),
    },
  },
];

inEachNeovim((start) => {
  const open = async (how = {}) => {
    const editor = await start({ files: FILES, setup: "{}", args: ["d/a.zig"], ...how });
    await loadFileManagers(editor);
    await editor.settle();
    return editor;
  };
  const run = (editor, step, moves) =>
    editor.lua(
      "local step, moves = ... managers[step](moves)",
      step,
      Object.entries(moves).map((move) => move.map(editor.path)),
    );
  const written = async (editor) => {
    await editor.command("silent wall");
    return onDisk(editor);
  };
  const modified = (editor) => editor.eval("getbufinfo({'bufmodified': 1})");
  /** Freezes the host while the file manager does its work, which goes ahead without an answer. */
  async function whileFrozen(editor, work) {
    await editor.lua("managers.wait_ms = 10 require('zigtidy').setup({ timeout_ms = 300 })");
    await editor.settle();
    const [host] = await editor.hosts();
    process.kill(host, "SIGSTOP");
    await work();
    return host;
  }

  describe.each(MANAGERS)("%s", (manager) => {
    test.each(CASES)("moves $what, with its unsaved text", async ({ moves, moved, typedIn }) => {
      const editor = await open();
      await editor.command("split d/b.zig | wincmd p | call append('$', '// typed')");
      await run(editor, manager, moves);
      if (manager === "only_asking") await editor.expectMessage("mended imports in");
      expect(await written(editor)).toEqual({ ...moved, [typedIn]: `${moved[typedIn]}// typed\n` });
      await editor.command("checktime");
      // oil.nvim itself gives E89 for any buffer that is modified.
      const messages = await editor.messages();
      expect(manager === "oil" ? messages.replace("E89", "") : messages).not.toMatch(/E\d+|W\d+|not m|left/);
      const names = await editor.eval("map(getbufinfo({'bufloaded': 1}), {_, b -> b.name})");
      expect(names.filter((name) => !existsSync(name))).toEqual([]);
    });
  });

  test.each(CASES)("oil moves $what with no error", async ({ moves, moved }) => {
    const editor = await open();
    await run(editor, "oil", moves);
    expect(await written(editor)).toEqual(moved);
    await editor.expectMessage(/^zigtidy: mended imports in \d buffers?; :wall writes them$/);
  });

  describe.skipIf(IS_WINDOWS).each(["snacks", "oil", "only_asking"])(
    "%s goes ahead of a busy host",
    (manager) => {
      test.each(CASES)("with $what", async ({ moves, moved }) => {
        const editor = await open();
        const host = await whileFrozen(editor, () => run(editor, manager, moves));
        expect(await modified(editor)).toEqual([]);
        process.kill(host, "SIGCONT");
        await editor.expectMessage("mended imports in 4 buffers; :wall writes them");
        expect(await written(editor)).toEqual(moved);
      });
    },
  );

  test.skipIf(IS_WINDOWS)("a host that dies during the rename leaves it to the next", async () => {
    const [{ moves, moved }] = CASES;
    const editor = await open();
    process.kill(await whileFrozen(editor, () => run(editor, "snacks", moves)), "SIGKILL");
    await editor.expectMessage("mended imports in 4 buffers");
    expect(await written(editor)).toEqual(moved);
  });

  test.each(IS_WINDOWS ? [false] : [false, true])(
    "a file is moved twice before :wall (host busy: %s)",
    async (isBusy) => {
      const editor = await open();
      const work = async () => {
        await run(editor, "snacks", { "d/a.zig": "x/y/z.zig" });
        await run(editor, "snacks", { "x/y/z.zig": "a.zig" });
      };
      if (isBusy) process.kill(await whileFrozen(editor, work), "SIGCONT");
      else await work();
      await editor.expectMessage("mended imports in");
      expect(await written(editor)).toEqual(CASES[0].moved);
    },
  );

  test("a rename that is reported twice is mended once", async () => {
    // From the old folder, the mended "m.zig" names a file too.
    const [{ moves, moved }] = CASES;
    const editor = await open({ files: { ...FILES, "d/m.zig": "" } });
    for (const step of ["neo_tree", "ask", "tell"]) await run(editor, step, moves);
    expect(await written(editor)).toEqual({ ...moved, "d/m.zig": "" });
  });

  test.each([true, false])("two files swap their names (asked first: %s)", async (asks) => {
    const files = { "m.zig": uses("a.zig") + uses("b.zig"), "a.zig": "// a\n", "b.zig": uses("a.zig") };
    const editor = await open({ files, args: ["m.zig"] });
    const swap = { "a.zig": "b.zig", "b.zig": "a.zig" };
    if (asks) await run(editor, "ask", swap);
    await run(editor, "move", { "a.zig": "t", "b.zig": "a.zig", t: "b.zig" });
    await run(editor, "tell", swap);
    expect(await written(editor)).toEqual({
      "m.zig": uses("b.zig") + uses("a.zig"),
      "a.zig": uses("b.zig"),
      "b.zig": "// a\n",
    });
  });

  test.each(["snacks", "oil", "only_telling"])(
    "%s changes only case, under 'fileignorecase'",
    async (manager) => {
      const files = { "m.zig": uses("a.zig"), "a.zig": uses("a.zig") };
      const editor = await open({ files, args: ["a.zig"], init: "vim.o.fileignorecase = true" });
      await run(editor, manager, { "a.zig": "A.zig" });
      expect(await written(editor)).toEqual({ "m.zig": uses("A.zig"), "A.zig": uses("A.zig") });
    },
  );

  test("the answer has the edits to what stays, and none to what moves", async () => {
    const [, { moves, moved }] = CASES;
    const editor = await open();
    await run(editor, "ask", moves);
    expect(await written(editor)).toEqual({
      ...FILES,
      "build.zig": moved["build.zig"],
      "m.zig": moved["m.zig"],
    });
    // oil.nvim asks only about the files in these.
    expect(await editor.lua("return vim.lsp.get_clients({ name = 'zigtidy' })[1].workspace_folders")).toEqual(
      [{ name: editor.root, uri: pathToFileURL(editor.root).href }],
    );
  });

  test("two buffers with different unsaved text are both kept", async () => {
    const editor = await open();
    await editor.command("call append('$', '// old')");
    await run(editor, "move", { "d/a.zig": "d/c.zig" });
    await editor.command("split d/c.zig | call append('$', '// new')");
    await run(editor, "tell", { "d/a.zig": "d/c.zig" });
    await editor.expectMessage("c.zig has other unsaved changes in the buffer of its old name");
    expect(await editor.eval("[getbufline('d/a.zig', '$'), getline('$')]")).toEqual([["// old"], "// new"]);
  });

  test("a local dependency is mended in build.zig.zon", async () => {
    const files = moveFixture("local-dependency");
    const editor = await open({ files, args: ["build.zig"] });
    await run(editor, "oil", { kit: "libs/kit" });
    expect([await written(editor), await quickfix(editor)]).toEqual([
      {
        "build.zig": files["build.zig"],
        "build.zig.zon": files["build.zig.zon"].replaceAll('"kit"', '"libs/kit"'),
        "libs/kit/build.zig": files["kit/build.zig"],
      },
      [],
    ]);
  });

  test.each(["snacks", "only_telling"])(
    "%s is warned of an import that leaves its module",
    async (manager) => {
      const editor = await open({ files: moveFixture("root-into-subfolder"), args: ["src/main.zig"] });
      await run(editor, manager, { "src/main.zig": "src/app/main.zig" });
      const reason = '"../util.zig" is outside the module app (src/main.zig)';
      await editor.expectMessage(`main.zig: ${reason}; 1 left in the quickfix list`);
      expect(await quickfix(editor)).toEqual([`src/app/main.zig:1:22: ${reason}`]);
    },
  );

  test.each(MANAGERS)("%s is warned of that for a module outside its own package", async (manager) => {
    const files = {
      "build.zig": "",
      "kit/build.zig": `pub fn build(b: *std.Build) void {
        _ = b.addModule("kit", .{ .root_source_file = b.path("../far/kit.zig") });
      }`,
      "far/kit.zig": uses("part.zig"),
      "far/part.zig": "",
    };
    const editor = await open({ files, args: ["far/kit.zig"] });
    await run(editor, manager, { "far/kit.zig": "demos/new.zig" });
    await expect
      .poll(() => quickfix(editor))
      .toEqual(['demos/new.zig:1:19: "../far/part.zig" is outside the module kit (../far/kit.zig)']);
  });

  test("a rename that is reported but has failed is warned of", async () => {
    const editor = await open();
    for (const step of ["ask", "tell"]) await run(editor, step, { "m.zig": "z.zig" });
    await editor.expectMessage("m.zig was not moved: undo the edits");
  });

  test("late edits are dropped with a warning if the file manager never makes the move", async () => {
    const users = Array.from({ length: 100 }, (_, index) => [`u${index}.zig`, uses("m.zig")]);
    const editor = await open({ files: { ...FILES, ...Object.fromEntries(users) } });
    await editor.lua("require('zigtidy').setup({ timeout_ms = 1 })");
    await run(editor, "ask", { "m.zig": "z.zig" });
    await expect.poll(editor.messages, { timeout: 60_000 }).toMatch("imports not mended");
    expect(await modified(editor)).toEqual([]);
  });

  test.each([
    [
      "a buffer differs from its file",
      "d/a.zig",
      `\n${uses("../m.zig")}`,
      /not mended: the buffer of a\.zig/,
    ],
    [
      "columns are in doubt",
      "n.zig",
      `const s = "\xe9\xa0"; ${uses("m.zig")}`,
      /not mended: n\.zig is not UTF-8/,
    ],
  ])("the server gives no edit, and says why, if %s", async (_, name, text, message) => {
    const editor = await open({ init: "vim.o.autoread = false vim.cmd('autocmd FileChangedShell * :')" });
    editor.write(name, Buffer.from(text, "latin1"));
    await editor.command("new | set buftype=nofile");
    await run(editor, "ask", { "m.zig": "z.zig" });
    await editor.expectMessage(message);
    expect(await modified(editor)).toEqual([]);
  });
});
