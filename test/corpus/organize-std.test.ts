import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nonBlank } from "../support/organize";
import { project } from "../support/project";
import { STD, zig, zigFiles, zigtidy } from "../support/toolchain";

/** What `zig fmt --check` and `zig ast-check` say of a folder, without line numbers. */
function verdict(cwd) {
  const { stdout, stderr } = zig(["fmt", "--check", "--ast-check", "."], { cwd });
  return [...stdout.split("\n"), ...(stderr.match(/^.*: error: .*/gm) ?? [])]
    .map((line) => line.replace(/:\d+:\d+/, ""))
    .sort();
}

function copyOfStd() {
  const folder = project();
  cpSync(STD, folder.root, { recursive: true });
  return folder;
}

test("organizing std refuses none, keeps every line and comment in its place, and is final", () => {
  const { root, read } = copyOfStd();
  const first = zigtidy(["organize", "--no-ignore", "--write", root]);
  expect(first).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(
      `^${zigFiles(STD).length} files: [1-9]\\d\\d organized, \\d+ tidy, 0 failed`,
    ),
  });

  const travellers = (text) => text.match(/(?<=;\n)\/\/.*\n(pub )?const .*@import.*|^\/\/\/.*\n.*/gm) ?? [];
  for (const name of zigFiles(STD)) {
    const [before, after] = [readFileSync(join(STD, name), "latin1"), read(name, "latin1")];
    if (before === after) continue;
    expect(nonBlank(after), name).toEqual(nonBlank(before));
    expect(
      travellers(before).filter((pair) => !after.includes(pair)),
      name,
    ).toEqual([]);
  }
  expect(verdict(root)).toEqual(verdict(STD));
  expect(zigtidy(["organize", "--no-ignore", "--check", root])).toMatchObject({ status: 0, stdout: "" });
});

test("removing unused imports from std refuses none, breaks none, and is final", () => {
  const { root, read } = copyOfStd();
  expect(zigtidy(["organize", "--no-ignore", "--remove-unused", "--write", root])).toMatchObject({
    status: 0,
  });
  const constants = (readFile) =>
    zigFiles(STD).reduce((sum, name) => sum + (readFile(name).match(/^const /gm)?.length ?? 0), 0);
  expect(constants((name) => readFileSync(join(STD, name), "utf8")) - constants(read)).toBeGreaterThan(100);
  expect(verdict(root)).toEqual(verdict(STD));
  expect(zigtidy(["organize", "--no-ignore", "--remove-unused", "--check", root])).toMatchObject({
    status: 0,
    stdout: "",
  });
});
