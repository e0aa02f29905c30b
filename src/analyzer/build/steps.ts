import { builderValue, dependOn } from "./builder";
import { changeC, installHeaders } from "./c-settings";
import type { Call, Interpreter } from "./interpreter";
import { listValue } from "./lists";
import { likeliest, type Module, type Options, type Program, Reachability, type Translation } from "./model";
import { addImport, createModule, note, reachabilityFor, rootedAt, translatedModule } from "./modules";
import { addOption } from "./options";
import { standardValue } from "./standard";
import { formatted, noteUses } from "./strings";
import { resolvedTarget, targetAnswer } from "./targets";
import { fieldOf, itemsOf, NOTHING, textOf, tuple, UNKNOWN, type Value } from "./values";
import { configHeaderValue, folderValue } from "./written-files";

/** The system libraries that Zig takes to mean libc. */
const LIBC = /^(c|c\+\+|stdc\+\+|m|dl|rt|util|pthread)$/;

/** The value of a call into std or `std.Build`. What it does to modules is recorded. */
export function stepValue(call: Call, interpreter: Interpreter): Value {
  const made = formatted(call);
  const last = call.values.at(-1);
  if (made) noteUses(itemsOf(last) ?? [], interpreter);
  else if (call.receiver.kind !== "list" && !/^(path|dupeZ?)$/.test(call.name))
    noteUses([...call.values, fieldOf(last, "name") ?? UNKNOWN], interpreter);
  const value = made ?? methodValue(call, interpreter);
  if (value) return value;
  if (/^dupeZ?$/.test(call.name)) return call.values.at(-1) ?? UNKNOWN;
  // A function that is not followed may change its arguments.
  for (const [index, passed] of call.values.entries()) {
    if (passed.kind === "options") passed.isOpen = true;
    if (passed.kind === "list") passed.items = undefined;
    if (passed.kind !== "struct" || !/^&\w+$/.test(call.nodes[index]?.text ?? "") || !passed.isVariable)
      continue;
    for (const field of passed.fields.keys()) passed.fields.set(field, UNKNOWN);
  }
  return /^(panic|fatal|exit)$/.test(call.name) ? NOTHING : UNKNOWN;
}

function methodValue(call: Call, interpreter: Interpreter): Value | undefined {
  const { receiver, name } = call;
  switch (receiver.kind) {
    case "builder":
    case "dependency":
      return builderValue(receiver, call, interpreter);
    case "step":
      return name === "dependOn" ? dependOn(receiver, call.values[0] ?? UNKNOWN, interpreter) : undefined;
    case "macros":
      // The list holds whole flags, such as "-DNAME=1".
      return moduleValue(
        receiver.module,
        { ...call, name: "addCFlags", values: [addedTo(call, interpreter)] },
        interpreter,
      );
    case "options":
      return optionsValue(receiver, call, interpreter);
    case "table":
      return tableValue(receiver.module, call, interpreter);
    case "path": {
      const rest = name === "path" ? textOf(call.values[1]) : undefined;
      if (name === "getPath") return receiver;
      if (name === "dirname") return { ...receiver, path: receiver.path.replace(/\/*[^/]+\/*$/, "") || "." };
      return rest === undefined ? undefined : { ...receiver, path: `${receiver.path}/${rest}` };
    }
    case "written": {
      const file = {
        kind: "header",
        name: receiver.name.replace(/.*\//, ""),
        source: receiver,
        isFolder: false,
      } as const;
      return name === "dirname" ? { kind: "folder", files: [file] } : undefined;
    }
    case "folder":
      return folderValue(receiver, call, interpreter);
    case "configHeader":
      return configHeaderValue(receiver, call, interpreter);
    case "translation":
      return translationValue(receiver, call, interpreter);
    case "translator":
      translationValue(receiver.translation, call, interpreter);
      return moduleValue(receiver.module, call, interpreter);
    case "program":
      return programValue(receiver, call, interpreter);
    case "external":
      return name === "getEmittedIncludeTree" ? receiver : moduleValue(undefined, call, interpreter);
    case "std":
      return standardValue(receiver, call, interpreter);
    case "list":
      return listValue(receiver, call, interpreter);
    default:
      return (
        targetAnswer(call) ??
        moduleValue(receiver.kind === "module" ? receiver : undefined, call, interpreter)
      );
  }
}

/** The items that a method adds to a list. Unknown for one that may do anything else. */
function addedTo({ name, values }: Call, { flow }: Interpreter): Value {
  const last = values.at(-1) ?? UNKNOWN;
  return name === "append" ? tuple([last], flow) : name === "appendSlice" ? last : UNKNOWN;
}

function programValue(program: Program, call: Call, interpreter: Interpreter): Value | undefined {
  const { module } = program;
  // A file that is made from a program stands for the program.
  if (/^(getEmitted(Bin|IncludeTree)|addObjCopy|getOutput)$/.test(call.name)) return program;
  if (call.name === "rootModuleTarget")
    return module?.target && fieldOf(resolvedTarget(module.target, interpreter), "result");
  if (reachabilityFor(program, interpreter) !== Reachability.Never) installHeaders(program, call);
  return moduleValue(module, call, interpreter);
}

function translationValue(translation: Translation, call: Call, interpreter: Interpreter): Value {
  const { name, values } = call;
  changeC(translation.c, call, reachabilityFor(translation, interpreter));
  if (name === "getOutput") return { kind: "generated", root: translation };
  if (name !== "createModule" && name !== "addModule") return UNKNOWN;
  const module = translatedModule(translation, interpreter);
  if (values[0]) note(interpreter.script.exports, values[0], module, interpreter);
  return module;
}

function moduleValue(module: Module | undefined, call: Call, interpreter: Interpreter): Value | undefined {
  const { name, values } = call;
  const [first = UNKNOWN, second = UNKNOWN] = values;
  if (name === "addImport") return addImport(module, first, second, interpreter);
  if (name === "addAnonymousImport")
    return addImport(module, first, createModule(second, interpreter), interpreter);
  if (name === "addOptions" && values.length === 2)
    return addImport(
      module,
      first,
      second.kind === "options" ? rootedAt(second, interpreter) : UNKNOWN,
      interpreter,
    );

  if (!module) return undefined;
  const reachability = reachabilityFor(module, interpreter);
  changeC(module.c, call, reachability);
  if (reachability !== Reachability.Always) return undefined;
  if (
    /^linkLibC(pp)?$/.test(name) ||
    (name.startsWith("linkSystemLibrary") && LIBC.test(textOf(first) ?? ""))
  )
    module.libc = true;
  if (/^(linkLibrary|addObject)$/.test(name) && (first.kind === "program" || first.kind === "external"))
    module.links.push(first);
  return undefined;
}

function optionsValue(options: Options, call: Call, interpreter: Interpreter): Value {
  if (call.name === "createModule") return rootedAt(options, interpreter);
  if (call.name === "getOutput") return { kind: "generated", root: options };
  if (call.name.startsWith("addOption")) addOption(options, call, reachabilityFor(options, interpreter));
  return UNKNOWN;
}

function tableValue(module: Module | undefined, { name, values }: Call, interpreter: Interpreter): Value {
  const { exports } = interpreter.script;
  if (name === "get") {
    const wanted = textOf(values[0]) ?? "";
    const targets = likeliest(
      module?.imports.filter((one) => one.name === wanted) ?? exports.get(wanted) ?? [],
    );
    return (targets.length === 1 && targets[0]) || UNKNOWN;
  }
  const [key = UNKNOWN, value = UNKNOWN] = values.slice(-2);
  if (name === "put" && module) addImport(module, key, value, interpreter);
  else if (name === "put") note(exports, key, value, interpreter);
  return UNKNOWN;
}
