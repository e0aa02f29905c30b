import { expect, test } from "vitest";
import { DEFAULTS, EDITOR_OPTIONS } from "../../src/options/options";
import { readOptions } from "../../src/options/schema";

function read(given) {
  const problems = [];
  return {
    options: readOptions(EDITOR_OPTIONS, given, problems),
    messages: problems.map(({ message }) => message),
  };
}

test.each([
  [
    { imports: { placement: "up" } },
    'imports.placement is "up"; it takes "auto", "top", "bottom" or "in_place"',
  ],
  [{ timeout_ms: 0.5 }, "timeout_ms is 0.5; it takes a whole number from 1"],
  [{ diagnostics: true }, "diagnostics is true; it takes a table of order, unused"],
  [
    { hover: { layuot: false } },
    "hover.layuot is not an option; those here are members, layout, max_members",
  ],
  [
    { fold: { close_on_open: ["all"] } },
    'fold.close_on_open is ["all"]; it takes a list of "imports", "comment"',
  ],
  [{ keymaps: { hover: 1 } }, "keymaps.hover is 1; it takes a key sequence or false"],
  [{ constructor: 1 }, "constructor is not an option"],
])("%j is reported, and leaves the defaults", (given, message) => {
  expect(read(given)).toEqual({ options: DEFAULTS, messages: [expect.stringContaining(message)] });
});

test("an empty Lua table is no fault", () => {
  expect(read({ imports: [], keymaps: [] })).toEqual({ options: DEFAULTS, messages: [] });
});
