import type { Call, Interpreter } from "./interpreter";
import { type BuildArguments, type DependencyCall, type Options, type Program, Reachability } from "./model";
import { createModule, note } from "./modules";
import { property } from "./properties";
import { codeOf, fieldOf, literal, NOTHING, struct, textOf, truthOf, UNKNOWN, type Value } from "./values";

/** Stands for options whose very names are not known. */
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
  const { script, flow, given, createdUnder } = interpreter;
  const [first = UNKNOWN, second = UNKNOWN] = call.values;
  const text = textOf(first);
  if (call.name === "path") {
    const node = first.kind === "literal" ? first.node : undefined;
    if (node) script.paths.push({ file: node.source.path, token: node.first, isOwn: via.length === 0 });
    return text === undefined ? UNKNOWN : { kind: "path", via, path: text };
  }
  if (kind === "dependency") {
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
      const name = textOf(second);
      const code = name !== undefined && Object.hasOwn(given, name) ? given[name] : "null";
      if (code === undefined || Object.hasOwn(given, ANY)) return UNKNOWN;
      return code === "null" ? { kind: "optional", payload: UNKNOWN, isNull: true } : literal(code);
    }
    case "addOptions": {
      const { source, first } = call.node;
      const place = { path: source.path, row: source.tokens.row(first) };
      const options: Options = { kind: "options", entries: [], isOpen: false, place };
      createdUnder.set(options, flow.now);
      return options;
    }
    case "standardTargetOptions": {
      const query = fieldOf(first, "default_target");
      const isNative =
        !query || (query.kind === "struct" && !query.fields.has("os_tag") && !query.fields.has("cpu_arch"));
      return isNative ? property({ kind, via }, "host", interpreter) : UNKNOWN;
    }
    case "addTranslateC":
      return { kind: "translation", libc: truthOf(fieldOf(first, "link_libc") ?? literal(true)) === true };
    case "installArtifact":
      return install(first, interpreter);
    case "addInstallArtifact":
      return struct([["step", first]], flow);
    case "getInstallStep":
      return { kind: "install" };
    default:
      return undefined;
  }
}

export function install(program: Value | undefined, { flow }: Interpreter): Value {
  if (program?.kind === "program" && flow.reachabilitySince() !== Reachability.Never)
    program.isInstalled = true;
  return NOTHING;
}

function givenIn(options: Value): BuildArguments {
  if (options.kind !== "struct") return { [ANY]: undefined };
  return Object.fromEntries([...options.fields].map(([name, value]) => [name, codeOf(value)]));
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
    reachability: interpreter.flow.reachabilitySince(),
  };
  interpreter.script.programs.push(program);
  interpreter.createdUnder.set(program, interpreter.flow.now);
  return program;
}
