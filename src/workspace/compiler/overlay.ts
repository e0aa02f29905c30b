import { createHash } from "node:crypto";
import { join, parse, relative, sep } from "node:path";
import { append } from "../../analyzer/probe/appendix";
import { LIBRARY, LIBRARY_NAME } from "../../analyzer/probe/library";
import { encode } from "../../analyzer/syntax/bytes";
import { quote } from "../../analyzer/syntax/literals";
import { isWithin } from "../files/disk";
import { yieldToEventLoop } from "../yield";
import { type File, folderOf, type Graph, type Module } from "./import-graph";
import { textOf, withoutImports } from "./imports";
import type { ErrorRecovery } from "./recovery";
import type { Scratch } from "./scratch";

/** All that a compilation is made of. */
export interface Plan {
  graph: Graph;
  /** The probed file, and what goes after its text. */
  path: string;
  appendix: string;
  /** The text of the root module, which imports "probed" and perhaps "program". */
  root: string;
  /** In a test build, that is the test runner. */
  isTest: boolean;
  flags: string[];
  /** What it assumes besides the target and the mode, for the reader. */
  assumed: string[];
}

export interface Overlay {
  /** The compiler's arguments for the modules. */
  args: string[];
  /** What each file stands in for, by its path from the scratch folder. */
  originals: Map<string, [string, File]>;
}

export function digest(parts: string[]): string {
  return parts
    .reduce((hash, part) => hash.update(`${part.length}:`).update(part), createHash("sha256"))
    .digest("hex");
}

/**
 * Brings the stand-ins of a plan's files up to date. Each module has a tree of its own, as no file may be in
 * two. A stand-in keeps its path from probe to probe, since the compiler's cache goes by that.
 */
export async function layOut(
  plan: Plan,
  { scratch, folder, recovery }: { scratch: Scratch; folder: string; recovery: ErrorRecovery },
  signal: AbortSignal,
): Promise<Overlay> {
  const { modules, program } = plan.graph;
  const [home] = modules;
  const nameOf = ({ root }: Module): string => `m${digest([root]).slice(0, 12)}`;
  const write = (path: string, text: string): string => {
    scratch.write(path, text, () => text);
    return path;
  };
  const overlay: Overlay = { args: [], originals: new Map() };
  const declare = (name: string, root: string, dependencies: string[]): void => {
    overlay.args.push(...dependencies.flatMap((dependency) => ["--dep", dependency]), `-M${name}=${root}`);
  };
  const programs = program ? [`program=${nameOf(program)}`] : [];
  const top = write(join(folder, "root/root.zig"), plan.root);
  if (plan.isTest) overlay.args.push("--test-no-exec", "--test-runner", top);
  declare("root", plan.isTest ? write(join(folder, "tests/none.zig"), "") : top, [
    LIBRARY_NAME,
    `probed=${nameOf(home)}`,
    ...programs,
  ]);
  declare(LIBRARY_NAME, write(join(folder, "library/library.zig"), LIBRARY), []);

  for (const module of modules) {
    const tree = nameOf(module);
    const standIn = (path: string): string => tree + sep + path.slice(parse(path).root.length);
    const top = folderOf(module);
    const root = module.isImported ? module.root : join(top, "zigtidy-root.zig");
    const way = quote(encode(relative(top, plan.path).split(sep).join("/")));
    const reach = module === home && root !== plan.path ? `comptime { _ = @import(${way}); }` : "";
    if (!module.isImported || !module.files.has(root)) write(join(folder, standIn(root)), reach);

    const isThere = (path: string): boolean => {
      const file = module.files.get(path);
      return !!file && isWithin(path, top) && !recovery.isBeyondRepair(path, file);
    };
    for (const [path, file] of module.files) {
      await yieldToEventLoop();
      signal.throwIfAborted();
      const place = join(folder, standIn(path));
      overlay.originals.set(standIn(path), [path, file]);
      if (file.isOpaque) {
        scratch.link(place, file.stamp, path);
        continue;
      }
      const recovered = recovery.recovered(path, file);
      const missing = [...file.imports].filter(([, target]) => !isThere(target)).map(([name]) => name);
      const appendix =
        module === home ? (path === plan.path ? plan.appendix : path === root ? reach : "") : "";
      const given = recovered ?? file.text;
      scratch.write(
        place,
        [given === undefined ? file.stamp : digest([given]), appendix, ...missing].join("\0"),
        () => {
          const whole = given ?? textOf(path, file);
          const text = appendix ? append(whole, appendix) : whole;
          return `${missing.length > 0 ? withoutImports(text, missing) : text}\n`;
        },
      );
    }
    const dependencies = [...module.dependencies]
      .filter(([name]) => /^[^-=][^=]*$/.test(name))
      .map(([name, target]) => `${name}=${nameOf(target)}`);
    declare(
      tree,
      join(folder, standIn(root)),
      module === home ? [LIBRARY_NAME, ...dependencies] : dependencies,
    );
  }
  return overlay;
}
