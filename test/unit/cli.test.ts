import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { describe, expect, test, vi } from "vitest";
import { version } from "../../package.json";
import { Progress } from "../../src/cli/progress";
import { BROKEN, inProject, MESSY, TIDY } from "../support/cli";
import { project } from "../support/project";
import { file, lines } from "../support/text";
import { IS_WINDOWS, zigtidy } from "../support/toolchain";

test("--check lists the files to organize, writes nothing, and is the default", () => {
  const { run, read } = inProject({ "messy.zig": MESSY, "tidy.zig": TIDY });
  const expected = { status: 1, stdout: "messy.zig\n", stderr: "2 files: 1 to organize, 1 tidy, 0 failed\n" };
  expect(run("--check", ".")).toMatchObject(expected);
  expect(run(".")).toMatchObject(expected);
  expect(read("messy.zig")).toBe(MESSY);
  expect(run("--check", "tidy.zig").status).toBe(0);
});

test.skipIf(IS_WINDOWS).each([
  ["a plain file", MESSY],
  ["no final newline", MESSY.trimEnd()],
  ["a long shuffle", lines(...Array.from({ length: 1500 }, (_, index) => file(`f${9999 - index}`)))],
])("patch turns --diff into what --write gives: %s", (_, text) => {
  const { run, read, root } = inProject({ "a b.zig": text, "twin.zig": text });
  const { status, stdout } = run("--diff", "a b.zig");
  expect(status).toBe(1);
  expect(spawnSync("patch", ["-p0"], { cwd: root, input: stdout }).status).toBe(0);
  run("--write", "twin.zig");
  expect(read("a b.zig")).toBe(read("twin.zig"));
  expect(read("a b.zig")).not.toBe(text);
});

test.skipIf(IS_WINDOWS)(
  "--write keeps modes and links, leaves no litter, and does not touch a tidy file",
  () => {
    const { run, read, path, root } = inProject({ "real/x.zig": MESSY, "tidy.zig": TIDY });
    chmodSync(path("real/x.zig"), 0o751);
    symlinkSync("real/x.zig", path("link.zig"));
    const before = statSync(path("tidy.zig"));
    expect(run("--write", "link.zig", "tidy.zig").status).toBe(0);
    expect(read("real/x.zig")).toBe(TIDY);
    expect(lstatSync(path("link.zig")).isSymbolicLink()).toBe(true);
    expect(statSync(path("real/x.zig")).mode & 0o777).toBe(0o751);
    expect(statSync(path("tidy.zig"))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
    expect(readdirSync(root, { recursive: true }).sort()).toEqual([
      "link.zig",
      "real",
      "real/x.zig",
      "tidy.zig",
    ]);
  },
);

test("a walk skips caches, other files and loops, and takes each file once", () => {
  const skipped = [".git", ".zig-cache", "zig-cache", "zig-out", "zig-pkg", "node_modules"];
  const own = join("src", IS_WINDOWS ? "a b" : "a: b", "x.zig");
  const files = [...skipped.map((name) => `src/${name}/x.zig`), own, "x.zon", "x.txt"];
  const { run, path } = inProject(Object.fromEntries(files.map((name) => [name, MESSY])));
  if (!IS_WINDOWS) {
    symlinkSync("..", path("src/loop"));
    symlinkSync("nowhere", path("dangling.zig"));
  }
  expect(run(".", "src", "x.zon")).toMatchObject({ status: 1, stdout: `${own}\n` });
});

test("a file that cannot be handled is named, and the others still are", () => {
  const { run, read } = inProject({ "broken.zig": BROKEN, "messy.zig": MESSY });
  const { status, stderr } = run("--write", "missing.zig", ".");
  expect(status).toBe(2);
  expect(stderr.split("\n")).toEqual([
    "missing.zig: no such file or directory",
    "broken.zig:2: syntax error in or beside an import",
    "3 files: 1 organized, 0 tidy, 2 failed",
    "",
  ]);
  expect([read("broken.zig"), read("messy.zig")]).toEqual([BROKEN, TIDY]);
});

describe("a file keeps its form", () => {
  test.each([
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["a byte-order mark", (text) => `\xef\xbb\xbf${text}`],
    ["no final newline", (text) => text.trimEnd()],
    ["CRLF and no final newline", (text) => text.trimEnd().replaceAll("\n", "\r\n")],
    ["tabs", (text) => text.replaceAll("const ", "\tconst\t")],
    ["UTF-8", (text) => text.replaceAll(";", "; // voil\xc3\xa0")],
    [
      "bytes that are not UTF-8",
      (text) => text.replaceAll(".zig", "\xe9.zig").replaceAll(";", "; // \xff\xa0"),
    ],
    ["nothing", () => ""],
  ])("%s", (_, form) => {
    const { run, read } = inProject({ "x.zig": Buffer.from(form(MESSY), "latin1") });
    expect(run("--write", "x.zig").status).toBe(0);
    expect(read("x.zig", "latin1")).toBe(form(TIDY));
  });

  const little = Buffer.from(`\ufeff${MESSY}`, "utf16le");
  test.each([
    ["little-endian", little],
    ["big-endian", Buffer.from(little).swap16()],
    ["unmarked", little.subarray(2)],
  ])("UTF-16 is refused by name: %s", (_, bytes) => {
    const { run, read } = inProject({ "x.zig": bytes });
    expect(run("--write", "x.zig")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^x.zig:1: .*UTF-16/),
    });
    expect(read("x.zig", "latin1")).toBe(bytes.toString("latin1"));
  });
});

describe("standard input", () => {
  test("is filtered", () => {
    expect(zigtidy(["organize", "-"], { input: MESSY })).toMatchObject({
      status: 0,
      stdout: TIDY,
      stderr: "",
    });
    expect(zigtidy(["organize", "-"], { input: TIDY })).toMatchObject({ status: 0, stdout: TIDY });
    expect(zigtidy(["organize", "--check", "-"], { input: MESSY })).toMatchObject({
      status: 1,
      stdout: "<stdin>\n",
    });
  });

  test("comes back whole when refused", () => {
    const result = zigtidy(["organize", "--stdin-filename", "x.zig", "-"], { input: BROKEN });
    expect(result).toMatchObject({ status: 2, stdout: BROKEN, stderr: expect.stringMatching(/^x.zig:2: /) });
  });

  test("finds zigtidy.json by its name", () => {
    const { root } = project({ "sub/zigtidy.json": '{ "imports": { "groups": "keep" } }' });
    const { stdout } = zigtidy(["organize", "--stdin-filename", "sub/new.zig", "-"], {
      input: MESSY,
      cwd: root,
    });
    expect(stdout).toBe(TIDY.replace("\n\n", "\n"));
  });
});

describe("zigtidy.json", () => {
  test("the nearest one counts, with or without a byte-order mark", () => {
    const keep = '\ufeff{ "imports": { "groups": "keep" } }\r\n';
    const { run, read } = inProject({
      "zigtidy.json": keep,
      "x.zig": MESSY,
      "s/zigtidy.json": "{}",
      "s/t/x.zig": MESSY,
    });
    run("--write", ".");
    expect([read("x.zig"), read("s/t/x.zig")]).toEqual([TIDY.replace("\n\n", "\n"), TIDY]);
  });

  test.each([
    ['{ "imports": { "groups": "mine" } }', 'imports.groups is "mine"; it takes "rebuild" or "keep"'],
    ['{ "zig": "/bin/sh" }', "zig is not an option"],
    ["null", "the top level is null"],
    ["{ imports", "is not readable as JSON"],
  ])("%s stops its files", (json, message) => {
    const { run, read } = inProject({ "zigtidy.json": json, "x.zig": MESSY });
    expect(run("--write", ".")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(read("x.zig")).toBe(MESSY);
  });
});

test("--help and --version", () => {
  expect(zigtidy(["--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage: zigtidy organize/),
  });
  expect(zigtidy(["--version"])).toMatchObject({ status: 0, stdout: `zigtidy ${version}\n` });
});

test.each([
  ["", "no command"],
  ["sort .", "unknown command 'sort'"],
  ["organize", "no path"],
  ["organize --check --write .", "only one of"],
  ["organize --fast .", "--fast"],
  ["organize - x.zig", "cannot be mixed"],
  ["organize --format json .", "it takes text or github"],
  ["organize --format text --write .", "--format goes with --check"],
])("wrong words: zigtidy %s", (words, message) => {
  expect(zigtidy(words.split(" ").filter(Boolean))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  [true, "\r2/9 files\r\x1b[K"],
  [false, undefined],
])("progress shows late, and only on a terminal: %s", (isTTY, expected) => {
  const now = vi.spyOn(Date, "now").mockReturnValue(0);
  const stream = Object.assign(new PassThrough(), { isTTY });
  const progress = new Progress(9, () => stream);
  progress.update(1);
  now.mockReturnValue(600);
  progress.update(2);
  progress.clear();
  now.mockRestore();
  expect(stream.read()?.toString()).toBe(expected);
});
