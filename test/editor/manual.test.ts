import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { USAGE } from "../../src/cli/arguments";
import { DEFAULTS, EDITOR_OPTIONS } from "../../src/options/options";
import { isOption } from "../../src/options/schema";
import { COMMANDS } from "../../src/plugin/features";
import { inEachNeovim } from "../support/editor";
import { ROOT } from "../support/toolchain";

const MANUAL = readFileSync(join(ROOT, "doc/zigtidy.txt"), "utf8");
const tagged = (pattern) =>
  [...MANUAL.matchAll(/\*([^\s*]+)\*(?=\s)/g)]
    .map(([, tag]) => tag)
    .filter((tag) => pattern.test(tag))
    .sort();

const options = (group, path) =>
  Object.entries(group).flatMap(([name, entry]) =>
    isOption(entry) ? [[path + name, entry]] : options(entry, `${path}${name}.`),
  );

test("the manual has a tag for each option and no other, and names each option's values", () => {
  const all = options(EDITOR_OPTIONS, "zigtidy-opt.");
  expect(tagged(/^zigtidy-opt\./)).toEqual(all.map(([tag]) => tag).sort());
  for (const [tag, { takes }] of all) {
    const entry = MANUAL.split(`*${tag}*`)[1].split("*zigtidy-")[0];
    for (const value of takes.match(/"\w+"/g) ?? []) expect(entry, tag).toContain(value);
  }
});

test("the manual names each flag of the command line", () => {
  for (const flag of USAGE.match(/--[\w-]+/g)) expect(MANUAL).toContain(flag);
});

inEachNeovim((start) => {
  test("the manual has a tag for each command, function and map, and no other", async () => {
    const nvim = await start();
    const commands = Object.keys(await nvim.eval("nvim_get_commands({})")).filter((name) =>
      name.startsWith("Zig"),
    );
    expect(tagged(/^:/)).toEqual(commands.map((name) => `:${name}`).sort());
    const functions = await nvim.lua("return vim.tbl_keys(require('zigtidy'))");
    expect(tagged(/\(\)$/)).toEqual(functions.map((name) => `zigtidy.${name}()`).sort());
    const maps = await nvim.eval("map(nvim_get_keymap('n') + nvim_get_keymap('x'), 'v:val.lhs')");
    expect(tagged(/^<Plug>/)).toEqual(
      [...new Set(maps.filter((lhs) => lhs.startsWith("<Plug>(Zig")))].sort(),
    );
  });

  test("the shim's table of commands is the plugin's", async () => {
    const shim = await (await start()).lua("return require('zigtidy.config').commands");
    const outline = (commands, isMap) =>
      Object.entries(commands)
        .map(([name, command]) => [name, String(command.nargs), command.bang, isMap(command)])
        .sort();
    expect(outline(shim, ({ modes }) => !!modes)).toEqual(outline(COMMANDS, ({ isMap }) => !!isMap));
    expect(
      Object.values(shim)
        .flatMap(({ key }) => key ?? [])
        .sort(),
    ).toEqual(Object.keys(DEFAULTS.keymaps).sort());
  });

  test("the manual's defaults are the real ones", async () => {
    const [, listed] = /\*zigtidy-defaults\*[^>]*>lua\n(.*?)\n</s.exec(MANUAL);
    expect(await (await start()).lua(`return ${listed}`)).toEqual(DEFAULTS);
  });

  test("the manual's links lead somewhere", async () => {
    const nvim = await start();
    cpSync(join(ROOT, "doc/zigtidy.txt"), nvim.path("doc/zigtidy.txt"));
    await nvim.command("helptags doc");
    const tags =
      nvim.read("doc/tags") + (await nvim.eval("join(readfile($VIMRUNTIME .. '/doc/tags'), \"\\n\")"));
    const known = new Set(tags.split("\n").map((line) => line.split("\t")[0]));
    expect(
      [...MANUAL.matchAll(/(?<=\s)\|([^\s|]+)\|/g)]
        .map(([, link]) => link)
        .filter((link) => !known.has(link)),
    ).toEqual([]);
  });
});
