import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { refuseSyntaxErrors } from "../../src/analyzer/syntax/errors";
import { Source } from "../../src/analyzer/syntax/source";
import { parser } from "../support/organize";
import { LIB, STD, zigFiles } from "../support/toolchain";

test("the cut agrees with a whole-file parse wherever the grammar reads the file", () => {
  let compared = 0;
  for (const name of zigFiles(STD)) {
    const source = new Source(readFileSync(join(STD, name), "latin1"), parser);
    const tree = parser.parse(source.tokens.text);
    if (!tree.rootNode.hasError) {
      const parsed = tree.rootNode.namedChildren.filter(({ type }) => type !== "comment");
      const cut = source.members().map(({ first }) => source.tokens.start(first));
      expect(cut, name).toEqual(parsed.map(({ startIndex }) => startIndex));
      compared++;
    }
    tree.delete();
  }
  expect(compared).toBeGreaterThan(400);
});

test("no file of Zig's lib folder has a syntax error, whatever the bare grammar says", () => {
  for (const name of zigFiles(LIB)) {
    expect(
      () => refuseSyntaxErrors(new Source(readFileSync(join(LIB, name), "latin1"), parser)),
      name,
    ).not.toThrow();
  }
});
