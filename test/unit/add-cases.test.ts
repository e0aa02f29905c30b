import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { previewImport } from "../../src/analyzer/imports/add/add";
import { findCandidates } from "../../src/workspace/auto-import/candidates";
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

test.each(cases)("$title", async ({ name, wanted, files }) => {
  const folder = project({ "build.zig": "", ...Object.fromEntries(files) });
  const workspace = new Workspace(model, ENVIRONMENT);
  const source = workspace.open(folder.path(files[0][0]));
  const { routes, isClear } = await findCandidates(source, name, workspace);
  const lines = routes.map((route) => previewImport(source, name, route));

  if (wanted === "none") expect(lines).toEqual([]);
  else if (wanted === "ask") expect(isClear, lines[0]).toBe(false);
  else expect(lines[0]).toBe(wanted.replace(/^[!?]/, ""));
  if (/^[!?]/.test(wanted)) expect(isClear).toBe(wanted.startsWith("!"));
});
