import { symlinkSync } from "node:fs";
import { sep } from "node:path";
import { describe, expect, test } from "vitest";
import { inProject, MESSY } from "../support/cli";
import { IS_WINDOWS, zigtidy } from "../support/toolchain";

const [A, B, GEN, DEEP] = ["src/a.zig", "src/b.zig", "src/gen/g.zig", "src/gen/[x]/d.zig"];
const open = (...more) =>
  inProject(Object.fromEntries([A, B, GEN, DEEP, ...more].map((name) => [name, MESSY])));
/** The files that a run lists, from `src` on. */
const listed = ({ stdout }) =>
  stdout
    .replaceAll(sep, "/")
    .match(/src\/.*/g)
    ?.sort() ?? [];

describe("--exclude", () => {
  test.each([
    ["src/gen", [A, B]],
    ["src/gen/", [A, B]],
    ["src/*.zig", [DEEP, GEN]],
    ["src/gen/[x]", [A, B, GEN]],
    ["src", []],
  ])("takes %s as an absolute path, from any folder", (name, expected) => {
    const { path, root } = open("other/x.txt");
    for (const cwd of [root, path("other"), path("src/gen")]) {
      const run = (...paths) => listed(zigtidy(["organize", "--exclude", path(name), ...paths], { cwd }));
      expect(run(path("src")), cwd).toEqual(expected);
      expect(run(...[A, B, GEN, DEEP].map(path)), cwd).toEqual(expected);
    }
  });

  test("takes a file back in by its absolute path", () => {
    const { run, path } = open();
    expect(listed(run("--exclude", "*.zig", "--exclude", `!${path(B)}`, "."))).toEqual([B]);
  });

  test("takes a path by way of ..", () => {
    const args = ["organize", "--exclude", "../src/gen", "../src"];
    expect(listed(zigtidy(args, { cwd: open("other/x.txt").path("other") }))).toEqual([A, B]);
  });

  test.skipIf(IS_WINDOWS)("takes an absolute path through a link", () => {
    const { run, path } = open();
    symlinkSync(".", path("link"));
    expect(listed(run("--exclude", path("link/src/gen"), "src"))).toEqual([A, B]);
  });

  test.skipIf(IS_WINDOWS)("does not take /tmp for the folder that holds the project", () => {
    const { run, root } = open();
    expect(listed(run("--exclude", `/${root.split("/")[1]}`, "."))).toHaveLength(4);
  });

  test.skipIf(IS_WINDOWS)("has a backslash escape, as in a .gitignore", () => {
    const { run } = open();
    expect(listed(run("--exclude", "\\[x\\]", "."))).toEqual([A, B, GEN]);
    expect(listed(run("--exclude", "src\\gen", "."))).toHaveLength(4);
  });

  test.runIf(IS_WINDOWS).each(["src\\gen", ".\\src\\gen\\", "\\src\\gen", "src\\gen\\**"])(
    "takes %s",
    (pattern) => {
      expect(listed(open().run("--exclude", pattern, "."))).toEqual([A, B]);
    },
  );

  test.runIf(IS_WINDOWS)("takes a drive's letter in either case", () => {
    const { run, path } = open();
    const pattern = path("src/gen").replace(/^\w/, (letter) => letter.toLowerCase());
    expect(listed(run("--exclude", pattern, "."))).toEqual([A, B]);
  });
});

describe("a path with wildcards that no shell has expanded", () => {
  test.each([
    ["src/*.zig", [A, B]],
    ["./src/?.zig", [A, B]],
    ["src/*", [A, B, DEEP, GEN]],
    ["*/gen/[x]/*.zig", [DEEP]],
    ["**/*.zig", [A, B, DEEP, GEN]],
  ])("%s", (pattern, expected) => {
    const { run, path } = open("src/notes.txt", "src/.hidden.zig", "src/zig-out/x.zig");
    for (const given of [pattern.replaceAll("/", sep), path(pattern)]) {
      const result = run(given);
      expect([result.status, listed(result)]).toEqual([1, expected]);
    }
  });

  test("is a failure if it matches nothing", () => {
    expect(open().run("src/z*.zig")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^src.z\*.zig: /),
    });
  });

  test.skipIf(IS_WINDOWS)("is the file of that name, if there is one", () => {
    expect(listed(open("src/*.zig").run("src/*.zig"))).toEqual(["src/*.zig"]);
  });
});

test("--format github and --diff write paths with slashes", () => {
  const { run } = open();
  expect(run("--format", "github", [".", "src", "a.zig"].join(sep)).stdout).toMatch(
    /^::error file=src\/a.zig,/,
  );
  expect(run("--diff", "src").stdout).toMatch(/^--- src\/a.zig\n\+\+\+ src\/a.zig\n/);
});
