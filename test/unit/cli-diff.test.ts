import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { inProject } from "../support/cli";
import { randomFile } from "../support/generate";
import { random } from "../support/random";
import { file, lines, pkg } from "../support/text";
import { IS_WINDOWS } from "../support/toolchain";

const FORMS = [
  (text) => text,
  (text) => text.trimEnd(),
  (text) => `\ufeff${text}`,
  (text) => `\ufeff${text.trimEnd().replaceAll("\n", "\r\n")}`,
];

/** A few lines, so that edits meet each other and both ends of the file. */
function shortFile(seed) {
  const { shuffle, below } = random(seed);
  const all = [pkg("std"), file("a"), file("b"), file("c"), "", "", "// note", "pub const x = .{ a, b };"];
  return lines(...shuffle(all).slice(below(all.length)));
}

test("a diff shows three lines around each change", () => {
  const filler = Array.from({ length: 9 }, (_, index) => `pub const n${index} = ${index};`);
  const { run } = inProject({ "x.zig": lines(file("a"), "", ...filler, "", pkg("std")) });
  expect(run("--diff", "x.zig").stdout).toBe(
    lines(
      ...[
        "--- x.zig",
        "+++ x.zig",
        "@@ -1,3 +1,5 @@",
        `+${pkg("std")}`,
        "+",
        ` ${file("a")}`,
        " ",
        ` ${filler[0]}`,
      ],
      ...["@@ -9,5 +11,3 @@", ...filler.slice(6).map((line) => ` ${line}`), "-", `-${pkg("std")}`],
    ),
  );
});

test.skipIf(IS_WINDOWS).each([
  ["patch -p0 --binary --fuzz=0", []],
  ["patch -p0 --binary --fuzz=0", ["--remove-unused"]],
  ["git apply -p0", ["--remove-unused"]],
])("`%s` turns the diffs of generated files into what --write gives %j", (command, flags) => {
  const texts = Array.from({ length: 60 }, (_, seed) => [shortFile(seed), `${randomFile(seed)}\n`]).flat();
  const files = Object.fromEntries(
    texts.flatMap((text, index) => FORMS.map((form, kind) => [`f${index}-${kind}.zig`, form(text)])),
  );
  const [patched, written] = [inProject(files), inProject(files)];
  const input = Buffer.from(patched.run("--diff", ...flags, ".").stdout, "latin1");
  const [program, ...args] = command.split(" ");
  const applied = spawnSync(program, args, { cwd: patched.root, input, encoding: "utf8" });
  expect(applied).toMatchObject({ status: 0, stdout: expect.not.stringMatching(/offset|fuzz/) });
  expect(written.run("--write", ...flags, ".").stdout.split("\n").length).toBeGreaterThan(200);
  for (const name of Object.keys(files)) expect(patched.read(name), name).toBe(written.read(name));
});
