// `npm run test:install`: installs the last commit the ways that users do, and tries each result.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { findNeovim, ROOT } from "./toolchain.mjs";

const MESSY = 'const b = @import("b.zig");\nconst a = @import("a.zig");\n';
const TIDY = 'const a = @import("a.zig");\nconst b = @import("b.zig");\n';

const nvim = findNeovim("0.12");
const scratch = mkdtempSync(join(tmpdir(), "zigtidy-install-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const exec = (cwd, program, args, options = {}) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", ...options });

const clone = join(scratch, "src/zigtidy.nvim");
exec(scratch, "git", ["clone", "--quiet", ROOT, clone]);
exec(clone, "git", ["checkout", "--quiet", "-B", "main"]);

/** Saves a messy file in a Neovim with this init.lua. */
function expectOrganizesOnSave(init) {
  const [config, file] = [join(scratch, "init.lua"), join(scratch, "x.zig")];
  writeFileSync(config, `vim.g.zig_fmt_autosave = 0\n${init}`);
  writeFileSync(file, MESSY);
  const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, join(scratch, kind)]);
  const env = { ...process.env, ...Object.fromEntries(homes), SCRATCH: scratch };
  exec(scratch, nvim, ["--headless", "-u", config, "-i", "NONE", file, "-c", "sleep 2 | wq"], {
    env,
    timeout: 300_000,
  });
  assert.equal(readFileSync(file, "utf8"), TIDY);
}

function expectNoTools(folder) {
  for (const tool of ["vitest", "typescript", "@biomejs", "@zigc"]) {
    assert(!existsSync(join(folder, "node_modules", tool)), `${tool} was installed in ${folder}`);
  }
}

function tryPackage(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  exec(folder, "npm", ["install", specifier]);
  expectNoTools(folder);
  assert.equal(
    exec(folder, join(folder, "node_modules/.bin/zigtidy"), ["organize", "-"], { input: MESSY }),
    TIDY,
  );
  expectOrganizesOnSave(`
    vim.opt.runtimepath:prepend(vim.env.SCRATCH .. "/${name}/node_modules/zigtidy.nvim")
    require("zigtidy").setup({ organize_on_save = true })`);
  console.log(`installs from ${name}`);
}

const snippets = [...readFileSync(join(ROOT, "README.md"), "utf8").matchAll(/```lua\n(.*?)```/gs)].map(
  ([, lua]) => lua,
);
// The snippet's `~` is the scratch folder; npm keeps the real one, for its settings.
const snippet = snippets.find((lua) => lua.includes("vim.pack.add")).replace('"~/', 'vim.env.SCRATCH .. "/');
expectOrganizesOnSave(snippet);
const checkout = join(scratch, "DATA/nvim/site/pack/core/opt/zigtidy.nvim");
assert.equal(exec(checkout, "git", ["status", "--porcelain"]), "");
expectNoTools(checkout);
console.log("installs by the README's vim.pack snippet, and leaves the checkout clean");

exec(checkout, "npm", ["pack", "--pack-destination", scratch]);
tryPackage(
  "npm-pack",
  join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  ),
);
tryPackage("git-url", `git+${pathToFileURL(clone)}`);
