import type { Interpreter } from "./interpreter";
import { type Binding, type Module, Reachability } from "./model";
import { fieldOf, itemsOf, NOTHING, payloadOf, textOf, truthOf, UNKNOWN, type Value } from "./values";

/** A module from the options of `createModule`. */
export function createModule(options: Value, interpreter: Interpreter): Module {
  const module = rootedAt(rootOf(fieldOf(options, "root_source_file") ?? UNKNOWN), interpreter);
  module.libc = ["link_libc", "link_libcpp"].some((name) => truthOf(fieldOf(options, name)));
  for (const item of itemsOf(fieldOf(options, "imports")) ?? []) {
    addImport(module, fieldOf(item, "name") ?? UNKNOWN, fieldOf(item, "module") ?? UNKNOWN, interpreter);
  }
  return module;
}

/** A `.{ .name = …, .module = … }` that no module is known to take. */
export function noteImport(item: Value, interpreter: Interpreter): void {
  const target = payloadOf(fieldOf(item, "module") ?? UNKNOWN);
  if (target.kind === "module" || target.kind === "external")
    note(interpreter.script.imports, fieldOf(item, "name") ?? UNKNOWN, target, interpreter);
}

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
  if (!names.get(name)?.push(binding)) names.set(name, [binding]);
  return binding;
}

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
  // The last one that runs replaces the others.
  if (reachability === Reachability.Always)
    module.imports = module.imports.filter((one) => one.name !== binding.name);
  module.imports.push({ ...binding, reachability });
  return NOTHING;
}

export function rootedAt(root: Module["root"], { script, flow, createdUnder }: Interpreter): Module {
  const module: Module = {
    kind: "module",
    root,
    imports: [],
    links: [],
    libc: false,
    reachability: flow.reachabilitySince(),
  };
  script.modules.push(module);
  createdUnder.set(module, flow.now);
  return module;
}

/** From `b.path`, an options step, or the older `.{ .path = "…" }`. */
export function rootOf(value: Value): Module["root"] {
  if (value.kind === "path" || value.kind === "generated") return value.kind === "path" ? value : value.root;
  const path = textOf(fieldOf(value, "path"));
  return path === undefined ? undefined : { kind: "path", via: [], path };
}
