import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { loadFileManagers, moveFixture, onDisk, quickfix } from "../support/moves";
import { project } from "../support/project";
import { random } from "../support/random";
import { zig } from "../support/toolchain";

const SEED = Number(process.env.MOVE_SEED ?? 1);
const MOVES = Number(process.env.MOVE_COUNT ?? 12);
const FILES = moveFixture("several-modules");
const MOVERS = [
  "ZigMoveFile",
  "ZigMoveFile",
  "ZigMoveFile!",
  "snacks",
  "oil",
  "neo_tree_with_snacks",
  "only_telling",
];

/** A file or, for a file manager, a folder, and a free name for it. Half of them stay close. */
function pickMove({ pick, chance }, files: string[], takesFolders: boolean, step: number) {
  const above = (path) => (path === "." ? [] : [posix.dirname(path), ...above(posix.dirname(path))]);
  const folders = [...new Set(files.flatMap(above))];
  for (;;) {
    const isFolder = takesFolders && chance(40);
    const from = pick(isFolder ? folders : files.filter((file) => !/\bbuild\.zig/.test(file)));
    const name = chance(60) ? posix.basename(from) : `n${step}${posix.extname(from)}`;
    const to = posix.join(
      chance(50) ? posix.dirname(from) : pick(folders),
      chance(30) ? `f${step}` : "",
      name,
    );
    if (from !== "." && !`${to}/`.startsWith(`${from}/`) && ![...files, ...folders].includes(to))
      return { from, to };
  }
}

inEachNeovim((start, version) => {
  test(
    "after a random move the project builds, or the move was refused, or what is left is listed",
    async () => {
      // Each Neovim gets moves of its own.
      const seed = SEED * 100 + Number(version.split(".")[1]);
      const choices = random(seed);
      const [folder, cache] = [project(FILES), project()];
      const build = () => zig(["build", "--cache-dir", cache.root], { cwd: folder.root }).stderr;
      expect(build()).toBe("");

      let files = FILES;
      const outcomes = { built: 0, refused: 0, listed: 0 };
      for (let step = 0; step < MOVES; step++) {
        const mover = choices.pick(MOVERS);
        const isCommand = mover.startsWith("Zig");
        const { from, to } = pickMove(choices, Object.keys(files).sort(), !isCommand, step);
        const label = `seed ${seed}, move ${step}: ${mover} ${from} to ${to}`;
        const editor = await start({ folder, setup: "{}", args: ["build.zig"] });
        await loadFileManagers(editor);
        if (from in files) await editor.command(`edit ${from}`);
        if (isCommand) await editor.command(`${mover} ${to}`);
        else await editor.lua(`managers.${mover}({ { ... } })`, folder.path(from), folder.path(to));
        if (isCommand) await editor.expectMessage("moved");
        const isRefused = /not moved/.test(await editor.messages());
        if (isRefused) {
          expect([mover, onDisk(folder)], label).toEqual(["ZigMoveFile", files]);
          await editor.command(`ZigMoveFile! ${to}`);
        }
        await editor.command("silent wall");
        const left = await quickfix(editor);
        editor.child.stdin.end();
        await editor.exited;

        expect(readdirSync(folder.root, { recursive: true }), label).not.toContain(posix.normalize(from));
        const errors = build();
        if (isRefused || left.some((entry) => entry.includes(" is outside ")))
          expect(errors, label).not.toBe("");
        if (errors) expect(left, `${label}\n${errors}`).not.toEqual([]);
        outcomes[isRefused ? "refused" : errors ? "listed" : "built"]++;

        if (!errors) files = onDisk(folder);
        rmSync(folder.root, { recursive: true });
        mkdirSync(folder.root);
        for (const [name, text] of Object.entries(files)) folder.write(name, text);
      }
      expect(outcomes.built).toBeGreaterThan(0);
    },
    60_000 * MOVES,
  );
});
