// Whether dist/ is the build of the sources. This folder is plain JavaScript, since it runs before any build.
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const { delimiter, isAbsolute, join, resolve } = require("node:path");

const ROOT = resolve(__dirname, "../../..");
const STAMP = join(ROOT, "dist/sources.sha256");
const REMEDY = `run \`npm run setup\` in ${ROOT}`;

/** @returns {string | undefined} What is wrong with the build. */
function buildFault() {
  if (!fs.existsSync(join(ROOT, "dist/host.js"))) return "not built";
  if (hasSources() && readIfThere(STAMP) !== sourcesHash()) return "the build is older than the sources";
  try {
    require.resolve("neovim");
    return undefined;
  } catch {
    return "its packages are not installed";
  }
}

/** @returns {string | undefined} Why a build could not even begin. */
function buildObstacle() {
  if (!hasSources()) return "its sources are missing";
  try {
    fs.accessSync(ROOT, fs.constants.W_OK);
  } catch {
    return "its folder is read-only";
  }
  return isInstalled() || findNpm() ? undefined : "npm was not found";
}

/** By content, as copies and tarballs keep no times. */
function sourcesHash() {
  const sources = fs.readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" });
  const hash = createHash("sha256");
  const names = sources.map((path) => path.replaceAll("\\", "/"));
  for (const name of names.filter((path) => /(^|\/)[^.][^/]*\.ts$/.test(path)).sort())
    hash.update(`${name}\0`).update(fs.readFileSync(join(ROOT, "src", name)));
  const { version, dependencies } = JSON.parse(fs.readFileSync(join(ROOT, "package.json"), "utf8"));
  return hash.update(JSON.stringify([version, dependencies])).digest("hex");
}

/** Whether node_modules holds what the lock file names. npm writes its own list last. */
function isInstalled() {
  /** @type {(path: string) => Record<string, { version?: string, optional?: boolean }> | undefined} */
  const packagesOf = (path) => JSON.parse(readIfThere(join(ROOT, path)) ?? "{}").packages;
  const [wanted, present] = [packagesOf("package-lock.json"), packagesOf("node_modules/.package-lock.json")];
  return Object.entries(wanted ?? { "node_modules/esbuild": {} }).every(
    ([path, { version, optional }]) =>
      path === "" ||
      optional ||
      (version && present?.[path]?.version === version && fs.existsSync(join(ROOT, path))),
  );
}

/** On PATH, or else beside this Node. A relative entry would lead into the user's project. */
function findNpm() {
  const folders = [...(process.env.PATH ?? "").split(delimiter), resolve(process.execPath, "..")];
  const name = process.platform === "win32" ? "npm.cmd" : "npm";
  return folders
    .filter(isAbsolute)
    .map((folder) => join(folder, name))
    .find(fs.existsSync);
}

function hasSources() {
  return fs.existsSync(join(ROOT, "src")) && fs.existsSync(join(ROOT, "package.json"));
}

/** @param {string} path */
function readIfThere(path) {
  return fs.existsSync(path) ? fs.readFileSync(path, "utf8") : undefined;
}

module.exports = { ROOT, STAMP, REMEDY, buildFault, buildObstacle, sourcesHash, isInstalled, findNpm };
