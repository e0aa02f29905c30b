import { readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { expectFloat, floats } from "../support/floats";
import { isRunning } from "../support/processes";
import { project } from "../support/project";
import { shim } from "../support/shim";
import { code, file, lines } from "../support/text";
import { ROOT } from "../support/toolchain";

const MAIN = code`
  const std = @import("std");
  const lib = @import("lib.zig");
  const Here = lib.Point;
  const List = std.ArrayList(u8);
`;
const LIB = "/// A place.\npub const Point = extern struct { x: u8, y: u64 };\n";
const HANGS = '[ "$1" = build-obj ] && exec sleep 600';
/** Holds `zig env` back until the test says. */
const SLOW = 'while [ "$1" = env ] && [ ! -e "$0.go" ]; do sleep 0.1; done';

/** Closes any float, and hovers the last place of a word. */
async function hover(nvim, word) {
  await nvim.type("<Esc>gg0");
  await expect.poll(() => floats(nvim)).toEqual([]);
  await nvim.lua("vim.fn.search(..., 'bw')", `\\<${word}\\>`);
  await nvim.type("K");
}

inEachNeovim((start) => {
  async function open(script = "", { options = "", files = {}, env = {}, ...how } = {}) {
    const zig = shim(script);
    const temporary = project().root;
    const nvim = await start({
      files: { "main.zig": MAIN, "lib.zig": LIB, ...files },
      args: ["main.zig"],
      setup: `{ keymaps = { hover = "K" }, zig = vim.env.SHIM, ${options} }`,
      env: {
        SHIM: zig.path,
        TMPDIR: temporary,
        ZIG_GLOBAL_CACHE_DIR: join(ROOT, ".tools/zig-cache"),
        ...env,
      },
      ...how,
    });
    const kept = () =>
      readdirSync(temporary, { recursive: true }).filter((path) => /zigtidy-\d+-\w+$/.test(path));
    return { nvim, zig, temporary, kept };
  }

  describe("the right compiler", () => {
    /** As a version manager: the folder's .version names the std, and without one it fails. */
    const MANAGER = `
      [ -e .version ] || { printf '\\033[31mmanager:\\033[0m no version is set here\\n' >&2; exit 1; }
      [ "$1" = env ] && { echo ".{ .std_dir = \\"../std-$(cat .version)\\", .version = \\"$(cat .version)\\" }"; exit; }`;
    const USER = 'const n = @import("std").name;';
    const files = {
      "a/build.zig": "",
      "a/.version": "one",
      "a/src/main.zig": USER,
      "b/build.zig": "",
      "b/main.zig": USER,
      "std-one/std.zig": 'pub const name = "first";',
      "std-two/std.zig": 'pub const name = "second";',
    };

    test("is each project's own, is asked once, and is asked again after a failure", async () => {
      const { nvim, zig } = await open(MANAGER, { files, args: ["a/src/main.zig"] });
      await hover(nvim, "name");
      await expectFloat(nvim, /"first"/);
      await expect.poll(() => zig.calls("build-obj")[0]?.cwd).toBe(nvim.path("a"));

      await nvim.command("edit b/main.zig");
      await hover(nvim, "name");
      await nvim.expectMessage(/`zig env` failed: manager: no version/);
      expect(await nvim.health()).toMatch(/manager: no version is set here \(for .*\/b\)/);

      nvim.write("b/.version", "two");
      await nvim.command("bwipeout | edit b/main.zig");
      await hover(nvim, "name");
      await expectFloat(nvim, /"second"/);
      await nvim.command("edit a/src/main.zig");
      await hover(nvim, "name");
      await expectFloat(nvim, /"first"/);
      expect(zig.calls("env").filter(({ cwd }) => cwd === nvim.path("a"))).toHaveLength(1);
    });

    test("may be named with ~", async () => {
      const { folder, calls } = shim();
      const { nvim } = await open("", {
        setup: '{ keymaps = { hover = "K" }, zig = "~/zig" }',
        env: { HOME: folder.root },
      });
      await hover(nvim, "ArrayList");
      await expectFloat(nvim, /pub fn ArrayList/);
      expect(calls("env")).toHaveLength(1);
    });

    test("that cannot be started leaves the host running", async () => {
      const { nvim } = await open("", { setup: '{ keymaps = { hover = "K" }, zig = "main.zig/zig" }' });
      await hover(nvim, "Point");
      await expectFloat(nvim, /A place[\s\S]*no figures: main.zig\/zig was not found/);
    });

    test("that is slow says so in the float, which gains its types later", async () => {
      const files = {
        "main.zig":
          'const std = @import("std");\nfn f(a: []u8) void { const n = std.mem.count(u8, a, a); _ = n; }',
      };
      const { nvim, zig } = await open(SLOW, { files, options: "hover = { layout = false }" });
      await hover(nvim, "n");
      await expectFloat(nvim, /const n = [\s\S]*env` has not answered yet/);
      zig.folder.write("zig.go", "");
      await expectFloat(nvim, /^(?![\s\S]*not answered)[\s\S]*const n: usize/);
    });

    test("that is slow says so, and the float opens later", async () => {
      const { nvim, zig } = await open(SLOW);
      await hover(nvim, "ArrayList");
      await nvim.expectMessage(/std is not known/);
      zig.folder.write("zig.go", "");
      await expectFloat(nvim, /pub fn ArrayList[\s\S]*size 24/);
    });

    test.each(["ZigAddImport Allocator", "ZigAddMissingImports"])(
      "that is slow is awaited by :%s",
      async (command) => {
        const files = { "main.zig": "var gpa: Allocator = undefined;\n" };
        const { nvim, zig } = await open(SLOW, { files });
        await nvim.command(command);
        // The hover's message shows that the shorter wait of other requests is over.
        nvim.write("other.zig", 'const List = @import("std").ArrayList;\n');
        await nvim.command("split other.zig");
        await hover(nvim, "ArrayList");
        await nvim.expectMessage(/std is not known/);
        await nvim.command("close");
        zig.folder.write("zig.go", "");
        await expect.poll(nvim.text).toContain("const Allocator = std.mem.Allocator;");
      },
    );
  });

  describe("the float gains", () => {
    test("figures in place, for unsaved text, and fresh ones after an edit", async () => {
      const { nvim, zig } = await open();
      await hover(nvim, "Point");
      await expectFloat(
        nvim,
        /y: u64, \/\/ offset 8, size 8\n[\s\S]*\nsize 16, align 8, padding 7 \(\w+-\w+-\w+, Debug\)/,
      );
      await hover(nvim, "Point");
      await expectFloat(nvim, /size 16/);
      expect(zig.probes()).toHaveLength(1);

      nvim.write("lib.zig", LIB.replace("u64", "u32"));
      await hover(nvim, "Point");
      await expectFloat(nvim, /size 8, align 4, padding 3/);
      await nvim.type(
        ":edit lib.zig<CR>:%s/u32/u16<CR>:buffer main.zig<CR>Govar v: [3]lib.Point = undefined;<Esc>",
      );
      await hover(nvim, "v");
      await expectFloat(nvim, /size 12, align 2/);
      expect(readdirSync(nvim.root).sort()).toEqual(["lib.zig", "main.zig"]);
    });

    test("all that the compiler can say, while two files are half typed", async () => {
      const main = code`
        const std = @import("std");
        const draft = @import("draft.zig");
        const Width = [if (@import("builtin").link_libc) 2 else 1]draft.Id;
        var page: [64]u8 align(64) = undefined;
        const top = std.math.maxInt(u16);
        const Small = std.math.IntFittingRange(0, 300);
        const Made = std.enums.EnumFieldStruct(enum { left, right }, u16, null);
        const Lost = struct { a: @import("absent").T };
        fn Ring(comptime T: type) type { return extern struct { slot: T, used: u8 }; }
        fn feed(n: u8) !void { if (n == 0) return error.Paper; }
        pub fn main() void {
            const Local = struct { a: u8, b: u32 };
            const ring: Ring(u64) = .{ .slot = 0, .used = 0 };
            const text = std.mem.span(@as([*:0]const u8, "x"));
        }
      `;
      const build = code`
        pub fn build(b: *@import("std").Build) void {
            const app = b.createModule(.{ .root_source_file = b.path("main.zig"), .target = b.graph.host, .link_libc = true });
            b.installArtifact(b.addExecutable(.{ .name = "app", .root_module = app, .use_llvm = true }));
        }
      `;
      const draft = "pub const Id = u32;\npub fn f() void {\n    if (\n}";
      const { nvim } = await open("", {
        files: { "main.zig": main, "build.zig": build, "draft.zig": draft },
      });
      for (const [word, pattern] of Object.entries({
        Width: /size 8, align 4 \(.*, Debug, libc, LLVM\)/,
        page: /size 64, align 64 /,
        top: /65535/,
        Small: /= u9/,
        Made: /right: u16, \/\/ offset 2/,
        Lost: /\nno figures: it needs "absent", which was not found\n/,
        feed: /inferred: error\{Paper\}/,
        Local: /size 8, align 4, padding 3/,
        used: /offset 8, size 1/,
        text: /text: \[:0\]const u8/,
      })) {
        await hover(nvim, word);
        await expectFloat(nvim, pattern);
      }
      expect(await nvim.health()).toMatch(/without sizes: .*main.zig:8:\d+: error: no module named 'absent'/);
    });

    test("figures for a build option, whose place is its line in build.zig", async () => {
      const build = code`
        pub fn build(b: *@import("std").Build) void {
            const options = b.addOptions();
            options.addOption(u16, "slots", 3);
            b.addModule("app", .{ .root_source_file = b.path("main.zig") }).addOptions("options", options);
        }
      `;
      const files = { "build.zig": build, "main.zig": 'const n = 1 + @import("options").slots;' };
      const { nvim } = await open("", { files });
      await hover(nvim, "slots");
      await expectFloat(nvim, /size 2, align 2 \(.*default options, host assumed\)\n\n`build.zig:3`/);
    });

    test("figures in a buffer without a name", async () => {
      const { nvim } = await open();
      await nvim.type(":enew | setfiletype zig<CR>iconst S = struct { a: u32 };<Esc>");
      await hover(nvim, "S");
      await expectFloat(nvim, /size 4, align 4/);
    });

    test("nothing with hover.layout = false, which compiles nothing", async () => {
      const { nvim, zig } = await open("", { options: "hover = { layout = false }" });
      await hover(nvim, "ArrayList");
      await expectFloat(nvim, /pub fn ArrayList/);
      await nvim.input(":qall<CR>");
      await nvim.exited;
      expect(zig.calls().map(({ name }) => name)).toEqual(["env", "build-exe"]);
    });
  });

  describe("the temporary folder", () => {
    test("may be removed, and is gone with Neovim", async () => {
      const { nvim, temporary, kept } = await open();
      await hover(nvim, "Point");
      await expectFloat(nvim, /size 16/);
      expect(kept()).toHaveLength(1);
      rmSync(join(temporary, dirname(kept()[0])), { recursive: true });
      nvim.write("lib.zig", LIB.replace("u64", "u32"));
      await hover(nvim, "Point");
      await expectFloat(nvim, /size 8, align 4/);
      await nvim.input(":qall<CR>");
      await nvim.exited;
      await expect.poll(kept).toEqual([]);
    });
  });

  describe("a compiler that hangs", () => {
    async function hanging(options = "") {
      const { nvim, zig } = await open(HANGS, { options });
      await hover(nvim, "Point");
      await expect.poll(zig.probes).toHaveLength(1);
      const [host] = await nvim.hosts();
      // Well before the time limit, unless a test waits for that.
      const expectEnd = (timeout = 7000) =>
        expect.poll(() => isRunning(zig.probes()[0]), { timeout }).toBe(false);
      return { nvim, zig, host, expectEnd };
    }

    test("holds up neither get_hover() nor saving, and stops with the float", async () => {
      const { nvim, zig, expectEnd } = await hanging("organize_on_save = true");
      expect((await nvim.lua("return require('zigtidy').get_hover(0, 3, 17)")).lines).toContain("A place.");
      expect(zig.probes().map(isRunning)).toEqual([true]);
      await nvim.command("silent write");
      expect(nvim.read("main.zig")).toContain(lines('const std = @import("std");', "", file("lib")));
      await nvim.type("gg");
      await expectEnd();
    });

    test("stops when the host is killed", async () => {
      const { host, expectEnd } = await hanging();
      process.kill(host, "SIGKILL");
      await expectEnd();
    });

    test("stops when Neovim is killed, though the host is frozen", async () => {
      const { nvim, host, expectEnd } = await hanging();
      process.kill(host, "SIGSTOP");
      nvim.child.kill("SIGKILL");
      await expectEnd().finally(() => process.kill(host, "SIGKILL"));
    });

    test("stops at its time limit, though the host is frozen, and is not run again for the same text", async () => {
      const { nvim, zig, host, expectEnd } = await hanging();
      process.kill(host, "SIGSTOP");
      await expectEnd(60_000).finally(() => process.kill(host, "SIGCONT"));
      await expectFloat(nvim, /no figures: zig gave no answer within 10 s/);
      await hover(nvim, "Point");
      await expectFloat(nvim, /no answer within 10 s/);
      expect(zig.probes()).toHaveLength(1);
    });
  });

  test.runIf(process.platform === "linux")("the compiler may take 2 GB", async () => {
    const { nvim } = await open('[ "$1" = build-obj ] && { echo "allowed $(ulimit -d) kB" >&2; exit 1; }');
    await hover(nvim, "Point");
    await expectFloat(nvim, /no figures: allowed 2097152 kB/);
  });
});
