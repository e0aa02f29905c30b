import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { LIBRARY_NAME } from "../../analyzer/probe/library";
import type { NamedFile } from "../../analyzer/probe/names";
import type { Probe } from "../../analyzer/probe/probe";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { identifier, quote } from "../../analyzer/syntax/literals";
import type { Source } from "../../analyzer/syntax/source";
import { withSlashes } from "../files/disk";
import { flagsOf, remarksOn } from "../project/targets";
import { rejection } from "../toolchain";
import type { Workspace } from "../workspace";
import { folderOf, type Graph, traceImports } from "./modules";
import type { Plan } from "./overlay";

/** All that it takes to compile a probe the way that the project's build would, as far as that is plain. */
export async function planFor(
  { source, text, appendix }: Probe,
  isTest: boolean,
  workspace: Workspace,
  signal: AbortSignal,
): Promise<Plan> {
  const path = source.path || resolve("/unnamed.zig");
  const { libc, llvm, configuration, ...facts } = await workspace.query(() => workspace.moduleOf(path));
  const described = workspace.toolchain.builtinTask(configuration);
  await described?.done;
  if (described?.result?.fault) throw new Error(rejection(configuration, described.result.fault));
  // A test's root is its runner.
  const program = isTest ? undefined : facts.program;
  const root = facts.root ?? (program === path ? path : join(dirname(path), "zigtidy-root.zig"));
  const graph = await traceImports({ path, text, root, program }, workspace, signal);

  // As in the build, the root has the program's mode, and a module with its own keeps that.
  const optimize = facts.built[0] ? (facts.built[0].optimize ?? "Debug") : configuration.optimize;
  if (optimize !== configuration.optimize) graph.modules[0].flags.push(`-O${configuration.optimize}`);
  const made = await workspace.query(() => workspace.homeOf(path)?.roots);
  for (const module of graph.modules.slice(1)) {
    const modes = new Set(made?.get(module.root)?.map(({ optimize }) => optimize));
    const [mode] = modes;
    if (mode && modes.size === 1) module.flags.push(`-O${mode}`);
  }

  const roots = graph.modules.map((module) => module.root);
  const flags = [
    ...flagsOf({ ...configuration, optimize }),
    libc && "-lc",
    llvm !== undefined && (llvm ? "-fllvm" : "-fno-llvm"),
  ];
  const assumed = [
    configuration.cpu?.replace(/[+-].*/, ""),
    // Safety tags make some unions larger in the safe modes.
    configuration.optimize,
    configuration.singleThreaded === true && "single-threaded",
    isTest && "test",
    libc && "libc",
    llvm !== undefined && (llvm ? "LLVM" : "no LLVM"),
    roots.some((file) => workspace.generated.has(file) && basename(file) === "options.zig") &&
      "default options",
    roots.some((file) => /[/\\]\.zig-cache[/\\].*options\.zig$/.test(file)) && "last build's options",
    ...remarksOn(configuration),
  ];
  return {
    graph,
    path,
    appendix,
    root: rootText(graph.program && workspace.open(graph.program.root)),
    isTest,
    flags: flags.filter((flag) => typeof flag === "string"),
    assumed: assumed.filter((word) => typeof word === "string"),
  };
}

/** A root that reaches the probe, and has the program's declarations but for `main`, which would be compiled. */
function rootText(program: Source | undefined): string {
  const names =
    program?.members().flatMap(({ isPub, name }) => (isPub && name ? [program.tokens.name(name)] : [])) ?? [];
  const forwards = [...new Set(names)]
    .filter((name) => !/^(main|panic|_start)$/.test(name))
    .map((name) => `pub const ${identifier(name)} = @import("program").${identifier(name)};`);
  return [
    `comptime { @import("${LIBRARY_NAME}").start(); }`,
    'comptime { _ = @import("probed"); }',
    // Any safety check would have the compiler analyse the usual handler, and with it much of std.
    'pub const panic = @import("std").debug.no_panic;',
    // So that std asks no test runner for a `main`.
    "pub const _start = {};",
    ...forwards,
    "",
  ].join("\n");
}

/** The files that the compiler may mean by a dotted name: of std, or of a module in the graph. */
export function filesNamed(
  dotted: string,
  { modules }: Graph,
  from: Source,
  workspace: Workspace,
): NamedFile[] {
  const tail = `${decode(dotted).replaceAll(".", sep)}.zig`;
  const std = workspace.zig?.stdFolder;
  const found = new Map<string, string>(std ? [[join(std, tail), `std.${dotted}`]] : []);
  for (const module of modules) {
    if (dotted === "c.h" && workspace.toolchain.translationAt(module.root)) found.set(module.root, "c");
    const path = join(folderOf(module), tail);
    if (!module.files.has(path)) continue;
    const name = [...modules[0].dependencies].find(([, target]) => target.root === path)?.[0];
    const way = module === modules[0] ? withSlashes(relative(dirname(from.path), path)) : name;
    found.set(path, way ? `@import(${quote(encode(way))})` : dotted);
  }
  return [...found].flatMap(([path, written]) => {
    const source =
      path === from.path ? from : (workspace.toolchain.translationAt(path)?.source ?? workspace.open(path));
    return source ? [{ source, written }] : [];
  });
}
