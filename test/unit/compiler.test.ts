import { existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Compilers } from "../../src/workspace/compiler/compilers";
import { Prober } from "../../src/workspace/compiler/prober";
import { run } from "../../src/workspace/compiler/run";
import { Scratch } from "../../src/workspace/compiler/scratch";
import { LIMITS, Zig } from "../../src/workspace/compiler/zig";
import { compiler, completeIn, figures } from "../support/compiler";
import { project } from "../support/project";
import { shim } from "../support/shim";
import { STD, ZIG, ZIG_VERSION, zig } from "../support/toolchain";

const MAIN = 'const $S = struct { a: @import("lib.zig").T };';
const sizeOf = (bytes) => `size ${bytes}, align ${bytes}, padding 0`;

/** A prober of its own, with a project and a folder for its files. */
function fresh(limits = LIMITS, files = {}) {
  const [folder, temporary] = [project({ "lib.zig": "pub const T = u16;", ...files }), project()];
  const prober = Object.assign(new Prober(limits), { temporary: temporary.path("tmp") });
  onTestFinished(() => prober.close());
  const ask = async (text = MAIN, program = ZIG) =>
    (await completeIn(folder, text, { prober, program }))?.line;
  return { folder, prober, ask, kept: () => readdirSync(prober.temporary) };
}

describe("the compiler", () => {
  test("tells its std, builtin and target", () => {
    const { version, stdFolder, builtin, target } = compiler.environment;
    expect([version.startsWith(ZIG_VERSION), stdFolder]).toEqual([true, STD]);
    expect(builtin).toContain("pub const link_libc = false;");
    expect(target).toMatch(
      new RegExp(`^\\w+-${process.platform === "darwin" ? "macos" : process.platform}-\\w+$`),
    );
  });

  test("is the project's, also in its subfolders and in its std", async () => {
    const { path } = project({ "a/build.zig": "", "a/src/x.zig": "", "b/y.zig": "" });
    const compilers = new Compilers(ZIG);
    const first = compilers.of(path("a/src/x.zig"));
    await first.settled;
    expect([first.folder, compilers.of(path("a/new/z.zig")), compilers.of(join(STD, "mem.zig"))]).toEqual([
      path("a"),
      first,
      first,
    ]);
    expect(compilers.of(path("b/y.zig")).folder).toBe(path("b"));
    expect(readdirSync(path("a")).sort()).toEqual(["build.zig", "src"]);
  });

  test.each([
    ["no name", () => ""],
    ["a null byte", () => "zig\0"],
    ["a folder", ({ root }) => root],
    ["a path through a file", ({ write }) => `${write("file", "")}/zig`],
    ["a file that may not run", ({ write }) => write("zig", "")],
    ["a missing interpreter", ({ write }) => write("zig", "#!/no/such/shell\n", { mode: 0o755 })],
  ])("is a fault, and no crash, when it is %s", async (_, make) => {
    const broken = new Zig(make(project()));
    await broken.settled;
    expect([broken.environment, broken.fault]).toEqual([
      undefined,
      expect.stringMatching(/not found|denied/i),
    ]);
  });

  test("is a fault when its folder is gone", async () => {
    expect((await run(ZIG, ["env"], { ...LIMITS, folder: project().path("gone") })).fault).toMatch(
      /could not be started/,
    );
  });

  test("answers for a file of std, from inside std", async () => {
    const folder = { root: join(STD, "zig"), path: project().path, write: () => {} };
    expect((await completeIn(folder, 'const $S = @import("std").zig.Token;')).line).toMatch(/^size 24/);
  });
});

describe("the build", () => {
  const build = (module, program = "") => ({
    "build.zig": `const std = @import("std");
      pub fn build(b: *std.Build) void {
        const app = b.createModule(.{ .root_source_file = b.path("main.zig"), .target = b.graph.host, ${module} });
        const options = b.addOptions();
        options.addOption(usize, "slots", b.option(usize, "slots", "") orelse 3);
        app.addOptions("options", options);
        app.addImport("app", app);
        app.addImport("unit.zig", b.createModule(.{ .root_source_file = b.path("lib/unit.zig") }));
        b.installArtifact(b.addExecutable(.{ .name = "app", .root_module = app, ${program} }));
      }`,
    "lib/unit.zig": "pub const Id = u32;",
  });
  const main = (type) => `pub const Own = struct { a: u8 };\nconst $S = ${type};\npub fn main() void {}`;

  test("decides on libc", async () => {
    const text = main('[if (@import("builtin").link_libc) 2 else 1]u8');
    expect(await figures(text, build(".link_libc = true"))).toMatch(/^size 2, align 1 \(.*, Debug, libc\)$/);
    if (process.platform === "linux") expect(await figures(text, build(""))).toBe("size 1, align 1");
  });

  test("decides on LLVM", async () => {
    const text = main('[if (@import("builtin").zig_backend == .stage2_llvm) 2 else 1]u8');
    expect(await figures(text, build("", ".use_llvm = true"))).toMatch(/^size 2, align 1 \(.*, LLVM\)$/);
    expect(await figures(text, build("", ".use_llvm = false"))).toMatch(/^size 1, align 1 \(.*, no LLVM\)$/);
  });

  test("gives the options", async () => {
    expect(await figures(main('[@import("options").slots]u8'), build(""))).toMatch(
      /^size 3, .*default options\)$/,
    );
  });

  test("may name a module like a file", async () => {
    expect(await figures(main('@import("unit.zig").Id'), build(""))).toBe("size 4, align 4");
  });

  test("may let a module import itself, which is then one module", async () => {
    expect(await figures(main('[if (@import("app").Own == Own) 2 else 1]u8'), build(""))).toBe(
      "size 2, align 1",
    );
  });
});

describe("what is kept between probes", () => {
  test("is outside the project, is used again, and goes at the end", async () => {
    const { folder, prober, ask, kept } = fresh(LIMITS, {
      "build.zig": `pub fn build(b: *std.Build) void { _ = b.createModule(.{ .root_source_file = b.path("main.zig"), .target = b.graph.host }); }`,
    });
    expect(await ask()).toBe(sizeOf(2));
    const copy = readdirSync(prober.temporary, { recursive: true }).find((path) => path.endsWith("/lib.zig"));
    const written = () => statSync(join(prober.temporary, copy)).ctimeMs;
    const before = written();
    expect(await ask(`${MAIN}\n// edited`)).toBe(sizeOf(2));
    expect([written(), kept().length]).toEqual([before, 1]);
    expect(readdirSync(folder.root).sort()).toEqual(["build.zig", "lib.zig", "main.zig"]);
    prober.close();
    expect(kept()).toEqual([]);
  });

  test("leaves nothing in the user's cache that grows with each session", async () => {
    const { prober, ask } = fresh();
    const { path, folder } = shim('export ZIG_GLOBAL_CACHE_DIR="$(dirname "$0")/global"');
    const entries = () => (existsSync(folder.path("global/z")) ? readdirSync(folder.path("global/z")) : []);
    await ask(MAIN, path);
    const before = entries();
    prober.close();
    expect([await ask(`${MAIN}\n`, path), entries()]).toEqual([sizeOf(2), before]);
  });

  test("is never stale, even after an edit that keeps a file's size and time", async () => {
    const { folder, ask } = fresh();
    for (const bits of [32, 64, 16, 32]) {
      utimesSync(folder.write("lib.zig", `pub const T = u${bits};`), 1e9, 1e9);
      expect(await ask()).toBe(sizeOf(bits / 8));
    }
    for (const bits of [32, 64, 16])
      expect(await ask(`const $S = struct { a: u${bits} };`)).toBe(sizeOf(bits / 8));
  });

  test("follows a file that goes, comes back broken, and is put right", async () => {
    const { folder, ask } = fresh();
    await ask();
    rmSync(folder.path("lib.zig"));
    expect(await ask()).toBe('no figures: it needs "lib.zig", which was not found');
    folder.write("lib.zig", "pub const T = ;");
    expect(await ask()).toMatch(/^no figures: T has an error/);
    folder.write("lib.zig", "pub const T = u64;");
    expect(await ask()).toBe(sizeOf(8));
  });

  test("follows an embedded file, and never writes through a link", async () => {
    const { folder, ask } = fresh(LIMITS, {
      "data.txt": "abc",
      "real/lib.zig": "pub const T = u32;\nfn f() void { x }",
    });
    const text = 'const $A = [@embedFile("data.txt").len]u8;';
    expect(await ask(text)).toBe("size 3, align 1");
    folder.write("data.txt", "abcde");
    expect(await ask(text)).toBe("size 5, align 1");
    rmSync(folder.path("lib.zig"));
    symlinkSync("real/lib.zig", folder.path("lib.zig"));
    expect([await ask(), folder.read("real/lib.zig")]).toEqual([
      sizeOf(4),
      "pub const T = u32;\nfn f() void { x }",
    ]);
  });

  test("survives the removal of the temporary folder, or of a part of it", async () => {
    const { prober, ask } = fresh();
    await ask();
    rmSync(prober.temporary, { recursive: true });
    expect(await ask(`${MAIN}\n`)).toBe(sizeOf(2));
    for (const path of readdirSync(prober.temporary, { recursive: true }))
      if (path.endsWith(".zig")) rmSync(join(prober.temporary, path));
    expect(await ask(`${MAIN}\n\n`)).toBe(sizeOf(2));
  });

  test("is thrown away once the copies pass 64 MB", async () => {
    const { folder, ask, kept } = fresh();
    const askWith = (name, megabytes) => {
      folder.write(name, "//".padEnd(megabytes * 2 ** 20));
      return ask(`const filler = @import("${name}");\n${MAIN}`);
    };
    await askWith("a.zig", 31);
    const first = kept();
    await askWith("b.zig", 31);
    await askWith("c.zig", 3);
    expect(kept()).toEqual(first);
    expect(await ask()).toBe(sizeOf(2));
    expect([kept().length, kept()[0] === first[0]]).toEqual([1, false]);
  });

  test("is swept up after a host that was killed", async () => {
    const { path } = project();
    const [dead, alive] = [zig(["version"]).pid, process.ppid].map((pid) =>
      path(`nvim.me/old/zigtidy-${pid}-abcdef`),
    );
    for (const folder of [dead, alive]) mkdirSync(folder, { recursive: true });
    new Scratch().open(path("nvim.me/new"));
    await expect.poll(() => [dead, alive].map(existsSync)).toEqual([false, true]);
  });
});

test("odd paths and encodings are no obstacle", async () => {
  const folder = project({
    "é a,b:1/lib.zig":
      '\ufeffpub const T = u16;\r\nconst wide = @import("wide.zig");\r\nfn f() void {\r\n    x(\r\n}\r\n',
    "é a,b:1/wide.zig": Buffer.from("\ufeffconst a = 1;", "utf16le"),
  });
  const prober = Object.assign(new Prober(), { temporary: project().path("t mp") });
  onTestFinished(prober.close);
  expect((await completeIn(folder, MAIN, { prober, name: "é a,b:1/main.zig" })).line).toBe(sizeOf(2));
});

describe("limits", () => {
  test("an answer that comes while we are busy is no time-out", async () => {
    const { path } = project();
    const running = run("sh", ["-c", 'echo done; touch "$0"', path("over")], { ...LIMITS, seconds: 2 });
    const end = performance.now() + 2500;
    while (performance.now() < end || !existsSync(path("over")))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    expect(await running).toEqual({ stdout: "done\n", stderr: "" });
  });

  test("a time-out is remembered until the text changes", async () => {
    const { ask } = fresh({ ...LIMITS, seconds: 1 });
    const { path, probes } = shim("sleep 600");
    const late = "no figures: zig gave no answer within 1 s";
    expect([await ask(MAIN, path), await ask(MAIN, path), probes().length]).toEqual([late, late, 1]);
    expect([await ask(`${MAIN}\n`, path), probes().length]).toEqual([late, 2]);
  });

  test("a compiler that could not run is tried again", async () => {
    const { ask } = fresh();
    const { path, folder } = shim('[ -e "$0.ready" ] || { echo "no version is set" >&2; exit 1; }');
    expect(await ask(MAIN, path)).toBe("no figures: no version is set");
    folder.write("zig.ready", "");
    expect(await ask(MAIN, path)).toBe(sizeOf(2));
  });

  test("comptime code cannot take more memory than its share", async () => {
    const { ask } = fresh({ seconds: 120, megabytes: 700 });
    const greedy = "const $S = [b: { var a: [1 << 26]u64 = undefined; a[1] = 1; break :b a[1]; }]u8;";
    expect(await ask(greedy)).toBe("no figures: zig needed over 700 MB of memory");
  });

  test("nor can several processes together", async () => {
    const hog = `"$0" -e "globalThis.kept = Buffer.alloc(250e6, 1); setInterval(() => {}, 1000)"`;
    const outcome = await run("sh", ["-c", `${hog} & ${hog} & ${hog}`, process.execPath], {
      seconds: 120,
      megabytes: 700,
    });
    expect(outcome.fault).toBe("zig needed over 700 MB of memory");
  });

  test("a probe takes in at most 5,000 files", async () => {
    const names = Array.from({ length: 5000 }, (_, index) => `f${index}.zig`);
    const imports = names.map((name, index) => `const f${index} = @import("${name}");\n`).join("");
    const { ask } = fresh(LIMITS, Object.fromEntries(names.map((name) => [name, ""])));
    expect(await ask(`${imports}const $S = struct {};`)).toBe("no figures: it imports over 5000 files");
  });
});
