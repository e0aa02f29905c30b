import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { cNameOf, findCDeclaration } from "../../src/analyzer/hover/c-declaration";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { cImportHeaders } from "../../src/analyzer/resolve/c-import";
import { DEFAULTS } from "../../src/options/options";
import { Workspace } from "../../src/workspace/workspace";
import { sourceOf } from "../support/organize";
import { ROOT, zig } from "../support/toolchain";
import { ENVIRONMENT, model, openMarked } from "../support/workspace";

const PATH = join(ROOT, "test/fixtures/every-kind.h");
const HEADER = readFileSync(PATH, "latin1");

describe("the header of a @cImport", () => {
  const builtin = sourceOf("pub const os = .{ .tag = .linux };\npub const is_test = false;", "builtin.zig");
  const headerOf = (body) => {
    const text = `const std = @import("std");\nconst builtin = @import("builtin");\nconst name = "gl";\nconst c = @cImport(${body});`;
    const workspace = new Workspace(model, ENVIRONMENT);
    const importer = { load: (from, path) => (path === "builtin" ? builtin : workspace.load(from, path)) };
    return cImportHeaders(sourceOf(text), importer).map(({ header }) => header);
  };

  test.each([
    ['@cInclude("a.h")', "#include <a.h>\n"],
    [
      '{ @cDefine("A", "1"); @cDefine("B", {}); @cUndef("C"); const h = name ++ ".h"; @cInclude(h); }',
      "#define A 1\n#define B\n#undef C\n#include <gl.h>\n",
    ],
    [
      '{ if (builtin.os.tag == .windows) { @cInclude("w.h"); } else { @cInclude("u.h"); } }',
      "#include <u.h>\n",
    ],
    ['{ if (builtin.os.tag == .windows) @cInclude("w.h"); }', ""],
    ['switch (builtin.os.tag) { .linux => @cInclude("l.h"), else => {} }', "#include <l.h>\n"],
    ['{ if (builtin.is_test) @cDefine("T", "1"); @cInclude("a.h"); }', undefined],
    ['@cDefine("A", std.fmt.comptimePrint("{s}_{d}", .{ name, 4 * 2 }))', "#define A gl_8\n"],
    ['@cDefine("A", std.fmt.comptimePrint("{x}", .{16}))', undefined],
    ['{ @cDefine("A", elsewhere); @cInclude("a.h"); }', undefined],
    ['{ includeAll(); @cInclude("a.h"); }', undefined],
    ["{ for (names) |one| @cInclude(one); }", undefined],
  ])("%s", (body, header) => expect(headerOf(body)).toEqual([header]));
});

describe("hover in a translation", () => {
  let translation: ReturnType<typeof sourceOf>;
  // The first run of Zig 0.16 or later builds its translator.
  beforeAll(() => {
    const cache = mkdtempSync(join(tmpdir(), "zigtidy-test-"));
    const { stdout } = zig(["translate-c", "-lc", "-target", "x86_64-linux-gnu", "--cache-dir", cache, PATH]);
    rmSync(cache, { recursive: true });
    translation = sourceOf(stdout, "/translations/1.h.zig");
  }, 600_000);

  function hover(code) {
    const text = `const c = @cImport(@cInclude("every-kind.h"));\nfn f(p: *c.node_t) void { ${code}; }`;
    const { source, position, workspace } = openMarked(text, {}, ENVIRONMENT);
    const importer = {
      load: (from, path) => workspace.load(from, path, source),
      loadC: (_, header) => (header === "#include <every-kind.h>\n" ? translation : undefined),
      targetOf: () => "x86_64-linux-gnu",
    };
    return hoverAt(source, position, importer, DEFAULTS.hover);
  }
  const shown = (code) => {
    const found = hover(code);
    return [...found.docs.flat(), ...found.code.map(({ text }) => text)].join("\n");
  };

  test.each([
    ["THREE", "c_int = 3"],
    ["BIG", "c_int = 100000"],
    ["HUGE", "c_long = 5000000000"],
    ["HIGH", "c_uint = 0x80000000\n// = 2147483648"],
    ["NEGATIVE", "c_int = -1"],
    ["FLAGS", "c_int = 19"],
    ["SMALL", "u8 = 7"],
    ["SUFFIXED", "c_uint = 9"],
    ["QUARTER", "c_int = 25000"],
    ["RATIO", "f32 = 1.5"],
    ["GREEN", "c_int = 5"],
  ])("the number %s", (name, rest) => expect(shown(`_ = c.$${name}`)).toBe(`pub const ${name}: ${rest}`));

  test.each([
    ["_ = c.$corner_count", "fn corner_count(first: [*c]const corner, limit: c_int) c_int"],
    ["_ = c.$twice", "fn twice(n: c_int)"],
    ["_ = c.$node_t", "extern struct {\n    value: c_int,\n    next: [*c]struct_node,\n"],
    ["const $next = p.next", "const next: [*c]c.node_t"],
    ["const $next = c.node_first()", "const next: [*c]c.node_t"],
    ["const $n = c.corner_count(null, 1)", "const n: c_int"],
    ["_ = c.$STATEMENT", "translate-c could not translate this: unexpected token 'do'"],
    ["_ = c.$struct_bits", "translate-c could not translate its fields: has bitfield"],
  ])("%s", (code, part) => expect(shown(code)).toContain(part));

  test("a field leads to its place in the header", () => {
    expect(shown("_ = p.$value")).toBe("value: c_int");
    expect(cNameOf(hover("_ = p.$value").declaration.node)).toEqual({ name: "struct_node", field: "value" });
  });
});

describe("a declaration in a header", () => {
  const found = (name, field?) => {
    const place = findCDeclaration(HEADER, name, field);
    return place && HEADER.split("\n")[place.row].slice(place.column);
  };

  test.each([
    ["THREE", undefined, "THREE 3"],
    ["corner_count", undefined, "corner_count(const corner *first,"],
    ["twice", undefined, "twice(int n) { int counter = n; return counter * 2; }"],
    ["wrapped", undefined, "wrapped)(void);"],
    ["corner", undefined, "corner;"],
    ["node_t", undefined, "node_t;"],
    ["maker", undefined, "maker)(corner *corner);"],
    ["struct_node", undefined, "node {"],
    ["enum_color", undefined, "color { RED, GREEN = 5, LAST = GREEN };"],
    ["GREEN", undefined, "GREEN = 5, LAST = GREEN };"],
    ["counter", undefined, "counter;"],
    ["corner", "y", "y; } corner;"],
    ["struct_node", "next", "next;"],
    ["struct_node", "visit", "visit)(int value);"],
    ["struct_node", "value", "value;"],
  ])("%s %s", (name, field, rest) => expect(found(name, field)).toBe(rest));

  test.each(["EITHER", "first", "commented", "struct_hidden", "uint8_t"])("is not claimed for %s", (name) =>
    expect(found(name)).toBeUndefined(),
  );
});
