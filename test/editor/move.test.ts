import { existsSync, mkdirSync, readdirSync, renameSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";

const uses = (path) => `const x = @import("${path}");\n`;
const script = (root) => `pub fn build(b: *std.Build) void { _ = b.path("${root}"); }\n`;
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

const onDisk = (editor) =>
  Object.fromEntries(
    readdirSync(editor.root, { recursive: true })
      .filter((name) => name.includes(".") && !name.startsWith(".zig-cache"))
      .map((name) => [name, editor.read(name)]),
  );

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
      await editor.expectMessage(/moved to d\/b\.zig; mended 4 files$/);
      expect([await editor.text(), await editor.text(1)]).toEqual([MOVED["d/b.zig"], MOVED["m.zig"]]);
      expect(
        await editor.eval(
          `[map(getbufinfo(), {_, b -> [fnamemodify(b.name, ':.'), b.changed]}), @#, col("'a"), col('.')]`,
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
    ["x\\ \\%\\#\\|y.zig", "x %#|y.zig"],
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
    await editor.command(`edit new.zig | call setline(1, '${uses("m.zig").trim()}')`);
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
    ["", "m.zig/b.zig", /not moved: b\.zig: not a directory/],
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

  test("leaves no link leading nowhere", async () => {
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

  /** Asks as a file manager does, from a buffer of its own, and applies the answer. */
  async function willRename(editor, from, to) {
    await expect
      .poll(() => editor.lua("return #vim.lsp.get_clients({ method = 'workspace/willRenameFiles' })"))
      .toBe(1);
    return editor.lua(
      `vim.cmd("new | set buftype=nofile")
      local client = vim.lsp.get_clients({ name = "zigtidy" })[1]
      local ask = vim.fn.has("nvim-0.11") == 1 and function(...) return client:request_sync(...) end or client.request_sync
      local edit = ask("workspace/willRenameFiles", { files = { ... } }, 20000, 0).result
      if edit then vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding) end
      return client.workspace_folders`,
      { oldUri: pathToFileURL(editor.path(from)).href, newUri: pathToFileURL(editor.path(to)).href },
    );
  }

  test("the server gives a file manager the edits for a folder", async () => {
    const wide = (path) => `const s = "é😀"; ${uses(path)}`;
    const files = {
      "build.zig": script("d/a.zig"),
      "a.zig": "",
      "m.zig": wide("d/a.zig"),
      "d/a.zig": uses("../m.zig"),
    };
    const editor = await open({ files });
    await editor.command(`call setline(1, '${uses("d/a.zig").trim()}')`);
    expect(await willRename(editor, "d", "e f/ü")).toEqual([
      { name: editor.root, uri: pathToFileURL(editor.root).href },
    ]);
    await editor.command("wall");
    const path = "e f/ü/a.zig";
    expect(onDisk(editor)).toEqual({
      "build.zig": script(path),
      "a.zig": uses(path),
      "m.zig": wide(path),
      "d/a.zig": uses("../../m.zig"),
    });
  });

  test("edits that come too late for the file manager are made once it has moved the folder", async () => {
    const users = Array.from({ length: 100 }, (_, index) => `u${index}.zig`);
    const filesUsing = (folder, back) => ({
      ...Object.fromEntries(users.map((name) => [name, uses(`${folder}/b.zig`)])),
      "a.zig": uses(`${folder}/b.zig`),
      [`${folder}/b.zig`]: uses(`${back}/a.zig`),
    });
    const editor = await open({ files: { "build.zig": "", ...filesUsing("d", "..") } });
    await editor.lua("require('zigtidy').setup({ timeout_ms = 1 })");
    await willRename(editor, "d", "e/f");
    expect(await editor.eval("getbufinfo({'bufmodified': 1})")).toEqual([]);
    mkdirSync(editor.path("e"));
    renameSync(editor.path("d"), editor.path("e/f"));
    await editor.expectMessage("mended imports in 102 buffers");
    await editor.command("wall");
    expect(onDisk(editor)).toEqual({ "build.zig": "", ...filesUsing("e/f", "../..") });
  });

  test("late edits are dropped with a warning if the file manager never makes the move", async () => {
    const users = Array.from({ length: 100 }, (_, index) => [`u${index}.zig`, uses("m.zig")]);
    const editor = await open({ files: { ...FILES, ...Object.fromEntries(users) } });
    await editor.lua("require('zigtidy').setup({ timeout_ms = 1 })");
    await willRename(editor, "m.zig", "z.zig");
    await expect.poll(editor.messages, { timeout: 60_000 }).toMatch("imports not mended");
    expect(await editor.eval("getbufinfo({'bufmodified': 1})")).toEqual([]);
  });

  test.each([
    ["a buffer differs from its file", "a.zig", `\n${uses("m.zig")}`, /not mended: the buffer of a\.zig/],
    [
      "columns are in doubt",
      "n.zig",
      `const s = "\xe9\xa0"; ${uses("m.zig")}`,
      /not mended: n\.zig is not UTF-8/,
    ],
  ])("the server gives no edit, and says why, if %s", async (_, name, text, message) => {
    const editor = await open({ init: "vim.o.autoread = false vim.cmd('autocmd FileChangedShell * :')" });
    editor.write(name, Buffer.from(text, "latin1"));
    await willRename(editor, "m.zig", "z.zig");
    await editor.expectMessage(message);
    expect(await editor.eval("getbufinfo({'bufmodified': 1})")).toEqual([]);
  });
});
