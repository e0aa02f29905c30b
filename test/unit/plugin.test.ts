// The features, with no editor: a request's facts go in, and batches of calls come out.
import { describe, expect, test } from "vitest";
import { dispatch } from "../../src/plugin/features";
import { patchFor } from "../../src/plugin/fold/levels";
import { colours } from "../../src/plugin/hover/float/colours";
import { fit as fitFloat } from "../../src/plugin/hover/float/fit";
import { Request } from "../../src/plugin/request";
import { Session } from "../../src/plugin/session";
import { loadParser } from "../../src/workspace/files/grammar";
import { file, lines } from "../support/text";

const parser = await loadParser();
const MESSY = lines(file("c"), file("a"), file("b"));

/** What a hidden buffer with no marks gives. */
const READINGS = {
  "zigtidy.request.run_in": [true, false],
  "api.nvim_get_option_value": 1000,
  "fn.complete_info": { mode: "" },
  "fn.undotree": { seq_cur: 0, entries: [] },
  "fn.win_findbuf": [],
  "fn.getmarklist": [],
};

/** The batches of one request, of which Neovim runs the first `runs`. */
async function batchesOf(name, args, { buffer = {}, text = MESSY, runs = Infinity } = {}) {
  const batches = [];
  const channel = async (_, batch) =>
    batches.push(batch) > runs ? null : batch.calls.map(([callee]) => READINGS[callee]);
  const state = {
    id: 7,
    path: "/project/x.zig",
    tick: 3,
    filetype: "zig",
    isOrdinary: true,
    isModifiable: true,
    encoding: "",
    bytes: text.length,
  };
  const change = { head: 0, tail: 0, parts: [text] };
  const facts = {
    buffer: { ...state, hasText: true, change, ...buffer },
    unsaved: [],
    view: { cursor: [1, 0] },
  };
  const request = new Request(new Session(parser), channel, 1, facts);
  await request.serve(() => dispatch(request, { name, args }));
  return batches;
}

describe("a save", () => {
  const write = { file: "/project/x.zig" };

  test("moves as few lines as it can, in one batch that rests on the changedtick and ends the request", async () => {
    const { calls, guard, reply } = (await batchesOf("save", write)).at(-1);
    const moves = calls[0][3].map(([, command]) => command).filter(({ cmd }) => cmd === "move");
    expect(moves).toEqual([expect.objectContaining({ range: [1, 1], args: ["3"] })]);
    expect(guard).toContainEqual([["api.nvim_buf_get_changedtick", 7], 3]);
    expect(reply).toEqual({ result: true });
  });

  test.each([
    [1000, { moves: 1000, replaces: false }],
    [1001, { moves: 0, replaces: true }],
  ])("that takes %i moves is made as %j", async (count, expected) => {
    const text = lines(...Array.from({ length: count + 1 }, (_, index) => file(`m${9000 - index}`)));
    const calls = (await batchesOf("save", write, { text })).at(-1).calls[0][3];
    expect({
      moves: calls.filter(([, command]) => command.cmd === "move").length,
      replaces: calls.some(([name]) => name === "api.nvim_buf_set_lines"),
    }).toEqual(expected);
  });

  test.each([
    ["to another file", { file: "/project/copy.zig" }, {}],
    ["of what is no file", { file: "git://x.zig" }, { path: "git://x.zig" }],
    ["of a special buffer", {}, { isOrdinary: false }],
  ])("%s asks nothing of Neovim", async (_, how, buffer) => {
    expect(await batchesOf("save", { ...write, ...how }, { buffer })).toEqual([
      { calls: [], guard: [], reply: {} },
    ]);
  });

  test("replaces lines, too, if it has thousands of scattered ones to delete", async () => {
    const text = lines(...Array.from({ length: 2002 }, (_, index) => `${file(`m${1000 + index}`)}\n`));
    const calls = (await batchesOf("save", write, { text })).at(-1).calls[0][3];
    expect(calls.filter(([name]) => name === "api.nvim_buf_set_lines")).toHaveLength(2001);
  });

  test("stops at the first batch that does not run", async () => {
    const batches = await batchesOf("save", write, { runs: 1 });
    expect(batches.map(({ calls, reply }) => reply && calls[0][1])).toEqual([
      undefined,
      undefined,
      expect.stringContaining("changed meanwhile"),
    ]);
  });
});

test("a change to a buffer that the host has no copy of asks for all of the text", async () => {
  const [{ reply }] = await batchesOf(
    "getFolds",
    {},
    { buffer: { change: { head: 1, tail: 0, parts: ["\n"] } } },
  );
  expect(reply).toEqual({ mustRepeat: true });
});

test("only the levels that changed are sent, and whole folds are made again", () => {
  const sent = [0, [1, 5], 1, 1, 0, [1, 6], 1, 0];
  expect(patchFor(sent, { count: 8 }, sent)).toBeUndefined();
  expect(patchFor(sent, { count: 9, first: 3, last: 4 }, sent.toSpliced(3, 0, 1))).toEqual({
    row: 3,
    cells: [1, 1],
    first: 2,
    last: 5,
  });
});

describe("the float", () => {
  const docs = (count) => [...Array(count).fill("Words."), ""];
  const block = (count) => ["```zig", ...Array(count).fill("code"), "```"];
  const room = { columns: 40, above: 3, below: 12, fences: "hidden" };

  test.each([
    ["all fits", 4, 2, { height: 7 }, undefined],
    ["the docs give way", 30, 2, { height: 12 }, [8, 29]],
    ["a long declaration leaves them a third", 30, 50, { height: 12 }, [3, 29]],
  ])("%s", (_, docCount, codeCount, shape, cut) => {
    const fitted = fitFloat([...docs(docCount), ...block(codeCount)], docCount + 1, room);
    expect([fitted, fitted.cut]).toMatchObject([shape, cut]);
  });

  test("a line that is too wide counts as the rows that it wraps to", () => {
    expect(fitFloat(["```zig", "word ".repeat(20), "```"], 0, room)).toMatchObject({ width: 40, height: 3 });
  });
});

test.each([
  ["c_int", "@type.builtin"],
  ["f32", "@type.builtin"],
  ["anytype", "@type.builtin"],
  ["null", "@constant.builtin"],
  ["c_name", "@variable"],
  ["f1", "@variable"],
])("in a float, %s has the colour %s", (word, group) =>
  expect(colours(["```zig", word, "```"]).at(-1).group).toBe(group),
);
