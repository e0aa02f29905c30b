import { expect, test } from "vitest";
import { BROKEN, inProject, TIDY } from "../support/cli";
import { file, lines, pkg } from "../support/text";
import { zigtidy } from "../support/toolchain";

const ONE_ASTRAY = lines(file("b"), file("c"), file("a"));

test("--format text says what is wrong, and where", () => {
  const { run } = inProject({ "a.zig": ONE_ASTRAY, "b.zig": lines(pkg("std"), file("a")), "c.zig": TIDY });
  expect(run("--format", "text", ".")).toMatchObject({
    status: 1,
    stdout: lines("a.zig:3: a is out of order", "b.zig:2: the imports are not grouped as they should be"),
  });
});

test("lines are those of the file, also after a removal", () => {
  const { run } = inProject({
    "x.zig": `${lines(file("_gone"))}${ONE_ASTRAY}\npub const all = .{ a, b, c };\n`,
  });
  expect(run("--format", "text", "--remove-unused", ".").stdout).toBe(
    lines("x.zig:1: _gone is unused", "x.zig:4: a is out of order"),
  );
});

test("--format github annotates findings and failures, and escapes names", () => {
  const { run } = inProject({ "a,b: 100%.zig": ONE_ASTRAY, "broken.zig": BROKEN });
  expect(run("--format", "github", "./a,b: 100%.zig", "broken.zig")).toMatchObject({
    status: 2,
    stdout: lines(
      "::error file=a%2Cb%3A 100%25.zig,line=3::a is out of order",
      "::error file=broken.zig,line=2::syntax error in or beside an import",
    ),
    stderr: expect.stringMatching(/^broken.zig:2: /),
  });
});

test("with --format, standard input is checked", () => {
  expect(zigtidy(["organize", "--format", "text", "-"], { input: ONE_ASTRAY })).toMatchObject({
    status: 1,
    stdout: "<stdin>:3: a is out of order\n",
  });
});
