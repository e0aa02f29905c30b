import { emptyC } from "./c-settings";
import { STEPS_PER_RECORD } from "./cost";
import type { Interpreter } from "./interpreter";
import {
  type Binding,
  type FileRoot,
  type Module,
  Reachability,
  type Translation,
  type WrittenFile,
} from "./model";
import { modeOf, targetOf } from "./targets";
import { fieldOf, itemsOf, NOTHING, payloadOf, textOf, truthOf, UNKNOWN, type Value } from "./values";

/** A module from the options of `createModule`. */
export function createModule(options: Value, interpreter: Interpreter): Module {
  const module = rootedAt(rootOf(fieldOf(options, "root_source_file") ?? UNKNOWN), interpreter);
  module.libc = ["link_libc", "link_libcpp"].some((name) => truthOf(fieldOf(options, name)));
  module.target = options.kind === "struct" ? targetOf(fieldOf(options, "target")) : { kind: "unknown" };
  module.optimize = modeOf(fieldOf(options, "optimize"));
  module.singleThreaded = truthOf(fieldOf(options, "single_threaded"));
  for (const item of itemsOf(fieldOf(options, "imports")) ?? []) {
    addImport(module, fieldOf(item, "name") ?? UNKNOWN, fieldOf(item, "module") ?? UNKNOWN, interpreter);
  }
  return module;
}

export function translatedModule(translation: Translation, interpreter: Interpreter): Module {
  const { libc, target, optimize } = translation;
  return Object.assign(rootedAt(translation, interpreter), { libc, target, optimize });
}

/** Records a `.{ .name = …, .module = … }` by its name, whichever module it goes to. */
export function noteImport(item: Value, interpreter: Interpreter): void {
  const target = payloadOf(fieldOf(item, "module") ?? UNKNOWN);
  if (target.kind === "module" || target.kind === "external")
    note(interpreter.script.imports, fieldOf(item, "name") ?? UNKNOWN, target, interpreter);
}

/** Adds a binding to a table of them by name. Nothing if the name is not known. */
export function note(
  names: Map<string, Binding[]>,
  key: Value,
  value: Value,
  interpreter: Interpreter,
): Binding | undefined {
  const name = textOf(key);
  if (name === undefined) return undefined;
  const target = value.kind === "module" || value.kind === "external" ? value : undefined;
  const binding = { name, target, reachability: interpreter.flow.reachabilitySince() };
  interpreter.stepsLeft -= STEPS_PER_RECORD;
  if (!names.get(name)?.push(binding)) names.set(name, [binding]);
  return binding;
}

/** Whether a plain build that makes something also comes to the code being read. */
export function reachabilityFor(subject: Value | undefined, { flow, createdUnder }: Interpreter): number {
  return flow.reachabilitySince(subject && createdUnder.get(subject));
}

export function addImport(
  module: Module | undefined,
  name: Value,
  target: Value,
  interpreter: Interpreter,
): Value {
  const binding = note(interpreter.script.imports, name, target, interpreter);
  if (!module || !binding) return NOTHING;
  const reachability = reachabilityFor(module, interpreter);
  // A later `addImport` of a name replaces the earlier ones.
  if (reachability === Reachability.Always)
    module.imports = module.imports.filter((one) => one.name !== binding.name);
  module.imports.push({ ...binding, reachability });
  return NOTHING;
}

export function rootedAt(root: Module["root"], interpreter: Interpreter): Module {
  const { script, flow, createdUnder } = interpreter;
  interpreter.stepsLeft -= STEPS_PER_RECORD;
  const module: Module = {
    kind: "module",
    root,
    imports: [],
    links: [],
    libc: false,
    c: emptyC(),
    reachability: flow.reachabilitySince(),
  };
  script.modules.push(module);
  createdUnder.set(module, flow.now);
  return module;
}

export function rootOf(value: Value): Module["root"] {
  return value.kind === "generated" ? value.root : fileOf(value);
}

/** From `b.path`, `addWriteFiles`, a `LazyPath` that is written out, or the older `.{ .path = "…" }`. */
export function fileOf(value: Value | undefined): FileRoot | WrittenFile | undefined {
  if (value?.kind === "path" || value?.kind === "written") return value;
  const absolute = fieldOf(value, "cwd_relative");
  if (absolute?.kind === "path") return absolute;
  const inPackage = fieldOf(value, "src_path");
  const owner = fieldOf(inPackage, "owner");
  const via = inPackage ? owner?.kind === "builder" && owner.via : [];
  const path = textOf(fieldOf(inPackage, "sub_path") ?? fieldOf(value, "path"));
  return via && path !== undefined ? { kind: "path", via, path } : undefined;
}
