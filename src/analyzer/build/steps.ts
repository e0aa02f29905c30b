import { builderValue, install } from "./builder";
import { likeliest, type Module, Odds, type Options } from "./model";
import { addImport, createModule, note, oddsFor, rootedAt } from "./modules";
import { addOption } from "./options";
import type { Call, Reading } from "./reading";
import { formatted } from "./strings";
import { NOTHING, textOf, UNKNOWN, type Value } from "./values";

/** The system libraries that Zig takes to mean libc. */
const LIBC = /^(c|c\+\+|stdc\+\+|m|dl|rt|util|pthread)$/;

/** What `std.Build` does in a call, as far as modules go. */
export function stepValue(call: Call, reading: Reading): Value {
  const value = formatted(call) ?? methodValue(call, reading);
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

function methodValue(call: Call, reading: Reading): Value | undefined {
  const { receiver, name } = call;
  switch (receiver.kind) {
    case "builder":
    case "dependency":
      return builderValue(receiver, call, reading);
    case "install":
      return install(call.values[0], reading);
    case "options":
      return optionsValue(receiver, call, reading);
    case "table":
      return tableValue(receiver.module, call, reading);
    case "path": {
      const rest = name === "path" ? textOf(call.values[1]) : undefined;
      return rest === undefined ? undefined : { ...receiver, path: `${receiver.path}/${rest}` };
    }
    case "translation":
      return name.endsWith("Module")
        ? Object.assign(rootedAt(undefined, reading), { libc: receiver.libc })
        : undefined;
    case "program":
      return moduleValue(receiver.module, call, reading);
    default:
      return moduleValue(receiver.kind === "module" ? receiver : undefined, call, reading);
  }
}

function moduleValue(
  module: Module | undefined,
  { name, values }: Call,
  reading: Reading,
): Value | undefined {
  const [first = UNKNOWN, second = UNKNOWN] = values;
  if (name === "addImport") return addImport(module, first, second, reading);
  if (name === "addAnonymousImport") return addImport(module, first, createModule(second, reading), reading);
  if (name === "addOptions" && values.length === 2)
    return addImport(module, first, second.kind === "options" ? rootedAt(second, reading) : UNKNOWN, reading);

  if (!module || oddsFor(module, reading) !== Odds.Sure) return undefined;
  if (
    /^linkLibC(pp)?$/.test(name) ||
    (name.startsWith("linkSystemLibrary") && LIBC.test(textOf(first) ?? ""))
  )
    module.libc = true;
  if (/^(linkLibrary|addObject)$/.test(name) && (first.kind === "program" || first.kind === "foreign"))
    module.links.push(first);
  return undefined;
}

function optionsValue(options: Options, call: Call, reading: Reading): Value {
  if (call.name === "createModule") return rootedAt(options, reading);
  if (call.name === "getOutput") return { kind: "generated", root: options };
  if (call.name.startsWith("addOption")) addOption(options, call, oddsFor(options, reading));
  return UNKNOWN;
}

function tableValue(module: Module | undefined, { name, values }: Call, reading: Reading): Value {
  const { exports } = reading.script;
  if (name === "get") {
    const wanted = textOf(values[0]) ?? "";
    const targets = likeliest(
      module?.imports.filter((one) => one.name === wanted) ?? exports.get(wanted) ?? [],
    );
    return (targets.length === 1 && targets[0]) || UNKNOWN;
  }
  const [key = UNKNOWN, value = UNKNOWN] = values.slice(-2);
  if (name === "put" && module) addImport(module, key, value, reading);
  else if (name === "put") note(exports, key, value, reading);
  return UNKNOWN;
}
