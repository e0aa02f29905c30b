import { createTranslation } from "./c-settings";
import { STEPS_PER_RECORD } from "./cost";
import type { Call, Interpreter } from "./interpreter";
import { type BuildArguments, type DependencyCall, type Options, type Program, Reachability } from "./model";
import { createModule, note } from "./modules";
import { namedPath } from "./packages";
import { DEFAULT_MODE, resolveQuery, standardQuery, targetArguments } from "./targets";
import {
  codeOf,
  type Folder,
  fieldOf,
  literal,
  NOTHING,
  overwrite,
  type Step,
  struct,
  textOf,
  truthOf,
  UNKNOWN,
  type Value,
} from "./values";
import { createConfigHeader, folderValue, placeOf } from "./written-files";

/** The key that a dependency's options have if not even their names are known. */
const ANY = "";
const FORMS = new Map<string, Program["form"]>([
  ["addExecutable", "executable"],
  ["addTest", "test"],
  ["addLibrary", "static"],
  ["addStaticLibrary", "static"],
  ["addObject", "static"],
  ["addSharedLibrary", "dynamic"],
]);

/** A method of the builder, or of a dependency. */
export function builderValue(
  { kind, via }: { kind: "builder" | "dependency"; via: DependencyCall[] },
  call: Call,
  interpreter: Interpreter,
): Value | undefined {
  const { script, flow, given, createdUnder, namedPaths, pathStrings } = interpreter;
  const [first = UNKNOWN, second = UNKNOWN] = call.values;
  const text = textOf(first);
  if (call.name === "path") {
    const node = first.kind === "literal" ? first.node : undefined;
    if (node) pathStrings.set(node, via.length === 0 && pathStrings.get(node) !== false);
    return text === undefined ? UNKNOWN : { kind: "path", via, path: text };
  }
  if (call.name === "pathFromRoot") return text === undefined ? UNKNOWN : { kind: "path", via, path: text };
  if (kind === "dependency") {
    if (call.name === "namedLazyPath") return namedPath(via, text ?? "", interpreter);
    const isArtifact = call.name === "artifact";
    return text !== undefined && (isArtifact || call.name === "module")
      ? { kind: "external", via, name: text, isArtifact }
      : undefined;
  }
  const form = FORMS.get(call.name);
  if (form) return addProgram(form, first, interpreter);

  switch (call.name) {
    case "createModule":
      return createModule(first, interpreter);
    case "addModule": {
      const module = createModule(second, interpreter);
      note(script.exports, first, module, interpreter);
      return module;
    }
    case "dependency":
    case "lazyDependency":
      return text === undefined
        ? UNKNOWN
        : { kind: "dependency", via: [...via, { name: text, given: givenIn(second) }] };
    case "option": {
      const code = givenCode(textOf(second), given);
      if (code === undefined) return UNKNOWN;
      const type = first.kind === "container" ? first : undefined;
      return code === "null"
        ? { kind: "optional", payload: UNKNOWN, isNull: true, type }
        : { kind: "literal", code, type };
    }
    case "systemIntegrationOption": {
      const preferred = second.kind === "struct" ? fieldOf(second, "default") : UNKNOWN;
      return !preferred || codeOf(preferred) === "null" ? literal(false) : preferred;
    }
    case "addNamedLazyPath":
      if (text)
        namedPaths.set(text, overwrite(namedPaths.get(text) ?? NOTHING, second, flow.reachabilitySince()));
      return NOTHING;
    case "addOptions": {
      const options: Options = { kind: "options", entries: [], isOpen: false, place: placeOf(call.node) };
      createdUnder.set(options, flow.now);
      return options;
    }
    case "standardTargetOptions":
    case "standardTargetOptionsQueryOnly": {
      const query = Object.hasOwn(given, ANY) ? UNKNOWN : standardQuery(first, interpreter);
      return call.name.endsWith("Only") ? query : resolveQuery(query, interpreter);
    }
    case "resolveTargetQuery":
      return resolveQuery(first, interpreter);
    case "standardOptimizeOption": {
      // With a preferred mode, the script takes `release` in place of `optimize`.
      const preferred = fieldOf(first, "preferred_optimize_mode");
      const code = givenCode(preferred && codeOf(preferred) !== "null" ? "release" : "optimize", given);
      if (code === undefined) return UNKNOWN;
      if (code === "true") return preferred ?? UNKNOWN;
      return /^(null|false|\.Debug)$/.test(code) ? DEFAULT_MODE : literal(code);
    }
    case "addTranslateC":
      return createTranslation(first, interpreter);
    case "addConfigHeader":
      return createConfigHeader(call, interpreter);
    case "addWriteFiles":
    case "addWriteFile": {
      const folder: Folder = { kind: "folder", files: [] };
      createdUnder.set(folder, flow.now);
      folderValue(folder, { ...call, name: "add" }, interpreter);
      return folder;
    }
    case "installArtifact":
      return install(first, interpreter);
    case "addObjCopy":
      return first;
    case "addInstallArtifact":
    case "addInstallFile":
    case "addInstallBinFile":
    case "addInstallFileWithDir":
      // The program stands for the step that installs it.
      return struct([["step", first]], flow);
    case "getInstallStep":
      return installStep();
    case "step":
      return { kind: "step", isDefault: false, dependencies: [] };
    default:
      return undefined;
  }
}

export const installStep = (): Step => ({ kind: "step", isDefault: true, dependencies: [] });

/** Records that a plain build makes a program, or runs a step and so all that it depends on. */
export function install(value: Value, { flow }: Interpreter): Value {
  const reached = new Set(flow.reachabilitySince() === Reachability.Never ? [] : [value]);
  for (const one of reached) {
    if (one.kind === "program") one.isInstalled = true;
    if (one.kind !== "step") continue;
    one.isDefault = true;
    for (const dependency of one.dependencies.splice(0)) reached.add(dependency);
  }
  return NOTHING;
}

export function dependOn(step: Step, dependency: Value, interpreter: Interpreter): Value {
  if (step.isDefault) return install(dependency, interpreter);
  if (interpreter.flow.reachabilitySince() !== Reachability.Never) step.dependencies.push(dependency);
  return NOTHING;
}

/** An option's value as code: "null" if it is not passed, and nothing if it is not known. */
function givenCode(name: string | undefined, given: BuildArguments): string | undefined {
  if (Object.hasOwn(given, ANY)) return undefined;
  return name !== undefined && Object.hasOwn(given, name) ? given[name] : "null";
}

function givenIn(options: Value): BuildArguments {
  if (options.kind !== "struct") return { [ANY]: undefined };
  const given = Object.fromEntries([...options.fields].map(([name, value]) => [name, codeOf(value)]));
  return { ...given, ...targetArguments(fieldOf(options, "target") ?? UNKNOWN) };
}

function addProgram(form: Program["form"], options: Value, interpreter: Interpreter): Program {
  // Up to Zig 0.14, a program could take a module's options itself.
  const module = fieldOf(options, "root_module") ?? createModule(options, interpreter);
  const program: Program = {
    kind: "program",
    form: form === "static" && codeOf(fieldOf(options, "linkage")) === ".dynamic" ? "dynamic" : form,
    name: textOf(fieldOf(options, "name")),
    module: module.kind === "module" ? module : undefined,
    llvm: truthOf(fieldOf(options, "use_llvm")),
    isInstalled: false,
    headers: [],
    reachability: interpreter.flow.reachabilitySince(),
  };
  interpreter.stepsLeft -= STEPS_PER_RECORD;
  interpreter.script.programs.push(program);
  interpreter.createdUnder.set(program, interpreter.flow.now);
  return program;
}
