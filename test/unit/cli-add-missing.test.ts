import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { inProject } from "../support/cli";
import { file, lines, pkg } from "../support/text";
import { IS_WINDOWS } from "../support/toolchain";

const BODY = ["", "pub const list = std.ArrayList(a.Item);", "pub const other = nowhere;"];
const BEFORE = lines(file("b"), file("a"), ...BODY);
const AFTER = lines(pkg("std"), "", file("a"), ...BODY);
const FLAGS = ["--add-missing", "--remove-unused", "x.zig"];

test("--write adds what is certain, and says where the rest now is", () => {
  const { run, read } = inProject({ "x.zig": BEFORE });
  const left = expect.stringMatching(/^x.zig:6: nowhere is undeclared/);
  expect(run("--write", ...FLAGS)).toMatchObject({ status: 0, stdout: "x.zig\n", stderr: left });
  expect(read("x.zig")).toBe(AFTER);
  expect(run("--check", ...FLAGS)).toMatchObject({ status: 0, stdout: "", stderr: left });
});

test.skipIf(IS_WINDOWS)("--diff holds all three steps", () => {
  const { run, read, root } = inProject({ "x.zig": BEFORE });
  spawnSync("patch", ["-p0"], { cwd: root, input: run("--diff", ...FLAGS).stdout });
  expect(read("x.zig")).toBe(AFTER);
});

test("--format gives the lines of the file as it is", () => {
  expect(inProject({ "x.zig": BEFORE }).run("--format", "github", ...FLAGS)).toMatchObject({
    status: 1,
    stdout: lines(
      "::warning file=x.zig,line=5::nowhere is undeclared, and has no match",
      "::error file=x.zig,line=1::b is unused",
      "::error file=x.zig,line=4::std is not imported",
    ),
  });
});

test("so does a refusal in a later step", () => {
  const { run } = inProject({ "x.zig": lines(file("b"), "", "pub fn f() void {", "    std.g(1 +);", "}") });
  expect(run(...FLAGS)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^x.zig:4: syntax error/) });
});
