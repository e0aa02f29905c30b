import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { project } from "../support/project";
import { file, lines } from "../support/text";

const MESSY = lines(file("b"), file("a"));
const TIDY = lines(file("a"), file("b"));

inEachNeovim((start) => {
  /** In a project with a `node` and a `bin/node` of its own, which leave the file `ran`. */
  async function save(path: string[], options = "") {
    const folder = project({ "x.zig": MESSY });
    const script = `#!/bin/sh\n: > "${folder.path("ran")}"\nexec "${process.execPath}" "$@"\n`;
    for (const name of ["node", "bin/node"]) folder.write(name, script, { mode: 0o755 });
    const setup = `{ organize_on_save = true, ${options} }`;
    const nvim = await start({ folder, args: ["x.zig"], setup, env: { PATH: path.join(":") } });
    await nvim.command("silent write");
    const report = await nvim.health();
    return { report, saved: folder.read("x.zig"), ran: existsSync(folder.path("ran")) };
  }

  test.each(["bin", "./bin", ".", ""])(
    "the entry %j in PATH does not lead to the project's node",
    async (entry) => {
      expect(await save([entry, dirname(process.execPath)])).toMatchObject({ saved: TIDY, ran: false });
    },
  );

  test("nor when there is no other", async () => {
    const report = expect.stringContaining("node was not found");
    expect(await save(["bin", ""])).toEqual({ report, saved: MESSY, ran: false });
  });

  test("nor does the search of a wrapper in front of Node", async () => {
    const wrapper = project().write("node", '#!/bin/sh\nexec node "$@"\n', { mode: 0o755 });
    const outcome = await save(["bin", dirname(process.execPath)], `node = [[${wrapper}]]`);
    expect(outcome).toMatchObject({ saved: TIDY, ran: false });
  });

  test("a path in the option is the user's choice", async () => {
    expect(await save([dirname(process.execPath)], "node = 'bin/node'")).toMatchObject({
      saved: TIDY,
      ran: true,
    });
  });
});
