import { builderValue, install } from "./builder";
import type { Call, Interpreter } from "./interpreter";
import { likeliest, type Module, type Options, Reachability } from "./model";
import { addImport, createModule, note, reachabilityFor, rootedAt } from "./modules";
import { addOption } from "./options";
import { formatted } from "./strings";
import { NOTHING, textOf, UNKNOWN, type Value } from "./values";

/** The system libraries that Zig takes to mean libc. */
const LIBC = /^(c|c\+\+|stdc\+\+|m|dl|rt|util|pthread)$/;

/** What `std.Build` does in a call, as far as modules go. */
export function stepValue(call: Call, interpreter: Interpreter): Value {
  const value = formatted(call) ?? methodValue(call, interpreter);
  if (value) return value;
  // What is not followed may change what it is handed.
  for (const [index, passed] of call.values.entries()) {
    if (passed.kind === "options") passed.isOpen = true;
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
    case "install":
      return install(call.values[0], interpreter);
    case "options":
      return optionsValue(receiver, call, interpreter);
    case "table":
      return tableValue(receiver.module, call, interpreter);
    case "path": {
      const rest = name === "path" ? textOf(call.values[1]) : undefined;
      return rest === undefined ? undefined : { ...receiver, path: `${receiver.path}/${rest}` };
    }
    case "translation":
      return name.endsWith("Module")
        ? Object.assign(rootedAt(undefined, interpreter), { libc: receiver.libc })
        : undefined;
    case "program":
      return moduleValue(receiver.module, call, interpreter);
    default:
      return moduleValue(receiver.kind === "module" ? receiver : undefined, call, interpreter);
  }
}

function moduleValue(
  module: Module | undefined,
  { name, values }: Call,
  interpreter: Interpreter,
): Value | undefined {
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

  if (!module || reachabilityFor(module, interpreter) !== Reachability.Always) return undefined;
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
