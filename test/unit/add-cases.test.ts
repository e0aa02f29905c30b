import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { previewImport } from "../../src/analyzer/imports/add/add";
import { findCandidates } from "../../src/workspace/auto-import/candidates";
import { findCompletions } from "../../src/workspace/auto-import/completion";
import { keyOf } from "../../src/workspace/auto-import/evidence";
import { importScopeOf } from "../../src/workspace/auto-import/import-scope";
import { NameTable } from "../../src/workspace/auto-import/name-table";
import { Workspace } from "../../src/workspace/workspace";
import { project } from "../support/project";
import { ENVIRONMENT, model } from "../support/workspace";

const cases = readFileSync(new URL("../fixtures/add-cases.txt", import.meta.url), "utf8")
  .split(/^### /m)
  .slice(1)
  .map((text) => {
    const [heading, ...parts] = text.split(/^-- (.*)\n/m);
    const [title, name, wanted] = heading.trim().split(" | ");
    const files = parts.flatMap((path, at) => (at % 2 === 0 ? [[path, parts[at + 1]]] : []));
    return { title, name, wanted, files };
  });

describe.each(cases)("$title", ({ name, wanted, files }) => {
  function open() {
    const folder = project({ "build.zig": "", ...Object.fromEntries(files) });
    const workspace = new Workspace(model, ENVIRONMENT);
    return { workspace, source: workspace.open(folder.path(files[0][0])) };
  }

  test("is added", async () => {
    const { source, workspace } = open();
    const { routes, isClear } = await findCandidates(source, name, workspace);
    const lines = routes.map((route) => previewImport(source, name, route));

    if (wanted === "none") expect(lines).toEqual([]);
    else if (wanted === "ask") expect(isClear, lines[0]).toBe(false);
    else expect(lines[0]).toBe(wanted.replace(/^[!?]/, ""));
    if (/^[!?]/.test(wanted)) expect(isClear).toBe(wanted.startsWith("!"));
  });

  test("is completed in the same order", async () => {
    const { source, workspace } = open();
    const { routes } = await findCandidates(source, name, workspace);
    await model.stdNames(ENVIRONMENT.stdFolder).done;
    const table = await NameTable.of(await importScopeOf(source, workspace, Infinity));
    const { offers } = await findCompletions(source, { text: name, token: -1 }, workspace, table);
    const completed = offers.filter((offer) => offer.name === name).map(({ route }) => route);

    // A name that is only similar, or that is in another module, is not completed.
    const isDoubtful = wanted === "ask" || wanted.startsWith("?");
    if (!isDoubtful) expect(completed[0]).toEqual(routes[0]);
    expect(completed).toEqual(routes.filter((route) => completed.some((one) => keyOf(one) === keyOf(route))));
  });
});
