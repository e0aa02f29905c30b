import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";

if (!process.env.ZIGTIDY_TOOLCHAIN)
  throw new Error("Run the tests with `npm test`, which finds Neovim and Zig.");
const toolchain = JSON.parse(process.env.ZIGTIDY_TOOLCHAIN);

/** Under `npm run test:windows`. Wine has no links, file modes, signals or Unix tools, and Zig cannot compile there. */
export const IS_WINDOWS = process.platform === "win32";
export const ROOT = resolve(import.meta.dirname, "../..");
export const ZIG: string = toolchain.zig;
/** Such as "0.16". */
export const ZIG_VERSION: string = toolchain.version;
export const LIB: string = toolchain.lib;
export const STD = join(LIB, "std");
export const NEOVIMS: { path: string; version: string }[] = toolchain.neovims;

/** A PATH of these folders, and then the system's. */
export function searchPath(...folders: string[]) {
  const system = IS_WINDOWS ? [join(process.env.SystemRoot, "System32")] : ["/usr/bin", "/bin"];
  return [...folders, ...system].join(delimiter);
}

export function zig(args, options = {}) {
  return spawnSync(ZIG, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

/** Runs the built command line. Its output holds a byte per character. */
export function zigtidy(args, options = {}) {
  const cli = join(ROOT, "dist/cli.js");
  const env = { ...process.env, PATH: dirname(ZIG) + delimiter + process.env.PATH };
  return spawnSync(process.execPath, [cli, ...args], {
    encoding: "latin1",
    maxBuffer: 1 << 28,
    env,
    ...options,
  });
}

/** The .zig files under a folder, relative to it. */
export function zigFiles(folder): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".zig"))
    .sort();
}
