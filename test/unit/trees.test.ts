// tree-sitter's trees and cursors live in wasm memory, which no garbage collector frees.
import { expect, test, vi } from "vitest";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { loadParser } from "../../src/workspace/files/grammar";

const TEXT = "const Point = struct { x: u8 };\nfn f(p: Point) u8 { return p.x; }\n";

/** A hover, by a parser that lists what it has made and what of that is not freed. */
async function watchedHover(spoil = (_cursor) => {}) {
  const parser = await loadParser();
  const [made, live] = [[], new Set()];
  const watch = (object) => {
    const free = object.delete.bind(object);
    object.delete = () => live.delete(object) && free();
    made.push(object);
    live.add(object);
    return object;
  };
  const parse = parser.parse.bind(parser);
  vi.spyOn(parser, "parse").mockImplementationOnce((...args) => {
    const tree = watch(parse(...args));
    const walk = tree.walk.bind(tree);
    tree.walk = () => {
      const cursor = watch(walk());
      spoil(cursor);
      return cursor;
    };
    return tree;
  });
  const hover = () => hoverAt(new Source(TEXT, parser), [1, 29], { load: () => undefined }, DEFAULTS.hover);
  return { hover, made, live };
}

test("a parse frees its tree and its cursor", async () => {
  const { hover, made, live } = await watchedHover();
  expect(hover().code[0].text).toBe("x: u8");
  expect([made.length, live.size]).toEqual([2, 0]);
});

test("also when reading the tree fails", async () => {
  const { hover, made, live } = await watchedHover((cursor) => {
    cursor.gotoFirstChild = () => {
      throw new Error("spoiled");
    };
  });
  expect(hover).toThrow("spoiled");
  expect([made.length, live.size]).toEqual([2, 0]);
});
