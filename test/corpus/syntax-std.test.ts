import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { errorInHead, refuseSyntaxErrors } from "../../src/analyzer/syntax/errors";
import { Source } from "../../src/analyzer/syntax/source";
import { misreadRows, parser } from "../support/organize";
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

test("no file of Zig's lib folder has a syntax error, whole or member by member", () => {
  for (const name of zigFiles(LIB)) {
    const source = new Source(readFileSync(join(LIB, name), "latin1"), undefined);
    expect(() => refuseSyntaxErrors(source), name).not.toThrow();
    expect(
      source.members().flatMap((member) => errorInHead(source, member) ?? []),
      name,
    ).toEqual([]);
  }
});

test("the trees of std have no error, whatever the bare grammar says", () => {
  for (const name of zigFiles(STD).filter((_, index) => index % 4 === 0))
    expect(misreadRows(new Source(readFileSync(join(STD, name), "latin1"), parser)), name).toEqual([]);
});
