// Installs the packages, unless --no-install is given, and builds dist/.
// With --quiet, as the plugin runs it, what is up to date is left alone and a failure is one line.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { delimiter, dirname, join } = require("node:path");
const { setTimeout } = require("node:timers/promises");
const state = require("./build-state");

const { ROOT, STAMP } = state;
const LOCK = join(ROOT, ".build-lock");
const INSTALL_LIMIT_MS = 180_000;
/** A lock this old is left over, whoever has its process number by now. */
const LOCK_LIMIT_MS = INSTALL_LIMIT_MS + 60_000;
const ENTRIES = {
  "build-worker": "src/workspace/project/build-worker.ts",
  cli: "src/cli/main.ts",
  "cli-worker": "src/cli/worker.ts",
  host: "src/plugin/host.ts",
  plugin: "src/plugin/register.ts",
};
const isQuiet = process.argv.includes("--quiet");

async function main() {
  if (isQuiet && !state.buildFault()) return;
  const obstacle = state.buildObstacle();
  if (obstacle) throw new Error(obstacle);
  while (!takeLock()) await setTimeout(200);
  try {
    // Another Neovim may have built it meanwhile.
    if (isQuiet && !state.buildFault()) return;
    if (isQuiet ? !state.isInstalled() : !process.argv.includes("--no-install")) install();
    bundle();
  } finally {
    fs.rmSync(LOCK, { force: true });
  }
}

function takeLock() {
  try {
    fs.writeFileSync(LOCK, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    if (isAbandoned()) fs.rmSync(LOCK, { force: true });
    return false;
  }
}

function isAbandoned() {
  try {
    if (Date.now() - fs.statSync(LOCK).mtimeMs > LOCK_LIMIT_MS) return true;
    process.kill(Number(fs.readFileSync(LOCK, "utf8")) || process.pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** npm leaves the lock file out of a packed tarball. */
function install() {
  const command = fs.existsSync(join(ROOT, "package-lock.json")) ? ["ci"] : ["install", "--no-package-lock"];
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--global=false"];
  // By default npm takes over a minute to find that there is no network.
  const retries = ["--fetch-retries=1", "--fetch-retry-mintimeout=1000", "--fetch-retry-maxtimeout=1000"];
  const npm = state.findNpm();
  if (!npm) throw new Error("npm was not found");
  // Only a shell runs npm.cmd. In a quoted variable, its path may hold spaces, `&` and `%`.
  const shell = process.platform === "win32";
  const words = [...command, ...flags, ...retries];
  const [program, args] = shell ? [`"%ZIGTIDY_NPM%" ${words.join(" ")}`, []] : [npm, words];
  const { status, stderr, error } = spawnSync(program, args, {
    cwd: ROOT,
    // npm starts the `node` on PATH, which need not be the user's choice, or be there at all.
    env: { ...process.env, PATH: dirname(process.execPath) + delimiter + process.env.PATH, ZIGTIDY_NPM: npm },
    stdio: isQuiet ? "pipe" : "inherit",
    encoding: "utf8",
    timeout: INSTALL_LIMIT_MS,
    shell,
    windowsHide: true,
  });
  if (status === 0) return;
  const output = `${stderr ?? ""}\n${error?.message ?? ""}`;
  const offline = /\b(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ECONNRESET|ETIMEDOUT|ENETUNREACH|ENOTCACHED)\b/.exec(
    output,
  );
  const said = output
    .replace(/^npm (error|ERR!) ?|^npm (warn|notice).*/gim, "")
    .trim()
    .split("\n")
    .slice(0, 3)
    .join(" ");
  throw new Error(
    offline ? `npm could not reach its registry (${offline[1]}); is there a network?` : `npm failed: ${said}`,
  );
}

/** The stamp goes first and comes back last, so that half a build never counts as one. */
function bundle() {
  const hash = state.sourcesHash();
  fs.rmSync(STAMP, { force: true });
  require("esbuild").buildSync({
    absWorkingDir: ROOT,
    entryPoints: ENTRIES,
    outdir: "dist",
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    logLevel: isQuiet ? "silent" : "warning",
  });
  fs.writeFileSync(STAMP, hash);
}

/** @param {unknown} error */
function codeOf(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code;
}

main().catch((error) => {
  console.error(isQuiet ? `${error.message} (to try again, ${state.REMEDY})` : error.message);
  process.exitCode = 1;
});
