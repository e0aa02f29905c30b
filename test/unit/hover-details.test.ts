import { describe, expect, test } from "vitest";
import { toMarkdown } from "../../src/analyzer/hover/markdown";
import { countDocs } from "../../src/plugin/hover/float/blocks";
import { code } from "../support/text";
import { ENVIRONMENT, hoverMarked } from "../support/workspace";

const shown = (text, options = {}) =>
  hoverMarked(text, { options })
    ?.code.map((line) => line.text)
    .join("\n");
const markdown = (text, options = {}) => toMarkdown(hoverMarked(text, { options }), "").join("\n");

describe("an instance", () => {
  const RING = code`
    const Plain = u64;
    const hook = absent;
    fn Ring(comptime T: type, comptime n: usize, comptime make: anytype) type {
        const Wide = ?T;
        return struct {
            const Slots = [n]T;
            const Link = struct { to: T };
            slots: Slots,
            left: usize = n,
            spare: Wide = null,
            inner: struct { T: T },
            odd: make(T),
            plain: Plain,
            link: Link,
            pub fn put(_: T, comptime U: type, _: [n]U) void {}
        };
    }
  `;
  const FIELDS = code`
    struct {
        slots: [3]u32,
        left: usize = 3,
        spare: ?u32 = null,
        inner: struct { T: u32 },
        odd: make(u32),
        plain: Plain,
        link: Link,
    }
  `;

  test.each(["const $Small = Ring(u32, 3, hook);", "var r: $Ring(u32, 3, hook) = undefined;"])(
    "has its arguments in its fields: %s",
    (use) => expect(shown(`${RING}\n${use}`).split("\n\n")[1]).toBe(FIELDS),
  );

  test("keeps the generic's names where there are no arguments, or none known", () => {
    expect(shown(RING.replace("Ring", "$Ring"))).toContain("slots: Slots,\n    left: usize = n,");
    expect(shown(`${RING}\nconst $R = Ring(u32, absent, absent);`)).toContain("left: usize = n,");
  });

  test("says what the names in a method's signature stand for", () => {
    expect(shown(`${RING}\ntest { Ring(u32, 3, hook).$put(); }`)).toBe(
      "pub fn put(_: T, comptime U: type, _: [n]U) void\n// T = u32, n = 3",
    );
    expect(shown(RING.replace("put", "$put"))).toBe("pub fn put(_: T, comptime U: type, _: [n]U) void");
  });

  test("leaves a method's own parameters alone", () => {
    expect(shown(`${RING}\nconst $R = Ring(u32, 3, hook);`, { members: "public" })).toContain(
      "pub fn put(_: u32, comptime U: type, _: [3]U) void",
    );
  });
});

describe("errors", () => {
  const SETS = "const Disk = error{ Full, Busy }; const Net = error{ Late, Busy };";
  test.each([
    ["const $Any = Disk || Net;", "error{ Full, Busy, Late }"],
    ["const $Any = error{Odd} || Net;", "error{ Odd, Late, Busy }"],
    ["fn $f() Net!void {}", "error{ Late, Busy }"],
    ["fn $f() (Disk || Net)!void {}", "error{ Full, Busy, Late }"],
    ["fn $f() Disk {}", "error{ Full, Busy }"],
    ["fn f() Net!void {} test { f() catch |$e| {}; }", "error{ Late, Busy }"],
    [
      "fn With(comptime E: type) type { return E || Net; } const A = $With(Disk);",
      "error{ Full, Busy, Late }",
    ],
    ["fn $f() error{ A, B }!void {}", undefined],
    ["const $Any = error{A} || error{B};", undefined],
    // A part of the list would pass for all of it.
    ["const $Any = Disk || absent.Error;", undefined],
    ["const $Any = Disk || anyerror;", undefined],
    ["fn $With(comptime E: type) type { return E || Net; }", undefined],
    ["const $Any = if (absent) Disk else Net;", undefined],
    ["fn $f() !void { return Disk.Full; }", undefined],
  ])("%s", (text, expected) => expect(shown(`${SETS}\n${text}`).split("\n\n")[1]).toBe(expected));

  test("are wrapped, and counted past max_members", () => {
    const names = Array.from({ length: 9 }, (_, index) => `VeryLongName${index}`);
    expect(shown(`const E = error{${names}}; fn $f() E!void {}`, { max_members: 6 })).toBe(code`
      fn f() E!void

      error{
          VeryLongName0, VeryLongName1, VeryLongName2, VeryLongName3,
          VeryLongName4, VeryLongName5,
          // ... 3 more
      }
    `);
  });
});

describe("a tag's number", () => {
  const LEVEL =
    "const base = 7; const E = enum(i8) { a, b = 0x10, c, fn f() void {} d = base, e, g = absent, h, _ };";

  test("is in the enum's list where it is known and not written", () => {
    expect(shown(LEVEL.replace("E", "$E"))).toBe(code`
      const E = enum(i8) {
          a, // 0
          b = 0x10,
          c, // 17
          d = base, // 7
          e, // 8
          g = absent,
          h,
          _,
      }
    `);
  });

  test.each([
    ["a", "E.a = 0"],
    ["b", "E.b = 0x10"],
    ["c", "E.c = 17"],
    ["d", "E.d = base // 7"],
    ["h", "E.h"],
  ])("is on .%s", (tag, expected) => expect(shown(`${LEVEL} const x: E = .$${tag};`)).toBe(expected));

  test.each([
    ["const E = enum(i8) { a = -2, $b };", "E.b = -1"],
    ["fn From(comptime n: u8) type { return enum(u8) { a = n, b }; } const x = From(4).$b;", /\.b = 5$/],
    // A union's order need not be its tag type's.
    ["const U = union(Tag) { a, $b };", /^U\.b$/],
    ["const E = enum { a b, $c };", /^E\.c$/],
  ])("%s", (text, expected) => expect(shown(text)).toMatch(expected));
});

test.each([
  ["const page = 4 * 1024; const $a = page * 16;", "const a: comptime_int = page * 16\n// = 65536"],
  ["const $a: u32 = (1 << 12) - 1;", "const a: u32 = (1 << 12) - 1\n// = 4095"],
  ['const $a = "b" ++ "c";', 'const a: *const [2:0]u8 = "b" ++ "c"\n// = "bc"'],
  ['const $a = "b\\tc";', 'const a = "b\\tc"'],
  ["const S = struct { n: u8 = 1 }; const s: S = .{ .n = 2 }; const a = s.$n;", "n: u8 = 1\n// = 2"],
  ["const S = struct { n: u8 = 1 }; var s: S = .{ .n = 2 }; test { _ = s.$n; }", "n: u8 = 1"],
  ["const U = union(enum) { n: u8 }; const a = U.$n;", "n: u8"],
  ["const $a: i8 = -1;", "const a: i8 = -1"],
  ["var $a: u8 = 1 + 1;", "var a: u8 = 1 + 1"],
  ["const $a: f32 = 1 + 1;", "const a: f32 = 1 + 1"],
  ["const a = [_]u8{ 1, 2 }; const n = a.$len;", "len: usize = 2"],
  ["fn f(n: u32) void { const p = .{ .x = n }; _ = p.$x; }", "x: u32 = n"],
  ["fn f(n: anytype) void { const p = .{ .x = n.y }; _ = p.$x; }", ".x = n.y"],
  ['fn f(p: struct { u8, f32 }) void { _ = p.$@"1"; }', '@"1": f32'],
  ["fn f() struct { w: u8 } {} test { const $a = f(); }", "const a = f()\n\nstruct {\n    w: u8,\n}"],
  ["fn f() ?*enum { on } {} test { if (f()) |$a| {} }", "a\n\nenum {\n    on, // 0\n}"],
  ["fn f() ?struct { w: u8 } {} test { const $a = f(); }", "const a = f()"],
  ["const stop = error.$Stop;", "error.Stop"],
  ['const S = struct { w: u8 }; const n = @offsetOf(S, "$w");', "w: u8"],
])("%s", (text, expected) => expect(shown(text)).toBe(expected));

test.each([
  [".{\n    // Ours.\n    .port = 80,\n}\n", ["", ".{", "    .port = 80,", "}"]],
  ["42", ["", "42"]],
  ["", []],
])("a .zon file shows its value: %j", (text, expected) => {
  const { code } = hoverMarked('const $a = @import("a.zon");', { files: { "a.zon": text } });
  expect(code.map((line) => line.text)).toEqual([expect.stringContaining('= @import("a.zon")'), ...expected]);
});

test("the path of a .zon file shows its value too", () => {
  const { code } = hoverMarked('const a = @import("$a.zon");', { files: { "a.zon": ".{ .port = 80 }" } });
  expect(code.map((line) => line.text)).toEqual(['@import("a.zon")', "", ".{ .port = 80 }"]);
});

describe("the target", () => {
  const zig = {
    ...ENVIRONMENT,
    target: "x86_64-linux-gnu",
    builtin: "pub const link_libc = false;\npub const single_threaded = false;",
  };
  const PRELUDE = code`
    const alone = @import("builtin").single_threaded;
    const Count = if (alone) u8 else u32;
    const Lock = if (alone) struct { held: bool } else struct { held: u32 };
    const Fault = if (alone) error{A} else error{B};
    const lock: Lock = undefined;
    fn count() Count {}
  `;
  test.each([
    ["const a = lock.$held;", true],
    ["const $a = count();", true],
    ["const $a = !alone;", true],
    ["const $A = ?Lock;", false],
    ["fn $f() Fault!void {}", true],
    ["const a = $count();", false],
    ["const a = $lock;", false],
    ["var $a: Count = 1;", false],
    ["fn f(n: Count) void { _ = $n; }", false],
    ["const $a = 1 + 1;", false],
  ])("is named for %s: %s", (text, isNamed) => {
    const lines = toMarkdown(hoverMarked(`${PRELUDE}\n${text}`, { zig }), "main.zig:1");
    expect(lines.at(-1)).toBe(isNamed ? "`main.zig:1` on x86_64-linux-gnu" : "`main.zig:1`");
  });

  test("is named once when the figures name it", () => {
    const hover = hoverMarked(`${PRELUDE}\nconst $a = count();`, { zig });
    expect(toMarkdown(hover, "", "size 4 (x86_64-linux-gnu)").join().match(/linux/g)).toHaveLength(1);
    expect(toMarkdown(hover, "", "size 4 (aarch64-linux-gnu)").at(-1)).toBe("on x86_64-linux-gnu");
  });
});

describe("the docs", () => {
  const SEND = code`
    const Link = struct {
        /// Sends it.
        fn $send(
            /// How often.
            /// At most 3.
            comptime tries: u8,
            silent: bool,
            /// ~~~
            /// left open
            body: []u8,
        ) void {}
        test "send" {}
        test send {
            // Once.
            send(1);

            send("é");
        }
    };
    test send {}
  `;

  test("go on with the parameters' and the doctest, above the declaration", () => {
    const lines = markdown(SEND).split("\n");
    expect(lines.slice(0, countDocs(lines)).join("\n")).toBe(
      "Sends it.\n\n`tries`: How often.\nAt most 3.\n\n`body`:\n~~~\nleft open\n~~~\n\n" +
        '```zig\ntest send {\n    // Once.\n    send(1);\n\n    send("é");\n}\n```\n',
    );
    expect(lines[countDocs(lines) + 1]).toBe("fn send(");
  });

  test("are the same with CRLF and tabs", () => {
    expect(markdown(SEND.replaceAll("\n", "\r\n").replaceAll("    ", "\t"))).toBe(markdown(SEND));
  });

  test("keep a doctest within max_members lines", () => {
    expect(markdown(SEND, { max_members: 6 })).not.toContain("more lines");
    expect(markdown(SEND, { max_members: 4 })).toContain(
      "```zig\ntest send {\n    // Once.\n    send(1);\n    // ... 3 more lines\n```",
    );
    expect(markdown(SEND, { max_members: 1 })).not.toContain("test send");
  });

  test("have the doctest of an alias's target, and none of a namesake's", () => {
    const target = "const S = struct { fn f() void {} test f { one(); } };";
    expect(markdown(`${target} const $g = S.f;`)).toContain("test f { one(); }");
    expect(markdown(`${target} const T = struct { fn $f() void {} };`)).not.toContain("test");
    expect(markdown("const S = struct { $f: u8, test f {} };")).not.toContain("test");
  });
});

test.each([
  ["const a: [2]u8 = $.{ 1, 2 };", "[2]u8"],
  ["const S = struct { n: u8 }; const a: S = .{ .n = 1 $};", undefined],
  ["const S = struct { n: u8 }; const a: S = .{ $.n = 1 };", "n: u8"],
  ["const a = $.{ 1, 2 };", undefined],
  ['const a = @embedFile($"absent.txt");', undefined],
])("punctuation and paths: %s", (text, expected) => expect(hoverMarked(text)?.code[0].text).toBe(expected));

test.each([
  ['std.mem.eql(u8, name, "two")', "true"],
  ['std.mem.startsWith(u8, name, "wo")', "false"],
  ["std.meta.stringToEnum(Side, name).?", ".two"],
  ['std.meta.stringToEnum(Side, "three") orelse Side.one', ".one"],
  [
    'blk: { if (std.mem.eql(u8, name, "one")) { break :blk 1; } else if (std.mem.eql(u8, name, "two")) { break :blk 2; } else { @compileError(""); } }',
    "2",
  ],
])("comptime compares strings: %s", (value, expected) => {
  const start = 'const std = @import("std"); const name: []const u8 = "two"; const Side = enum { one, two };';
  expect(hoverMarked(`${start} const $a = ${value};`).code.at(-1).text).toBe(`// = ${expected}`);
});

test("a destructuring gives its types to the tuples in a switch", () => {
  const text =
    "const E = enum { a }; fn f(n: u8) void { const e: E, const m = switch (n) { else => .{ .$a, n } }; }";
  expect(shown(text)).toBe("E.a = 0");
});
