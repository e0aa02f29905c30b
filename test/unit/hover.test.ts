import { describe, expect, test } from "vitest";
import { toMarkdown } from "../../src/analyzer/hover/markdown";
import { decode } from "../../src/analyzer/syntax/bytes";
import { code } from "../support/text";
import { hoverMarked } from "../support/workspace";

const shown = (text, how?) =>
  hoverMarked(text, how)
    ?.code.map((line) => decode(line.text))
    .join("\n");
const markdown = (text, how?) => toMarkdown(hoverMarked(text, how), "main.zig:1").join("\n");

describe("a container", () => {
  const MIXED = code`
    const Outer = struct {
        pub const $Flags = packed struct(u32) {
            pub const none: Flags = .{};
            const secret = 1;
            /// Not shown.
            read: bool = true, // nor this
            mode: union(enum) {
                fast,
                slow: u8,
                fn hidden() void {}
            } = .fast,
            tiny: enum { a, b },
            last: u8,
            pub fn merge(
                a: Flags,
                b: Flags,
            ) Flags {
                return a | b;
            }
            pub const Inner = enum { x };
            pub const table = .{
                1,
            };
            fn private() void {}
        };
    };
  `;
  const FIELDS = code`
    pub const Flags = packed struct(u32) {
        read: bool = true,
        mode: union(enum) {
            fast,
            slow: u8,
        } = .fast,
        tiny: enum { a, b },
        last: u8,
    }
  `;

  test("shows its head and fields, and no declarations", () => expect(shown(MIXED)).toBe(FIELDS));
  test("indented with tabs shows the same", () => expect(shown(MIXED.replaceAll("    ", "\t"))).toBe(FIELDS));
  test("with CRLF shows the same", () => expect(shown(MIXED.replaceAll("\n", "\r\n"))).toBe(FIELDS));

  test("adds its public members on request", () => {
    const added = code`
          last: u8,

          pub const none: Flags = .{}
          pub fn merge(a: Flags, b: Flags) Flags
          pub const Inner = enum
          pub const table = .{ ... }
      }
    `;
    expect(shown(MIXED, { options: { members: "public" } })).toBe(FIELDS.replace("    last: u8,\n}", added));
  });

  test.each([
    ["const $E = enum(u8) { a = 1, b, _ };", "const E = enum(u8) {\n    a = 1,\n    b, // 2\n    _,\n}"],
    ["const $T = struct { u8, []const u8 };", "const T = struct {\n    u8,\n    []const u8,\n}"],
    ["const $S = struct { fn f() void {} };", "const S = struct"],
    ["const $O = opaque {};", "const O = opaque"],
    ["const $E = error{ Full, Empty };", "const E = error{\n    Full,\n    Empty,\n}"],
    [
      "const $S = struct { e: error{X}, n: struct {} };",
      "const S = struct {\n    e: error{X},\n    n: struct {},\n}",
    ],
    [
      "const $S = struct {\n    a: u8 = ,\n    b: Nope(,\n};",
      "const S = struct {\n    a: u8 =,\n    b: Nope(,\n}",
    ],
    [
      "const S = struct {\n    const Self = @This();\n    a: *$Self,\n};",
      "const Self = @This()\n\nstruct {\n    a: *Self,\n}",
    ],
  ])("%s", (text, expected) => expect(shown(text)).toBe(expected));

  test("says how many members are left out", () => {
    const options = { members: "public", max_members: 2 };
    expect(shown("const $E = enum { a, b, c, pub const d = 1; };", { options })).toBe(
      "const E = enum {\n    a, // 0\n    b, // 1\n    // ... 2 more\n}",
    );
  });
});

test.each([
  ["pub inline fn $f(a: u8) !void { body(); }", "pub inline fn f(a: u8) !void"],
  ['extern "c" fn $f(a: u8) void;', 'extern "c" fn f(a: u8) void'],
  ["fn $f() error{X}!struct { a: u8 } { body(); }", "fn f() error{X}!struct { a: u8 }"],
  [
    "fn $Box(comptime T: type) type { return struct { item: T, fn get() void {} }; }",
    "fn Box(comptime T: type) type\n\nstruct {\n    item: T,\n}",
  ],
  ["fn f(comptime $n: usize) void {}", "comptime n: usize"],
  ["fn f(x: anytype) void { _ = $x; }", "x: anytype"],
  ["const $n = 5;", "const n = 5"],
  ["const E = enum { a = 3 }; const e: E = .$a;", "E.a = 3"],
  ["const Io = error{Full}; fn f() Io!void { return error.$Full; }", "error.Full // in Io"],
  ["test { outer: while (true) break :$outer; }", "outer:"],
  ["fn f(s: []u8) void { _ = s.$len; }", "len: usize"],
  [
    "fn B(comptime T: type) type { return struct { v: ?T }; } fn f(b: B(u8)) void { _ = b.$v; }",
    "v: ?T // ?u8",
  ],
  ["const a = $0xFF_00;", "65280 // decimal\n0xFF00 // hex\n0b1111111100000000 // binary"],
  ["const a = $'\\n';", "10 // decimal\n0xA // hex\n0b1010 // binary"],
  ["const a = $'é';", "233 // decimal\n0xE9 // hex\n0b11101001 // binary"],
  ["const a = $'\\u{100}';", "256 // decimal\n0x100 // hex\n0b100000000 // binary"],
])("%s", (text, expected) => expect(shown(text)).toBe(expected));

test("long initialisers are cut", () => {
  expect(shown(`const $a = .{\n${"    1,\n".repeat(99)}};`)).toBe(
    `const a = .{\n${"    1,\n".repeat(9)}    ...`,
  );
  expect(shown(`const $a = "${"é".repeat(500)}";`)).toBe(`const a = "${"é".repeat(29)}...`);
});

test.each([
  "const a =$ 1;",
  "// $a\nconst a = 1;",
  'const a = "$a";',
  "const a = $b;",
  "const a = $1.5;",
  "$",
])("nothing for %j", (text) => expect(hoverMarked(text)).toBeUndefined());

describe("the Markdown", () => {
  test("has the docs of an alias and of its target, then the target, then the place", () => {
    const files = { "lib.zig": "/// The *real* one.\n///\n///     indented\npub fn run() void {}" };
    expect(
      markdown('/// Short for it.\nconst go = @import("lib.zig").run;\ntest { $go(); }', { files }),
    ).toBe(
      "Short for it.\n\nThe *real* one.\n\n    indented\n\n```zig\npub fn run() void\n```\n\n`main.zig:1`",
    );
  });

  test.each(['const $Lib = @import("Lib.zig");', 'const Lib = @import("$Lib.zig");'])(
    "shows a file: %s",
    (text) => {
      const files = { "Lib.zig": "//! About.\n\n/// Size.\nsize: u8 = 0,\nfn f() void {}" };
      expect(markdown(text, { files })).toMatch(
        /^About.\n\n```zig\n.*@import\("Lib.zig"\)\n\nstruct {\n {4}size: u8 = 0,\n}\n```/,
      );
    },
  );

  test("keeps backticks inside the code block", () => {
    expect(markdown('const $a = "````";')).toContain('`````zig\nconst a = "````"\n`````');
  });

  test("closes a fence that the docs leave open", () => {
    expect(markdown("/// ```\n/// code\nconst $a = 1;")).toContain("```\ncode\n```\n\n```zig");
  });
});
