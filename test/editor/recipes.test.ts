// The manual's examples, as they stand there. Other plugins are stood in for by the calls that they make.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inEachNeovim } from "../support/editor";
import { PEER_SERVER } from "../support/peer-server";
import { project } from "../support/project";
import { file, lines } from "../support/text";
import { ROOT, zigtidy } from "../support/toolchain";

const MESSY = lines(file("b"), file("a"));
const TIDY = lines(file("a"), file("b"));

const MANUAL = readFileSync(join(ROOT, "doc/zigtidy.txt"), "utf8").replaceAll("\r", "");
const EXAMPLE = /(?:^| )>(?:lua|vim|sh|yaml|json)\n(.*?)\n<$/gms;
const tried = new Set<string>();

/** The first example after some words of the manual. */
function example(words: string): string {
  const [[, text]] = MANUAL.slice(MANUAL.indexOf(words)).matchAll(EXAMPLE);
  tried.add(text);
  return text.replace(/^\t/gm, "");
}

const RECIPES = {
  start: example("Getting started"),
  options: example("gives its `imports` options"),
  exclude: example("lists files to leave alone"),
  ftplugin: example("after/ftplugin/zig.vim"),
  zls: example("Beside ZLS ~"),
  attach: example("In LspAttach ~"),
  conform: example("With conform.nvim ~"),
  ufo: example("With nvim-ufo ~"),
  ci: example("In CI ~"),
  preCommit: example("With pre-commit ~"),
};

/** Runs a command line of the manual. */
function run([program, ...args]: string[], folder, input?: string) {
  expect(program).toBe("zigtidy");
  return zigtidy(args, { cwd: folder.root, input });
}

test("no recipe goes untried", () => {
  const section = MANUAL.slice(MANUAL.indexOf("*zigtidy-recipes*"));
  expect([...section.matchAll(EXAMPLE)].map(([, text]) => text).filter((text) => !tried.has(text))).toEqual(
    [],
  );
});

test("in CI, each line fails on an untidy file, names it and leaves it, and passes on a tidy one", () => {
  for (const line of RECIPES.ci.split("\n")) {
    const folder = project({ "x.zig": MESSY });
    expect(run(line.split(" "), folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("x.zig"),
    });
    expect(folder.read("x.zig")).toBe(MESSY);
    expect(run(line.split(" "), project({ "x.zig": TIDY })).status).toBe(0);
  }
});

test("the pre-commit hook organizes the Zig files among the staged ones", () => {
  const value = (key) => new RegExp(`${key}: (.*)`).exec(RECIPES.preCommit)[1];
  const files = { "x.zig": MESSY, "x.zig.txt": MESSY };
  const folder = project(files);
  run(
    [...value("entry").split(" "), ...Object.keys(files).filter((name) => name.match(value("files")))],
    folder,
  );
  expect([folder.read("x.zig"), folder.read("x.zig.txt")]).toEqual([TIDY, MESSY]);
});

test("the two zigtidy.json files do what they say", () => {
  const write = (files) => {
    const folder = project(files);
    expect(run(["zigtidy", "organize", "--write", "."], folder).status).toBe(0);
    return Object.keys(files)
      .filter((name) => name.endsWith(".zig"))
      .map((name) => folder.read(name));
  };
  expect(write({ "zigtidy.json": RECIPES.options, "x.zig": `${MESSY}\nvar x = 1;\n` })).toEqual([
    `var x = 1;\n\n${TIDY}`,
  ]);
  const sources = { "vendor/x.zig": MESSY, "x.pb.zig": MESSY, "x.zig": MESSY };
  expect(write({ "zigtidy.json": RECIPES.exclude, ...sources })).toEqual([MESSY, MESSY, TIDY]);
});

inEachNeovim((start) => {
  const clients = (nvim) => nvim.lua("return #vim.lsp.get_clients({ bufnr = 0 })");
  /** A recipe's setup() has the default `timeout_ms`, too short for a loaded test machine. */
  const PATIENT = "require('zigtidy.config').defaults.timeout_ms = 20000";
  async function open(init, how = {}) {
    const nvim = await start({
      files: { "x.zig": MESSY },
      args: ["x.zig"],
      init: `${PATIENT}\n${init}`,
      ...how,
    });
    await expect.poll(() => clients(nvim)).toBe(1);
    await nvim.settle();
    return nvim;
  }
  const standIn = (name) => `package.loaded.${name} = { setup = function(options) _G.options = options end }`;

  test("getting started", async () => {
    const nvim = await open(RECIPES.start);
    await nvim.call("append", "$", 'const std = @import("std");');
    await nvim.command("silent write");
    expect(nvim.read("x.zig")).toMatch(/^const std = .*const b = .*const a = [^\n]*\n$/s);
    await nvim.type("\\zo");
    await expect.poll(nvim.text).toContain(TIDY);
    expect([await nvim.call("maparg", "\\zi"), await nvim.messages()]).toEqual(["<Plug>(ZigAddImport)", ""]);
  });

  test("the fold options in after/ftplugin", async () => {
    const nvim = await open("vim.opt.runtimepath:append(vim.fn.getcwd() .. '/after')", {
      files: { "x.zig": MESSY, "after/ftplugin/zig.vim": RECIPES.ftplugin },
      setup: "{ fold = { enable = false } }",
    });
    await expect.poll(() => nvim.call("foldtextresult", 1)).toBe("2 imports: b, a ");
  });

  test("beside ZLS, the filter leaves our action for imports", async () => {
    const nvim = await open(PEER_SERVER);
    await nvim.lua("attach_peer('utf-8')");
    await expect.poll(() => clients(nvim)).toBe(2);
    await nvim.lua(
      "vim.ui.select = function(items, how) vim.g.titles = vim.tbl_map(how.format_item, items) end",
    );
    await nvim.lua(RECIPES.zls);
    await expect.poll(() => nvim.eval("join(get(g:, 'titles', []))")).toContain("Organize imports");
    expect(await nvim.eval("join(g:titles)")).not.toContain("peer's");
  });

  test("the handler of LspAttach keeps one map for a full server", async () => {
    const nvim = await open(`${PEER_SERVER}\n${RECIPES.attach}`);
    const mapped = () => nvim.eval(`[maparg('gd') != '', maparg('\\r') != '']`);
    expect(await mapped()).toEqual([1, 0]);
    await nvim.lua("attach_peer('utf-8')");
    await expect.poll(mapped).toEqual([1, 1]);
  });

  test("conform.nvim's formatter organizes what it is given", async () => {
    const nvim = await open(`${standIn("conform")}\n${RECIPES.conform}`);
    const { formatters, formatters_by_ft } = await nvim.lua("return _G.options");
    const { command, args } = formatters[formatters_by_ft.zig[0]];
    const line = [command, ...args.map((arg) => arg.replace("$FILENAME", () => nvim.path("x.zig")))];
    expect(run(line, nvim.folder, MESSY)).toMatchObject({ status: 0, stdout: TIDY });
  });

  test("nvim-ufo gets our folds for Zig alone, and the window stays its own", async () => {
    const nvim = await open(`${standIn("ufo")}\n${RECIPES.ufo}`);
    const answers = await nvim.lua(`
      local buf, select = vim.fn.bufnr(), _G.options.provider_selector
      return { select(buf, "zig", "")(buf), select(buf, "c", "") == nil, vim.wo.foldmethod }`);
    expect(answers).toEqual([[{ startLine: 0, endLine: 1, kind: "imports" }], true, "manual"]);
  });
});
