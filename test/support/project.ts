import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { IS_WINDOWS } from "./toolchain";

/** A folder of files that lasts for one test. */
export function project(files: Record<string, string | Buffer> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "zigtidy-test-")));
  // Windows keeps a folder while a process that is ending works in it. It goes with the rest of Wine's disk.
  if (!IS_WINDOWS) onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  const path = (name) => join(root, name);
  const write = (name, content, options = {}) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content, options);
    return path(name);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    root,
    path,
    write,
    read: (name, encoding: BufferEncoding = "utf8") => readFileSync(path(name), encoding),
  };
}
