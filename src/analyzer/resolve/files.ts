import { isFilePath } from "../syntax/import-path";
import type { Node } from "../syntax/node";
import type { Source } from "../syntax/source";
import { zonValue } from "../syntax/zon";
import { evaluate } from "./evaluate";
import type { Frame, Value } from "./model";

/** What `@import(path)` means in a file. The run remembers the way there. */
export function loadFile(from: Source, path: string, { run }: Frame): Source | undefined {
  const began = performance.now();
  const file = run.importer.load(from, path, run.place.source);
  // The first import may have to read a whole build, which is no sign of a runaway question.
  run.deadline += performance.now() - began;
  if (file && !run.routes.has(file)) {
    const module = isFilePath(path) ? run.routes.get(from)?.module : path === "root" ? undefined : path;
    run.routes.set(file, { from, module });
  }
  return file;
}

/** A Zig file is a struct. A .zon file is the one value that it holds. */
export function fileValue(root: Node, frame: Frame): Value {
  return evaluate(root.source.path.endsWith(".zon") ? zonValue(root.source) : root, frame);
}
