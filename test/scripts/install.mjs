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

const messy = join(scratch, "x.zig");

/** Runs commands on a messy file, in a Neovim with this init.lua. */
function inNeovim(init, ...commands) {
  const config = join(scratch, "init.lua");
  writeFileSync(config, `vim.g.zig_fmt_autosave = 0\n${init}`);
  writeFileSync(messy, MESSY);
  const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, join(scratch, kind)]);
  const env = { ...process.env, ...Object.fromEntries(homes), SCRATCH: scratch };
  const args = ["--headless", "-u", config, "-i", "NONE", messy, ...commands.flatMap((line) => ["-c", line])];
  exec(scratch, nvim, args, { env, timeout: 300_000 });
}

/** Folds show that the host runs, which may take a build. */
function expectOrganizesOnSave(init) {
  inNeovim(init, "lua vim.wait(200000, function() return vim.wo.foldmethod == 'expr' end, 50)", "wq");
  assert.equal(readFileSync(messy, "utf8"), TIDY);
}

const fromFolder = (folder, options = "") => `
  vim.opt.runtimepath:prepend(vim.env.SCRATCH .. "/${folder}")
  require("zigtidy").setup({ organize_on_save = true, ${options} })`;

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
  expectOrganizesOnSave(fromFolder(`${name}/node_modules/zigtidy.nvim`, "auto_build = false"));
  console.log(`installs from ${name}`);
}

const checkout = join(scratch, "DATA/nvim/site/pack/core/opt/zigtidy.nvim");

function tryVimPack(name, snippet) {
  for (const kind of ["CONFIG", "DATA"]) rmSync(join(scratch, kind), { recursive: true, force: true });
  // The snippet's `~` is the scratch folder; npm keeps the real one, for its settings.
  expectOrganizesOnSave(snippet.replace('"~/', 'vim.env.SCRATCH .. "/'));
  assert.equal(exec(checkout, "git", ["status", "--porcelain"]), "");
  expectNoTools(checkout);
  console.log(`installs by ${name}, and leaves the checkout clean`);
}

const [line] = /^vim\.pack\.add.*/m.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
tryVimPack("the README's line", `${line}\nrequire("zigtidy").setup({ organize_on_save = true })`);
tryVimPack(
  "a hook that runs `npm run setup`",
  `vim.api.nvim_create_autocmd("PackChanged", { callback = function(event)
    vim.system({ "npm", "run", "setup" }, { cwd = event.data.path }):wait()
  end })
  ${line}
  require("zigtidy").setup({ organize_on_save = true, auto_build = false })`,
);

// As lazy.nvim runs it.
expectOrganizesOnSave(`
  local build = coroutine.create(assert(loadfile(vim.env.SCRATCH .. "/src/zigtidy.nvim/build.lua")))
  vim.wait(200000, function() return assert(coroutine.resume(build)) and coroutine.status(build) == "dead" end, 20)
  ${fromFolder("src/zigtidy.nvim", "auto_build = false")}`);
console.log("builds by build.lua");

exec(checkout, "npm", ["pack", "--pack-destination", scratch]);
const tarball = join(
  scratch,
  readdirSync(scratch).find((name) => name.endsWith(".tgz")),
);
tryPackage("npm-pack", tarball);
tryPackage("git-url", `git+${pathToFileURL(clone)}`);

exec(scratch, "tar", ["xzf", tarball]);
rmSync(join(scratch, "package/dist"), { recursive: true });
const unbuilt = fromFolder("package", "auto_build = false");
inNeovim(unbuilt, "checkhealth zigtidy", "write! health.txt", "qall!");
const [, command, folder] = /run `(.*)` in (.*)/.exec(readFileSync(join(scratch, "health.txt"), "utf8"));
exec(folder, "sh", ["-c", command]);
expectOrganizesOnSave(unbuilt);
console.log("the remedy that :checkhealth gives works in the unpacked tarball");
