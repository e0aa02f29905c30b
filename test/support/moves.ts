import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { expect } from "vitest";
import { ROOT } from "./toolchain";

export const uses = (path) => `const x = @import("${path}");\n`;
export const script = (root) => `pub fn build(b: *std.Build) void { _ = b.path("${root}"); }\n`;

/** The text of every file under a folder, but Zig's cache. */
export function onDisk({ root }): Record<string, string> {
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.parentPath.includes(".zig-cache"))
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(root, path).replaceAll(sep, "/"), readFileSync(path, "utf8")]),
  );
}

export const moveFixture = (name) => onDisk({ root: join(ROOT, "test/fixtures/move", name) });

export const quickfix = (editor): Promise<string[]> =>
  editor.eval(
    `map(getqflist(), {_, e -> printf('%s:%d:%d: %s', tr(expand('#' .. e.bufnr .. ':.'), '\\', '/'), e.lnum, e.col, e.text)})`,
  );

/** Gives the editor the global `managers` of file-managers.lua, once the server is there to be asked. */
export async function loadFileManagers(editor) {
  await expect
    .poll(() => editor.lua("return #vim.lsp.get_clients({ method = 'workspace/didRenameFiles' })"))
    .toBe(1);
  await editor.lua("_G.managers = dofile(...)", join(ROOT, "test/support/file-managers.lua"));
}
