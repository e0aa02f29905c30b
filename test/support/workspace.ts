import { readFileSync } from "node:fs";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { DEFAULTS } from "../../src/options/options";
import { ProjectModel } from "../../src/workspace/model";
import { Workspace } from "../../src/workspace/workspace";
import { parser } from "./organize";
import { project } from "./project";
import { STD } from "./toolchain";

export const model = new ProjectModel(parser);
export const { sources } = model;
export const ENVIRONMENT = { version: "0.16.0", stdFolder: STD };

/** The row, from 0, and the byte column of a mark in a text. */
export function positionOf(text, mark = "$"): [number, number] {
  const lines = text.slice(0, Math.max(0, text.indexOf(mark))).split("\n");
  return [lines.length - 1, Buffer.byteLength(lines.at(-1))];
}

/** A project whose main.zig is `text`, less the `$` that marks the cursor. */
export function openMarked(text, files = {}, zig = ENVIRONMENT) {
  const folder = project({ ...files, "main.zig": text.replace("$", "") });
  const workspace = new Workspace(model, zig ?? undefined);
  return { folder, workspace, source: workspace.open(folder.path("main.zig")), position: positionOf(text) };
}

export function hoverMarked(text, { files = {}, options = {}, zig = ENVIRONMENT } = {}) {
  const { source, position, workspace } = openMarked(text, files, zig);
  return hoverAt(source, position, workspace, { ...DEFAULTS.hover, ...options });
}

/** The line on which a hover's subject is declared. */
export function declaredLine(hover) {
  return hover && readFileSync(hover.definition.path, "utf8").split("\n")[hover.definition.row].trim();
}
