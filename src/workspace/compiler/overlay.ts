import { createHash } from "node:crypto";
import { join, parse, relative, sep } from "node:path";
import { append } from "../../analyzer/probe/appendix";
import { LIBRARY, LIBRARY_NAME } from "../../analyzer/probe/library";
import { encode } from "../../analyzer/syntax/bytes";
import { quote } from "../../analyzer/syntax/literals";
import { isWithin, withSlashes } from "../files/disk";
import { yieldToEventLoop } from "../yield";
import { withoutCImports } from "./c-modules";
import { textOf, withoutImports } from "./copies";
import { type File, folderOf, type Graph, type Module } from "./modules";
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
  /** What it assumes besides the target, for the reader. */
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
 * Brings the stand-ins of a plan's files up to date. A stand-in keeps its path from probe to probe, whichever
 * module it is in, since the compiler's cache goes by that.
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

  for (const [module, tree] of assignTrees(modules)) {
    const standIn = (path: string): string => tree + sep + path.slice(parse(path).root.length);
    const top = folderOf(module);
    const root = module.isImported ? module.root : join(top, "zigtidy-root.zig");
    const way = quote(encode(withSlashes(relative(top, plan.path))));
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
      scratch.write(
        place,
        [
          recovered === undefined ? file.stamp : digest([recovered]),
          appendix,
          file.importsC,
          ...missing,
        ].join("\0"),
        () => {
          const whole = recovered ?? textOf(path, file);
          const probed = appendix ? append(whole, appendix) : whole;
          const text = file.importsC ? withoutCImports(probed, path) : probed;
          return `${missing.length > 0 ? withoutImports(text, missing) : text}\n`;
        },
      );
    }
    const dependencies = [...module.dependencies]
      .filter(([name]) => /^[^-=][^=]*$/.test(name))
      .map(([name, target]) => `${name}=${nameOf(target)}`);
    overlay.args.push(...module.flags);
    declare(
      nameOf(module),
      join(folder, standIn(root)),
      module === home ? [LIBRARY_NAME, ...dependencies] : dependencies,
    );
  }
  return overlay;
}

/** The folder of each module's stand-ins. They share one, but for modules that share a file: Zig forbids that. */
function assignTrees(modules: Module[]): [Module, string][] {
  const trees: Set<string>[] = [];
  return modules.map((module) => {
    const paths = [module.root, ...module.files.keys()];
    const tree = trees.find((taken) => !paths.some((path) => taken.has(path))) ?? new Set();
    if (!trees.includes(tree)) trees.push(tree);
    for (const path of paths) tree.add(path);
    return [module, `zigtidy-tree-${trees.indexOf(tree)}`];
  });
}
