import { expect, test } from "vitest";
import { findFolds } from "../../src/analyzer/folding/folds";
import { sourceOf } from "../support/organize";
import { code } from "../support/text";

/** A fold starts on the line with `<kind>` and ends on the one with `</>`. */
function check(marked) {
  const [expected, open] = [[], []];
  for (const [row, line] of marked.split("\n").entries()) {
    for (const [, kind] of line.matchAll(/<(\w+|\/)>/g)) {
      if (kind === "/") open.pop().end = row;
      else open.push(expected[expected.push({ start: row, kind }) - 1]);
    }
  }
  const folds = findFolds(sourceOf(marked.replace(/ ?<(\w+|\/)>/g, "")));
  expect(folds.map(({ start, end, kind }) => ({ start, end, kind }))).toEqual(expected);
}

test("imports fold across their groups, at any depth, and sweep nothing else in", () =>
  check(code`
    const std = @import("std"); <imports>

    // A heading.
    const mem = std.mem; </>
    const Local = struct { <code>
        const fs = std.fs; <imports>
        pub const Dir = fs.Dir; </>
        const loc = 1;
    }; </>
    const loc = Local.loc;
    const alone = @import("alone.zig");
    fn f() void { <function>
        const eql = mem.eql; <imports>
        const x = @import("x.zig"); </>
        const y = loc;
    } </>
    const a = @import("a.zig"); <imports>
    const b = @import("b.zig"); </>
  `));

test("each kind of comment folds apart", () =>
  check(code`
    //! a <comment>
    //! b </>
    // c <comment>
    //// d </>
    /// e <comment>
    /// f </>
    const a = 1; // g
    // h

    // i
  `));

test("regions nest, and stray markers spoil nothing", () =>
  check(code`
    //#endregion
    // #region never closed
    //#region outer <region>
    // #region inner <region>
    const s = "//#endregion";
    const t =
        \\//#endregion
    ;
    // #endregion </>
    fn f() void { <function>
        //#region lone
    } </>
    //#regional
    //#endregion </>
  `));

test("a region splits a run of imports", () =>
  check(code`
    const a = @import("a"); <imports>
    const b = @import("b"); </>
    //#region more <region>
    const c = @import("c"); <imports>
    const d = @import("d"); </>
    //#endregion </>
  `));

test("each branch has its own fold", () =>
  check(code`
    test "branches" { <test>
        if (a and
            b) { <code>
            one(); </>
        } else if (c) { <code>
            two(); </>
        } else { <code>
            three();
        } </>
        if (d) { <code>
            four();
        } else {} </>
    } </>
  `));

test("a function folds whole from its first line", () =>
  check(code`
    /// Docs.
    pub fn f( <function>
        a: u8,
    ) error{X}!struct { u8 } {
        g( <code>
            a,
            .{ <code>
                .b = 1,
            }, </>
        ); </>
    } </>
    extern fn h( <function>
        a: u8,
    ) void; </>
    fn short() void {}
  `));

test("switches, prongs, error sets and strings", () =>
  check(code`
    const E = error{ <code>
        A,
    }; </>
    const v = switch (x) { <code>
        .a, <code>
        .b,
        => 1, </>
        inline .c => |p, tag| { <code>
            f();
        }, </>
        .d => 2,
        else => <code>
        \\one <code>
        \\two </>
        , </>
    }; </>
  `));

test("ZON", () =>
  check(code`
    .{ <code>
        .paths = .{ <code>
            "src",
        }, </>
    } </>
  `));

test("half-written code keeps the folds around it", () =>
  check(code`
    fn a() void { <function>
        if (x) {
        call(1,
        done();
    } </>
    fn b() void { <function>
        stray());
    } </>
    fn c() void { <function>
        unfinished(); </>
    fn d() void { <function>
    } </>
  `));

test("labels", () => {
  const imports = [..."abcdef"].map((name) => `const ${name} = @import("${name}");`).join("\n");
  const folds = findFolds(
    sourceOf(`${imports}\n//#region Set up\n//#endregion\nfn f(\n    a: u8, // x\n    b: u8,\n) void {}`),
  );
  expect(folds.map(({ label }) => label)).toEqual([
    "6 imports: a, b, c, d, e, ...",
    "Set up",
    "fn f(a: u8, b: u8) void",
  ]);
});
