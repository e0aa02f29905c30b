import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { moveFixture, onDisk, quickfix, script, uses } from "../support/moves";
import { isRunning } from "../support/processes";
import { IS_WINDOWS } from "../support/toolchain";

const FILES = {
  "build.zig": script("a.zig"),
  "a.zig": uses("m.zig"),
  "m.zig": uses("a.zig"),
  "n.zig": uses("a.zig"),
};
const MOVED = {
  "build.zig": script("d/b.zig"),
  "d/b.zig": uses("../m.zig"),
  "m.zig": uses("d/b.zig"),
  "n.zig": uses("d/b.zig"),
};

inEachNeovim((start) => {
  const open = async (how = {}) => {
    const editor = await start({ files: FILES, setup: "{}", args: ["a.zig"], ...how });
    await editor.settle();
    return editor;
  };

  test.each(["autoread", "noautoread"])(
    "moves the file and its buffer, and mends the rest (%s)",
    async (option) => {
      const editor = await open({ args: ["m.zig"], init: `vim.cmd("set ${option}")` });
      await editor.command("edit a.zig | normal! 6lma");
      await editor.command("ZigMoveFile d/b.zig");
      expect(onDisk(editor)).toEqual(MOVED);
      await editor.expectMessage(/moved to d[\\/]b\.zig; mended 4 files$/);
      expect([await editor.text(), await editor.text(1)]).toEqual([MOVED["d/b.zig"], MOVED["m.zig"]]);
      expect(
        await editor.eval(
          `[map(getbufinfo(), {_, b -> [tr(fnamemodify(b.name, ':.'), '\\', '/'), b.changed]}), @#, col("'a"), col('.')]`,
        ),
      ).toEqual([
        [
          ["m.zig", 0],
          ["d/b.zig", 0],
        ],
        "m.zig",
        7,
        7,
      ]);
      await editor.command("call append(1, '// more') | write");
      expect(editor.read("d/b.zig")).toBe(`${MOVED["d/b.zig"]}// more\n`);
    },
  );

  test("unsaved buffers are mended as one undo step, and not written", async () => {
    const editor = await open({ args: ["m.zig"] });
    await editor.command(
      `call append(0, '// é') | edit a.zig | call append(0, 'const y = @embedFile("t.txt");')`,
    );
    await editor.command("ZigMoveFile d/b.zig");
    await editor.expectMessage(/mended 4 files, 2 still unsaved$/);
    expect(onDisk(editor)).toEqual({ ...MOVED, "m.zig": FILES["m.zig"], "d/b.zig": FILES["a.zig"] });
    const typed = `const y = @embedFile("../t.txt");\n${MOVED["d/b.zig"]}`;
    await editor.command("undo");
    expect(await editor.text()).toBe(typed.replaceAll("../", ""));
    await editor.command("redo | wall");
    expect(onDisk(editor)).toEqual({ ...MOVED, "m.zig": `// é\n${MOVED["m.zig"]}`, "d/b.zig": typed });
  });

  test("bytes that are not UTF-8 are kept, on disk and in a buffer", async () => {
    const text = (path) => `const s = "\xff"; ${uses(path)}`.replace("\n", "\r\n");
    const bytes = Buffer.from(text("a.zig"), "latin1");
    const editor = await open({ files: { ...FILES, "m.zig": bytes, "n.zig": bytes } });
    await editor.command("split ++enc=utf-8 ++bad=keep m.zig | set noreadonly modified | wincmd p");
    await editor.command("ZigMoveFile é.zig | wall");
    expect([editor.read("m.zig", "latin1"), editor.read("n.zig", "latin1")]).toEqual(
      Array(2).fill(text("\xc3\xa9.zig")),
    );
  });

  test.each([
    ["d/", "d/a.zig"],
    ["%:h/z.zig", "z.zig"],
    ...(IS_WINDOWS ? [] : [["x\\ \\%\\#\\|y.zig", "x %#|y.zig"]]),
  ])("takes %s", async (argument, name) => {
    const editor = await open();
    await editor.command(`ZigMoveFile ${argument}`);
    expect([await editor.eval("expand('%:p')"), editor.read("m.zig")]).toEqual([
      editor.path(name),
      uses(name),
    ]);
  });

  test("moves an embedded file, and one that is not written yet", async () => {
    const text = (data, code) => `const d = @embedFile("${data}");\n${uses(code)}`;
    const editor = await open({
      files: { "m.zig": text("t.txt", "new.zig"), "t.txt": "abc" },
      args: ["t.txt"],
    });
    await editor.command("ZigMoveFile u.txt");
    await editor.command(`edit ++ff=unix new.zig | call setline(1, '${uses("m.zig").trim()}')`);
    await editor.command("ZigMoveFile d/new.zig | write");
    expect(onDisk(editor)).toEqual({
      "m.zig": text("u.txt", "d/new.zig"),
      "u.txt": "abc",
      "d/new.zig": uses("../m.zig"),
    });
  });

  test.each([
    ["", "m.zig", /not moved: m\.zig exists/],
    ["badd z.zig | call bufload('z.zig')", "z.zig", /not moved: a buffer has the name z\.zig/],
    ["", "b", /not moved: the name must end in \.zig/],
    ["", "m.zig/b.zig", `not moved: b.zig: ${IS_WINDOWS ? "no such file or" : "not a"} directory`],
    ["split m.zig | set modified nomodifiable | wincmd p", "d/b.zig", /not moved: .*not modifiable/],
    ["autocmd BufFilePre * throw 'no'", "d/b.zig", /not moved: /],
  ])("changes nothing after %j, given %s", async (before, argument, message) => {
    const editor = await open();
    await editor.command(before);
    await editor.command(`ZigMoveFile ${argument}`);
    await editor.expectMessage(message);
    expect([onDisk(editor), existsSync(editor.path("d")), await editor.eval("@%")]).toEqual([
      FILES,
      false,
      "a.zig",
    ]);
  });

  test.skipIf(IS_WINDOWS)("leaves no link leading nowhere", async () => {
    const editor = await open();
    symlinkSync("a.zig", editor.path("link.zig"));
    await editor.command("ZigMoveFile b.zig");
    await editor.expectMessage(/not moved: link\.zig is a link to it/);
    await editor.command("bwipeout | edit link.zig");
    await editor.command("ZigMoveFile b.zig");
    await editor.expectMessage(/not moved: it is a link/);
    expect(existsSync(editor.path("b.zig"))).toBe(false);
  });

  test("is whole even if an autocommand fails after the renaming", async () => {
    const editor = await open();
    await editor.command("autocmd BufFilePost * throw 'no'");
    await editor.command("set modified | ZigMoveFile d/b.zig | write");
    expect(onDisk(editor)).toEqual(MOVED);
  });

  test("a change that another program made to the file is not overlooked", async () => {
    const editor = await open({ files: { "a.zig": "// old\n" } });
    editor.write("a.zig", "// newer\n");
    await editor.command("ZigMoveFile b.zig");
    expect(await editor.text()).toBe("// newer\n");

    await editor.command("autocmd FileChangedShell * let g:reason = v:fcs_reason");
    await editor.command("call setline(1, '// typed')");
    editor.write("b.zig", "// newest\n");
    await editor.command("ZigMoveFile c.zig");
    expect([await editor.eval("g:reason"), await editor.text(), editor.read("c.zig")]).toEqual([
      "conflict",
      "// typed\n",
      "// newest\n",
    ]);
  });

  test.each(["noautocmd ZigMoveFile d/b.zig", "doautocmd User Move"])(
    "%s writes no unsaved text",
    async (line) => {
      const editor = await open();
      await editor.command("autocmd User Move ZigMoveFile d/b.zig");
      await editor.command("call append(1, '// typed')");
      await editor.command(line);
      expect([onDisk(editor), await editor.text()]).toEqual([
        { ...MOVED, "d/b.zig": FILES["a.zig"] },
        `${MOVED["d/b.zig"]}// typed\n`,
      ]);
    },
  );

  test("a language server learns the new name", async () => {
    const editor = await open();
    await editor.lua(`
      _G.heard = {}
      local function server()
        return {
          request = function(method, _, reply) reply(nil, { capabilities = { textDocumentSync = 1 } }) return true, 1 end,
          notify = function(method, params)
            if method:find("did[OC][pl]") then table.insert(heard, method .. " " .. vim.fs.basename(params.textDocument.uri)) end
            return true
          end,
          is_closing = function() return false end,
          terminate = function() end,
        }
      end
      vim.lsp.start({ name = "other", cmd = server })`);
    await editor.command("ZigMoveFile b.zig");
    expect((await editor.lua("return heard")).slice(0, 3)).toEqual(
      ["didOpen a.zig", "didClose a.zig", "didOpen b.zig"].map((event) => `textDocument/${event}`),
    );
  });

  test.each(["fileignorecase", "nofileignorecase"])(
    "changes only the case of a name (%s)",
    async (option) => {
      const editor = await open({ init: `vim.cmd("set ${option}")` });
      await editor.command("call append(1, '// typed') | ZigMoveFile A.zig");
      await editor.expectMessage(/moved to A\.zig; mended 3 files$/);
      await editor.command("write");
      expect([onDisk(editor), await editor.eval("map(getbufinfo(), {_, b -> b.name})")]).toEqual([
        {
          "build.zig": script("A.zig"),
          "A.zig": `${uses("m.zig")}// typed\n`,
          "m.zig": uses("A.zig"),
          "n.zig": uses("A.zig"),
        },
        [editor.path("A.zig")],
      ]);
    },
  );

  test.each([
    ["root-into-subfolder", "src/main.zig", "src/app/main.zig", "src/app/main.zig", "../util.zig"],
    ["out-of-module", "src/util.zig", "lib/util.zig", "src/main.zig", "../lib/util.zig"],
  ])("%s is refused, and listed if it is forced", async (name, from, to, importer, path) => {
    const files = moveFixture(name);
    const editor = await open({ files, args: [from] });
    const reason = `"${path}" is outside the module app (src/main.zig)`;
    await editor.command(`ZigMoveFile ${to}`);
    await editor.expectMessage(`not moved: main.zig: ${reason}`);
    expect([onDisk(editor), await quickfix(editor)]).toEqual([files, []]);

    await editor.command(`ZigMoveFile! ${to}`);
    await editor.expectMessage(/moved to .*; 1 left in the quickfix list$/);
    expect(await quickfix(editor)).toEqual([`${importer}:1:22: ${reason}`]);
    expect([existsSync(editor.path(from)), editor.read(importer)]).toEqual([
      false,
      expect.stringContaining(path),
    ]);
  });

  test("a path in a list that the build reads is mended", async () => {
    const files = moveFixture("table-through-list");
    const editor = await open({ files, args: ["src/one.zig"] });
    await editor.command("ZigMoveFile src/demos/");
    await editor.expectMessage(/mended 1 file$/);
    expect(editor.read("build.zig")).toBe(files["build.zig"].replace("src/one", "src/demos/one"));
  });

  test("strings that may name the old path are left in the quickfix list", async () => {
    const lines = ['sdk.addDemo("src/one.zig");', '_ = b.path(b.fmt("src/{s}.zig", .{"one"}));'];
    const files = {
      "build.zig": `pub fn build(b: *std.Build) void {\n${lines.join("\n")}\n}\n`,
      "src/one.zig": "",
    };
    const editor = await open({ files, args: ["src/one.zig"] });
    await editor.command("ZigMoveFile two.zig");
    await editor.expectMessage(/moved to two\.zig; 2 left in the quickfix list$/);
    expect([editor.read("build.zig"), await quickfix(editor)]).toEqual([
      files["build.zig"],
      [
        'build.zig:2:13: "src/one.zig" may name the old path',
        "build.zig:3:18: this computed path may lead to the old place",
      ],
    ]);
  });

  /** Runs Lua just before the editor gets the first batch that has a call of some name. */
  const beforeCall = (editor, name, action) =>
    editor.lua(
      `local request, name, is_done = require("zigtidy.request"), ..., false
      local receive = request.receive
      request.receive = function(id, batch)
        if not is_done and vim.iter(batch.calls):any(function(call) return call[1] == name end) then
          is_done = true
          ${action}
        end
        return receive(id, batch)
      end`,
      name,
    );

  test.each(["a.zig", "m.zig"])("a move in the background stops if %s is edited meanwhile", async (name) => {
    const editor = await open({ args: ["m.zig"], setup: "{ timeout_ms = 6000 }" });
    await editor.command("edit a.zig");
    // Past the share of the wait after which the editor goes on.
    await beforeCall(editor, "fn.getcwd", "vim.uv.sleep(3100)");
    await beforeCall(
      editor,
      "fn.getcompletion",
      `vim.g.is_waiting = id ~= 0 vim.fn.appendbufline("${name}", 1, "// typed")`,
    );
    await editor.command("ZigMoveFile d/b.zig");
    await editor.expectMessage(/not moved: a buffer changed meanwhile/);
    expect([await editor.eval("[g:is_waiting, @%]"), onDisk(editor)]).toEqual([[false, "a.zig"], FILES]);
    expect(await editor.call("getbufline", name, 1, "$")).toEqual([FILES[name].trim(), "// typed"]);
  });

  describe.each([
    ["a quit", "vim.cmd('qall!')"],
    ["stopping the host", "require('zigtidy.host').stop()"],
  ])("%s leaves a large move unmade", (_, stop) => {
    const importers = Array.from({ length: 1500 }, (_, index) => [`u/${index}.zig`, uses("../a.zig")]);
    const files = { ...FILES, ...Object.fromEntries(importers) };
    const isStaging = `function() return vim.fn.glob(".zigtidy-move-*") ~= "" end`;
    test.each([
      [
        "while it is staged",
        "zigtidy.host.count_writing",
        `vim.schedule(function() assert(vim.wait(60000, ${isStaging}, 1)) ${stop} end)`,
      ],
      ["when the disk has changed", "api.nvim_create_augroup", stop],
    ])("%s", async (_, name, action) => {
      const editor = await open({ files });
      const [host] = await editor.hosts();
      await beforeCall(editor, name, action);
      await editor.input(":ZigMoveFile d/b.zig\r");
      await expect.poll(() => isRunning(host), { timeout: 60_000 }).toBe(false);
      expect(onDisk(editor)).toEqual(files);
      expect(readdirSync(editor.root).sort()).toEqual([...Object.keys(FILES), "u"].sort());
    });
  });
});
