import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BUILTINS } from "../../src/analyzer/hover/language/builtins";
import { describePrimitive } from "../../src/analyzer/hover/language/primitives";
import { toMarkdown } from "../../src/analyzer/hover/markdown";
import { project } from "../support/project";
import { STD, ZIG_VERSION, zig } from "../support/toolchain";
import { ENVIRONMENT, hoverMarked } from "../support/workspace";

const shown = (text, how?) =>
  hoverMarked(text, how)
    ?.code.map((line) => line.text)
    .join("\n");
const stdText = (name) => readFileSync(join(STD, "zig", name), "utf8");

describe("a builtin function", () => {
  test("is known with its number of parameters exactly when the compiler has it", () => {
    const entries = stdText("BuiltinFn.zig").matchAll(/"(@\w+)",\s*\.\{[^}]*?\.param_count = (\w+)/g);
    const theirs = Object.fromEntries([...entries].map(([, name, count]) => [name, count]));
    const minor = Number(ZIG_VERSION.split(".")[1]);
    const ours = [...BUILTINS].flatMap(([name, { signature, about }]) => {
      const since = Number(/Since Zig 0\.(\d+)/.exec(about)?.[1] ?? 0);
      const until = Number(/Up to Zig 0\.(\d+)/.exec(about)?.[1] ?? minor);
      const count = signature.includes("(...)") ? "null" : String(signature.match(/\w: /g)?.length ?? 0);
      return since <= minor && minor <= until ? [[name, count]] : [];
    });
    expect(Object.fromEntries(ours)).toEqual(theirs);
  });

  test("shows words and its whole signature in lines that fit", () => {
    for (const [name, { signature, about }] of BUILTINS) {
      const { docs, code } = hoverMarked(`const a = $${name}();`.replace("@This()", "@This"));
      const lines = code.map(({ text }) => text).filter((text) => !text.startsWith("//"));
      expect(docs).toEqual([[about]]);
      expect(about).toMatch(/^\S.*\.$/);
      expect(lines.join("").replace(/\s|,(?=\))/g, "")).toBe(signature.replace(/\s/g, ""));
      expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(80);
    }
  });

  test.each([
    ["const a = $@as(u16, 1);", "@as(comptime T: type, value: anytype) T\n// returns u16"],
    ["fn f(n: u8) void { _ = @Type$Of(n); }", "@TypeOf(...) type\n// = u8"],
    ["fn f(p: *u8) void { _ = $@intFromPtr(p); }", "@intFromPtr(pointer: anytype) usize"],
    ["fn f(n: anytype) void { _ = $@abs(n); }", "@abs(value: anytype) anytype"],
    ["fn f() void { _ = $@intCast", "@intCast(int: anytype) anytype"],
    ['const a = $@import("absent");', "@import(comptime name: []const u8) anytype"],
    ['const a = @import("$absent");', undefined],
    ["const a = $@nonesuch(1);", undefined],
  ])("%s", (text, expected) => expect(shown(text)).toBe(expected));
});

describe("a keyword or primitive", () => {
  test("of the compiler's has one line of words", () => {
    const keywords = stdText("tokenizer.zig").matchAll(/\.\{ "(\w+)", \.keyword_/g);
    const primitives = stdText("primitives.zig").matchAll(/\.\{"(\w+)"\}/g);
    const words = [...keywords, ...primitives].map(([, word]) => word);
    expect(words.length).toBeGreaterThan(70);
    expect(words.filter((word) => hoverMarked(`test { $${word} x; }`)?.docs.flat().length !== 1)).toEqual([]);
  });

  test.each([
    ["var a: $u7 = 0;", "u7 // 0 to 127"],
    ["var a: $i1 = 0;", "i1 // -1 to 0"],
    ["var a: $u0 = 0;", "u0 // only 0"],
    ["var a: $i64 = 0;", "i64 // -9223372036854775808 to 9223372036854775807"],
    ["var a: $i128 = 0;", "i128 // -2^127 to 2^127 - 1"],
    ["var a: $u65535 = 0;", "u65535 // 0 to 2^65535 - 1"],
    ["var a: $f32 = 0;", "f32 // 6 significant digits, up to about 3.4e38"],
    ["var a: $usize = 0;", "usize"],
    ["const T = struct { $bool, u8 };", "bool // 1 byte, or 1 bit when packed"],
    ["const a = $null;", "null"],
    ["pub $fn f() void {}", "fn"],
    ['const a = @import("absent").$u8;', undefined],
    ["var a: $u65536 = 0;", undefined],
    ["var a: $u08 = 0;", undefined],
    ["const a = $constructor;", undefined],
    ["const a = $async orelse 1;", undefined],
    ["const async = 1; const a = $async;", "const async = 1"],
    ["const S = struct { $type: u8 };", "type: u8"],
    ["const E = enum(u8) { $null = 1 };", "E.null = 1"],
    ["const E = enum(u8) { bool = 1 }; const e: E = .$bool;", "E.bool = 1"],
    ['const @"u8" = 1; const a = $@"u8";', 'const @"u8" = 1'],
  ])("%s", (text, expected) => expect(shown(text)).toBe(expected));

  test("names the target only when its range rests on that", () => {
    const how = { zig: { ...ENVIRONMENT, builtin: "", target: "x86_64-windows-gnu" } };
    const float = (type) => toMarkdown(hoverMarked(`var a: $${type} = 0;`, how), "").join("\n");
    expect(float("c_ulong")).toBe(
      "C's `unsigned long`.\n\n```zig\nc_ulong // 32 bits, 0 to 4294967295\n```\n\non x86_64-windows-gnu",
    );
    expect(float("u32")).not.toContain("windows");
  });

  test.each(
    `x86_64-linux-gnu x86_64-macos-none x86_64-windows-gnu x86_64-windows-msvc x86_64-freebsd-none x86-linux-musl
    x86-windows-msvc aarch64-linux-gnu aarch64-macos-none aarch64-windows-gnu aarch64-freebsd-none
    arm-linux-gnueabihf riscv64-linux-gnu wasm32-freestanding-none wasm32-wasi-musl thumb-freestanding-eabi
    riscv32-freestanding-none avr-freestanding-none msp430-freestanding-none x86_64-uefi-msvc x86_64-linux-gnux32
    x86_64-freestanding-none aarch64-freestanding-none`.split(/\s+/),
  )("has the compiler's width and sign on %s", (target) => {
    const names = "usize isize c_char c_short c_ushort c_int c_uint c_long c_ulong c_longlong c_ulonglong";
    const checks = [...names.split(" "), "c_longdouble"].map((name) => {
      const [, bits, least, most] = /^(\d+) bits, (?:(\S+) to (\d+)$)?/.exec(
        describePrimitive(name, target).extent,
      );
      const range = most ? ` or math.minInt(${name}) != ${least} or math.maxInt(${name}) != ${most}` : "";
      const width = `@typeInfo(${name}).${most ? "int" : "float"}.bits`;
      return `comptime { if (${width} != ${bits}${range}) @compileError("${name}"); }`;
    });
    const { root } = project({ "a.zig": ['const math = @import("std").math;', ...checks].join("\n") });
    const args = ["build-obj", "-fno-emit-bin", "-target", target, "--cache-dir", "cache", "a.zig"];
    expect(zig(args, { cwd: root })).toMatchObject({ stderr: "", status: 0 });
  });
});
