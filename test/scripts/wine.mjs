// A Windows for one run of the tests. Wine 8, which Debian 12 has, cannot run esbuild or vitest, so this is Debian 13's.
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fail, fetchOnce, findZig, onPath, run as runHere, unpackDebian } from "./toolchain.mjs";

const [LOADER, SERVER] = ["usr/lib/wine/wine64", "usr/lib/wine/wineserver64"];
/** Without the libraries for sound, graphics and devices. */
const PACKAGES = "wine64 libwine libz-mingw-w64 libc6 libunwind8 liblzma5 libgcc-s1 libstdc++6 patchelf";
const MAX_TRIES = 3;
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
    killAllIn(base.WINEPREFIX);
    removeSockets(base.WINEPREFIX);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  setTimeout(fail, LIMIT_MS, "Wine hangs.").unref();

  mkdirSync(base.WINEPREFIX);
  const ofServer = { ...base, LD_PRELOAD: buildLateFree(scratch) };
  let server = await startServer(wine, ofServer);

  /** Runs a Windows program, and tells whether it succeeded. It is run again only if Wine's own server crashes. */
  async function run(program, args, { cwd, env } = {}) {
    // Node fails on a standard error that is a Unix pipe, even if it prints nothing.
    const options = { cwd, env: { ...base, ...env }, stdio: ["ignore", "inherit", "ignore"] };
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const child = spawn(join(wine, LOADER), [program, ...args], options);
      await Promise.race([once(child, "exit"), server.ended]);
      // A program may notice the crash before we do.
      if (child.exitCode === 0 || !(await Promise.race([server.ended, sleep(2000)])))
        return child.exitCode === 0;
      console.log("Wine's server has crashed.");
      killAllIn(base.WINEPREFIX);
      server = await startServer(wine, ofServer);
    }
    return false;
  }
  if (!(await run("wineboot", ["--init"]))) fail("Wine did not start.");
  return { run, driveC: join(base.WINEPREFIX, "drive_c") };
}

function buildLateFree(folder) {
  const library = join(folder, "late-free.so");
  const flags = ["-target", "x86_64-linux-gnu", "-O2", "-shared", "-o", library];
  if (!runHere(findZig(), ["cc", ...flags, "test/scripts/late-free.c"])) fail("Could not build late-free.c.");
  return library;
}

async function startServer(wine, env) {
  removeSockets(env.WINEPREFIX);
  const server = spawn(join(wine, SERVER), ["--foreground", "--persistent"], {
    env,
    stdio: ["ignore", "ignore", "inherit"],
  });
  server.unref();
  const isListening = (folder) =>
    folder &&
    existsSync(folder) &&
    readdirSync(folder, { recursive: true }).some((name) => name.endsWith("socket"));
  const ended = once(server, "exit");
  while (!isListening(socketFolder(env.WINEPREFIX)))
    if (await Promise.race([ended, sleep(100)])) fail("Wine's server did not start.");
  return { ended };
}

function removeSockets(prefix) {
  const folder = socketFolder(prefix);
  if (folder) rmSync(folder, { recursive: true, force: true });
  rmSync(join(prefix, "wineserver"), { force: true });
}

/** Wine's processes leave their parent's group and session, so they are known by their environment. */
function killAllIn(prefix) {
  for (const pid of readdirSync("/proc").filter(Number)) {
    try {
      if (readFileSync(`/proc/${pid}/environ`).includes(`WINEPREFIX=${prefix}\0`))
        process.kill(Number(pid), "SIGKILL");
    } catch {
      // It has ended, or is another user's.
    }
  }
}

/** The folder in /tmp where the server listens. */
function socketFolder(prefix) {
  const note = join(prefix, "wineserver");
  const name = existsSync(note) && /^wine-\w+/.exec(readFileSync(note, "utf8"))?.[0];
  return name && join("/tmp", name);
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
