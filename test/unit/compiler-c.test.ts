import { readdirSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { pruneHeader } from "../../src/analyzer/c/prune";
import { findInHeaders } from "../../src/workspace/translate-c/definition";
import { compiler, completeIn, translator } from "../support/compiler";
import { settledHover } from "../support/hovering";
import { project } from "../support/project";
import { ZIG_VERSION } from "../support/toolchain";
import { model, positionOf } from "../support/workspace";

// The first translation on a machine builds the translator.
vi.setConfig({ testTimeout: 700_000 });

const SHAPES = `#ifndef SHAPES_H
#define SHAPES_H
#define MAX_CORNERS 12
typedef struct {
  int x;
  long y;
} corner;
int corner_count(const corner *first);
#endif
`;

/** The two ways to C. Each gives main.zig a `c` for include/shapes.h; `setup` is what the build does to `step`. */
const WAYS = [
  {
    name: "@cImport",
    line: 'const c = @cImport(@cInclude("shapes.h"));',
    wire: "const step = app;",
    macro: (name, value) => `step.addCMacro("${name}", ${value});`,
    isThere: ZIG_VERSION < "0.17",
  },
  {
    name: "addTranslateC",
    line: 'const c = @import("c");',
    wire: `const step = b.addTranslateC(.{ .root_source_file = b.path("all.h"), .target = target, .optimize = optimize, .link_libc = false });
      app.addImport("c", step.createModule());`,
    macro: (name, value) => `step.defineCMacro("${name}", ${value});`,
    isThere: true,
  },
];

describe.each(WAYS.filter(({ isThere }) => isThere))("by $name", ({ line, wire, macro }) => {
  function open(files = {}, { setup = "", target = "b.graph.host", mode = ".Debug" } = {}) {
    const folder = project({
      "build.zig": `const std = @import("std");
        pub fn build(b: *std.Build) void {
          const target = ${target};
          const optimize = ${mode};
          const app = b.createModule(.{ .root_source_file = b.path("main.zig"), .target = target, .optimize = optimize });
          ${wire}
          step.addIncludePath(b.path("include"));
          ${setup}
          b.installArtifact(b.addExecutable(.{ .name = "x", .root_module = app }));
        }`,
      "all.h": "#include <shapes.h>\n",
      "include/shapes.h": SHAPES,
      ...files,
    });
    async function resolve(expression, tools = { translator }) {
      const text = `${line}\ncomptime { _ = ${expression}; }`;
      const path = folder.write("main.zig", text.replace("$", ""));
      const { hover, workspace } = await settledHover(
        { model, zig: compiler, ...tools },
        path,
        positionOf(text),
      );
      const code = hover?.code.map(({ text }) => text).join("\n");
      return { hover, workspace, code, caveats: [...workspace.toolchain.caveats] };
    }
    const sizeOf = async (type) =>
      (await completeIn(folder, `${line}\nconst $T = struct { a: ${type} };`)).line;
    return { folder, resolve, sizeOf };
  }

  test("the definition is in the header, and the translation can be opened too", async () => {
    const { folder, resolve } = open();
    for (const [name, row, column] of [
      ["corner_count", 7, 4],
      ["MAX_CORNERS", 2, 8],
      ["corner", 6, 2],
    ]) {
      const { hover, workspace } = await resolve(`c.$${name}`);
      expect(await findInHeaders(hover, workspace)).toEqual({
        path: folder.path("include/shapes.h"),
        row,
        column,
      });
      expect(readFileSync(hover.definition.path, "utf8").split("\n")[hover.definition.row]).toContain(name);
      expect(relative(folder.root, hover.definition.path)).toMatch(/^\.\./);
    }
    expect(readdirSync(folder.root).sort()).toEqual(["all.h", "build.zig", "include", "main.zig"]);
  });

  test("C has the build's target", async () => {
    const target = "b.resolveTargetQuery(.{ .cpu_arch = .wasm32, .os_tag = .freestanding })";
    const header = "#ifdef __wasm32__\ntypedef short unit;\n#else\ntypedef long unit;\n#endif\n";
    expect(await open({ "include/shapes.h": header }, { target }).sizeOf("c.unit")).toMatch(/^size 2,/);
  });

  test("a changed header renews the answer, also one that another includes", async () => {
    const { folder, resolve, sizeOf } = open({ "include/shapes.h": '#include "inner.h"\n' });
    for (const count of [3, 5]) {
      folder.write("include/inner.h", `#define COUNT ${count}\n`);
      expect((await resolve("c.$COUNT")).code).toContain(`${count}`);
      expect(await sizeOf("[c.COUNT]u8")).toMatch(new RegExp(`^size ${count},`));
    }
  });

  test("a header that the mode chooses is the one that is watched", async () => {
    const files = {
      "include/shapes.h": '#ifdef NDEBUG\n#include "fast.h"\n#else\n#include "slow.h"\n#endif\n',
    };
    const { folder, resolve } = open(files, { mode: ".ReleaseFast" });
    for (const count of [3, 5]) {
      folder.write("include/fast.h", `#define COUNT ${count}\n`);
      expect(await resolve("c.$COUNT")).toMatchObject({
        code: expect.stringContaining(`${count}`),
        caveats: [],
      });
    }
  });

  test("libc's headers are found where the build is not seen to link it", async () => {
    const { sizeOf } = open({ "include/shapes.h": "#include <stdlib.h>\n" });
    expect(await sizeOf("c.div_t")).toMatch(/^size 8,/);
  });

  test("a missing header costs only what depends on it, until it is there", async () => {
    const header = `#include "config.h"
      typedef struct { int x; } plain;
      typedef struct { config_id id; } by_type;
      typedef struct { by_type inner; } by_way_of;
      typedef struct { int x;
      #if CONFIG_WIDE
        long more;
      #endif
      } by_field;
      #ifndef SLOTS
      #define SLOTS 4
      #endif
      #define FIXED 7
      int last(plain p);\n`;
    const { folder, resolve, sizeOf } = open({ "include/shapes.h": header });
    for (const name of ["plain", "FIXED", "last"]) expect((await resolve(`c.$${name}`)).code).toContain(name);
    for (const name of ["by_type", "by_way_of", "by_field", "SLOTS"])
      expect(await resolve(`c.$${name}`), name).toMatchObject({
        hover: undefined,
        caveats: ['"config.h" was not found'],
      });
    expect(await sizeOf("c.plain")).toMatch(/^size 4, .*"config.h" was not found\)$/);
    expect(await sizeOf("c.by_field")).toBe('no figures: "config.h" was not found');

    folder.write("include/config.h", "#define CONFIG_WIDE 1\ntypedef int config_id;\n");
    expect(await sizeOf("c.by_field")).toBe("size 16, align 8, padding 0");
  });

  test("so does a macro whose value only the build knows", async () => {
    const header =
      "#if LEVEL > 1\n#define SLOTS 8\n#else\n#define SLOTS 2\n#endif\n#ifndef OTHER\n#define FIXED 7\n#endif\n";
    const { resolve } = open({ "include/shapes.h": header }, { setup: macro("LEVEL", 'b.run(&.{"level"})') });
    expect(await resolve("c.$SLOTS")).toMatchObject({
      hover: undefined,
      caveats: ["the value of LEVEL is not known"],
    });
    expect((await resolve("c.$FIXED")).code).toContain("7");
  });

  test("a header with an error says so, and costs no type without C", async () => {
    const { resolve, sizeOf } = open({ "include/shapes.h": "int int int;\n" });
    expect((await resolve("c.$x")).caveats).toEqual([expect.stringMatching(/^translate-c failed: \w/)]);
    expect(await sizeOf("u16")).toBe("size 2, align 2, padding 0");
  });

  test("a system library's include path comes from pkg-config", async () => {
    const system = project({ "deep/kit.h": "#define KIT 9\n" });
    system.write("pkg-config", `#!/bin/sh\n[ "$2" = libkit ] && echo "-I$(dirname "$0")/deep -lkit"\n`, {
      mode: 0o755,
    });
    vi.stubEnv("PATH", `${system.root}:${process.env.PATH}`);
    onTestFinished(() => vi.unstubAllEnvs());
    const { resolve } = open(
      { "include/shapes.h": "#include <kit.h>\n" },
      { setup: 'step.linkSystemLibrary("kit", .{});' },
    );
    expect((await resolve("c.$KIT")).code).toContain("9");
  });

  test("nothing is translated without a translator", async () => {
    expect((await open().resolve("c.$corner", {})).hover).toBeUndefined();
  });
});

test.runIf(ZIG_VERSION < "0.17")(
  "a @cImport that only comptime can follow still gets the build's settings",
  async () => {
    const folder = project({
      "build.zig": `pub fn build(b: *std.Build) void {
      const app = b.createModule(.{ .root_source_file = b.path("main.zig"), .target = b.graph.host });
      app.addIncludePath(b.path("include"));
      app.addCMacro("COUNT", "3");
    }`,
      "include/row.h": "typedef struct { char a[COUNT]; } row;\n",
    });
    const text = `fn name() []const u8 { var n = "sow.h".*; while (n[0] != 'r') n[0] -= 1; const k = n; return &k; }
    const c = @cImport(@cInclude(name()));
    const $T = struct { a: c.row };`;
    expect((await completeIn(folder, text)).line).toMatch(/^size 3,/);
  },
);

test("pruning keeps lines, guards, comments' neighbours and what the compiler decides", () => {
  const header = [
    "#ifndef A_H",
    "#define A_H",
    "#include <gone.h> /* #if */",
    "#ifdef __cplusplus",
    'extern "C" {',
    "#endif",
    "static inline int one(void) { return 1; }",
    "struct __attribute__((packed)) broken { gone_t a; } x;",
    "enum {",
    "#include <gone.h>",
    "};",
    'static const char *text = "; /* }";',
    "#endif",
  ];
  const unknowns = { headers: ["gone.h"], isDoubtful: (macro) => !macro.startsWith("__") };
  const pruned = pruneHeader(header.join("\n"), unknowns, new Set([7])).split("\n");
  expect(pruned.map((line) => line.trim())).toEqual(
    header.map((line, row) => ([2, 7, 8, 9, 10].includes(row) ? "" : line)),
  );
});
