import { isFilePath } from "../syntax/import-path";
import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import { zonValue } from "../syntax/zon";
import { cImportHeader } from "./c-import";
import { evaluate } from "./evaluate";
import type { Frame, Value } from "./model";
import type { Route, Run } from "./run";

/** What `@import(path)` means in a file. The run remembers the way there. */
export function loadFile(from: Source, path: string, { run }: Frame): Source | undefined {
  const module = isFilePath(path) ? run.routes.get(from)?.module : path === "root" ? undefined : path;
  return reach(() => run.importer.load(from, path, run.place.source), { from, module }, run);
}

/** The translation that a `@cImport(…)` stands for. */
export function loadTranslation(call: Node, frame: Frame): Source | undefined {
  const { run } = frame;
  const from = call.source;
  const header = run.importer.loadC && cImportHeader(call, frame);
  if (header === undefined) return undefined;
  const route = { from, module: run.routes.get(from)?.module };
  return reach(() => run.importer.loadC?.(from, header, run.place.source), route, run);
}

/** A Zig file is a struct. A .zon file is the one value that it holds. */
export function fileValue(root: Node, frame: Frame): Value {
  return evaluate(root.source.path.endsWith(".zon") ? zonValue(root.source) : root, frame);
}

function reach(load: () => Source | undefined, route: Route, run: Run): Source | undefined {
  const began = performance.now();
  const file = load();
  // The time limit is for runaway questions, so waiting for the project does not count.
  run.deadline += performance.now() - began;
  if (file && !run.routes.has(file)) run.routes.set(file, route);
  return file;
}
