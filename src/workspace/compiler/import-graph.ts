import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { importedPath, isFilePath } from "../../analyzer/imports/recognize";
import { MAX_FILE_BYTES } from "../../analyzer/limits";
import { decode } from "../../analyzer/syntax/bytes";
import { Kind } from "../../analyzer/syntax/scan";
import { Tokens } from "../../analyzer/syntax/tokens";
import { fileStamp, realPath, statFile } from "../files/disk";
import { decodeFile } from "../files/text-file";
import { giveWay } from "../turns";
import type { Workspace } from "../workspace";

/** A root file with all that it reaches by relative paths. */
export interface Module {
  root: string;
  /** Each file's text if it differs from the disk's. */
  files: Map<string, string | undefined>;
  /** The modules that it imports by name, as indexes into the graph. */
  dependencies: Map<string, number>;
}

export interface Graph {
  modules: Module[];
  /** Differs once any file in it has changed. */
  stamps: string[];
  importsRoot: boolean;
}

const MAX_FILES = 5000;
const known = new Map<string, { stamp: string; names: string[] }>();

/** Follows imports from some files. The first module holds them all. Throws past the limit or on `signal`. */
export async function traceImports(
  starts: string[],
  texts: Map<string, string>,
  workspace: Workspace,
  signal: AbortSignal,
): Promise<Graph> {
  const graph: Graph = { modules: [], stamps: [], importsRoot: false };
  const moduleAt = (root: string, files: string[]): number =>
    graph.modules.push({
      root,
      files: new Map(files.map((file) => [file, undefined])),
      dependencies: new Map(),
    }) - 1;
  moduleAt("", starts);

  for (const { files, dependencies } of graph.modules) {
    for (const file of files.keys()) {
      await giveWay();
      signal.throwIfAborted();
      const text = texts.get(file) ?? texts.get(realPath(file));
      const stats = statFile(file);
      const stamp = text ?? (stats ? fileStamp(stats) : "");
      if (graph.stamps.push(file, stamp) > 2 * MAX_FILES)
        throw new Error(`it imports over ${MAX_FILES} files`);
      files.set(file, text);
      if (!file.endsWith(".zig") || (text === undefined && (!stats || stats.size > MAX_FILE_BYTES))) continue;

      for (const name of text === undefined ? namesOnDisk(file, stamp) : namesIn(text)) {
        const root =
          isFilePath(name) || name.startsWith("./") || name === "std"
            ? undefined
            : workspace.locate(file, name);
        graph.importsRoot ||= name === "root";
        if (root) {
          const index = graph.modules.findIndex((module) => module.root === root);
          dependencies.set(name, index < 0 ? moduleAt(root, [root]) : index);
        } else if (isFilePath(name) || name.startsWith("./")) {
          const path = resolve(dirname(file), name);
          if (!files.has(path)) files.set(path, undefined);
        }
      }
    }
  }
  return graph;
}

function namesOnDisk(file: string, stamp: string): string[] {
  const cached = known.get(file);
  const names = cached?.stamp === stamp ? cached.names : namesIn(decodeFile(readFileSync(file)).text);
  if (known.size > 2 * MAX_FILES) known.clear();
  known.set(file, { stamp, names });
  return names;
}

/** What a text imports and, marked as relative, what it embeds. */
function namesIn(text: string): string[] {
  const tokens = new Tokens(text);
  const names = new Set<string>();
  for (let token = 0; token < tokens.count; token++) {
    if (tokens.kind(token) !== Kind.Builtin) continue;
    const embeds = tokens.is(token, "@embedFile");
    const path = embeds || tokens.is(token, "@import") ? importedPath(tokens, token) : undefined;
    if (path && !path.includes("\0")) names.add(`${embeds ? "./" : ""}${decode(path)}`);
  }
  // A slice of a string keeps the whole of it alive; a clone does not.
  return structuredClone([...names]);
}
