// A Windows for one run of the tests. Wine 8, which Debian 12 has, cannot run esbuild or vitest, so this is Debian 13's.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fail, fetchOnce, onPath, unpackDebian } from "./toolchain.mjs";

const [LOADER, SERVER] = ["usr/lib/wine/wine64", "usr/lib/wine/wineserver64"];
/** Without the libraries for sound, graphics and devices. */
const PACKAGES = "wine64 libwine libz-mingw-w64 libc6 libunwind8 liblzma5 libgcc-s1 libstdc++6 patchelf";
/** A limit for a hang. */
const LIMIT_MS = 40 * 60_000;

/** Starts a new Windows, which is removed with all its processes when this process ends. */
export async function startWine() {
  if (process.arch !== "x64" || !onPath("apt-get")) fail("The tests for Windows need Debian on x86-64.");
  const wine = fetchOnce("wine", unpackWine);
  const scratch = mkdtempSync(join(tmpdir(), "zigtidy-wine-"));
  const base = {
    LC_ALL: "C.UTF-8",
    HOME: scratch,
    WINEPREFIX: join(scratch, "prefix"),
    WINEDEBUG: "-all",
    // Or it would offer to download .NET and a browser.
    WINEDLLOVERRIDES: "mscoree,mshtml=",
  };
  process.on("exit", () => {
    for (const flag of ["--kill", "--wait"]) spawnSync(join(wine, SERVER), [flag], { env: base });
    // The server's socket is in a folder of /tmp that this file names.
    const note = join(base.WINEPREFIX, "wineserver");
    const [sockets] = (existsSync(note) && /^wine-\w+/.exec(readFileSync(note, "utf8"))) || [];
    if (sockets) rmSync(join("/tmp", sockets), { recursive: true, force: true });
    rmSync(scratch, { recursive: true, force: true });
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  setTimeout(fail, LIMIT_MS, "Wine hangs.").unref();

  /** Runs a Windows program, and tells whether it succeeded. */
  async function run(program, args, { cwd, env, stderr = "inherit" } = {}) {
    const options = { cwd, env: { ...base, ...env }, stdio: ["ignore", "inherit", stderr] };
    const [status] = await once(spawn(join(wine, LOADER), [program, ...args], options), "exit");
    return status === 0;
  }
  if (!(await run("wineboot", ["--init"]))) fail("Wine did not start.");
  return { run, driveC: join(base.WINEPREFIX, "drive_c") };
}

function unpackWine(folder) {
  if (!unpackDebian("trixie", folder, [LOADER, SERVER], ["download", ...PACKAGES.split(" ")])) return false;
  // Debian's launcher and the server look in /usr, and in one folder too deep.
  rmSync(join(folder, "usr/lib/wine/wineserver"));
  symlinkSync("wineserver64", join(folder, "usr/lib/wine/wineserver"));
  symlinkSync(".", join(folder, "usr/share/wine/wine"));
  // Installing libwine would mark this library as one of Wine's own.
  const zlib = readFileSync(join(folder, "usr/x86_64-w64-mingw32/lib/zlib1.dll"));
  zlib.fill(0, 64, 96).write("Wine builtin DLL", 64);
  writeFileSync(join(folder, "usr/lib/x86_64-linux-gnu/wine/x86_64-windows/zlib1.dll"), zlib);
  return true;
}
