/**
 * C in a probe. Translating can take minutes and most types hold no C, so each `@cImport` and translated module
 * starts as a module that is missing, and is supplied only if the compiler asks for it.
 */
import type { Answer } from "../../analyzer/probe/answer";
import { missingModule } from "../../analyzer/probe/verdict";
import { cImportHeaders } from "../../analyzer/resolve/c-import";
import { decode, encode } from "../../analyzer/syntax/bytes";
import { applyEdits, replacing } from "../../analyzer/syntax/edits";
import { Tokens } from "../../analyzer/syntax/tokens";
import { digestOf } from "../files/file-index";
import type { Task } from "../queries";
import type { Translation } from "../translate-c/translator";
import type { Workspace } from "../workspace";
import type { File, Graph, Module } from "./modules";

const C_IMPORT_PREFIX = "zigtidy-c-";

/** Adds the modules of some names to a graph, and tells whether that changed it. */
export async function supplyC(
  graph: Graph,
  names: string[],
  workspace: Workspace,
  wait: (task: Task<unknown>) => Promise<void>,
): Promise<boolean> {
  const { toolchain } = workspace;
  let isChanged = false;
  const supply = async (user: Module, name: string, task: Task<Translation> | undefined): Promise<void> => {
    if (task) await wait(task);
    const source = toolchain.resultOf(task)?.source;
    if (!source) return;
    const { path: root, tokens } = source;
    const file = { stamp: digestOf(tokens.text), text: tokens.text, imports: new Map() };
    const known = graph.modules.find((module) => module.root === root);
    const module = known ?? {
      root,
      isImported: true,
      files: new Map([[root, file]]),
      dependencies: new Map(),
      flags: [],
    };
    if (!known) graph.modules.push(module);
    user.dependencies.set(name, module);
    isChanged = true;
  };

  for (const { user, name, root } of graph.translations)
    if (names.includes(name) && !user.dependencies.has(name))
      await supply(user, name, await workspace.query(() => toolchain.taskAt(root)));

  for (const user of [...graph.modules]) {
    for (const [path, file] of user.files) {
      const isAsked = file.importsC && names.some((name) => name.startsWith(prefixFor(path)));
      const source = isAsked ? workspace.open(path) : undefined;
      for (const { call, header } of source
        ? await workspace.query(() => cImportHeaders(source, workspace))
        : []) {
        const name = nameFor(path, call.text);
        if (!names.includes(name) || user.dependencies.has(name)) continue;
        if (header !== undefined) {
          await supply(user, name, await workspace.query(() => toolchain.taskForImport(path, header)));
        } else if (await leaveToCompiler(user, path, file, workspace)) isChanged = true;
      }
    }
  }
  return isChanged;
}

/** Where a name or a whole translation is missing, the reason is what kept it from being translated. */
export function blameC(answer: Answer, graph: Graph, caveats: string[]): Answer {
  const faults = answer.faults.map((fault) => {
    const missing = missingModule(fault.message);
    const isTranslated = (name: string) =>
      name.startsWith(C_IMPORT_PREFIX) || graph.translations.some((one) => one.name === name);
    const isAboutC =
      missing !== undefined ? isTranslated(missing) : /['"]c\.h['"] has no member/.test(fault.message);
    const reason = caveats.at(-1) ?? (missing && "it needs C that was not translated");
    return isAboutC && reason ? { ...fault, message: encode(reason) } : fault;
  });
  return { ...answer, faults };
}

/** Makes each `@cImport(…)` an `@import` of a module. Lines keep their numbers. */
export function withoutCImports(text: string, path: string): string {
  const tokens = new Tokens(text);
  const edits = [];
  for (let token = 0; token < tokens.count; token++) {
    if (!tokens.is(token, "@cImport") || !tokens.isClosed(token + 1)) continue;
    const last = tokens.partner(token + 1);
    const breaks = "\n".repeat(tokens.row(last) - tokens.row(token));
    edits.push(
      replacing(tokens, token, last, `@import("${nameFor(path, tokens.slice(token, last))}")${breaks}`),
    );
    token = last;
  }
  return applyEdits(text, edits);
}

/** Only comptime can tell what this `@cImport` includes, so the file keeps it, and its module gets the C settings. */
async function leaveToCompiler(
  user: Module,
  path: string,
  file: File,
  workspace: Workspace,
): Promise<boolean> {
  const { includes, macros } = await workspace.query(() => workspace.toolchain.importSettings(path));
  if (macros.some(({ value }) => value === undefined)) return false;
  file.importsC = false;
  user.flags = [
    ...user.flags,
    ...includes.flatMap(({ flag, folder }) => [flag, folder]),
    ...macros.map(({ name, value = "" }) => `-D${name}=${decode(value)}`),
  ];
  return true;
}

function prefixFor(path: string): string {
  return `${C_IMPORT_PREFIX}${digestOf(path).slice(0, 10)}`;
}

function nameFor(path: string, call: string): string {
  return prefixFor(path) + digestOf(call).slice(0, 10);
}
