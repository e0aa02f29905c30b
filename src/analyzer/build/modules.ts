import { type Binding, type Module, Odds } from "./model";
import type { Reading } from "./reading";
import { fieldOf, itemsOf, NOTHING, payloadOf, textOf, truthOf, UNKNOWN, type Value } from "./values";

/** A module from the options of `createModule`. */
export function createModule(options: Value, reading: Reading): Module {
  const module = rootedAt(rootOf(fieldOf(options, "root_source_file") ?? UNKNOWN), reading);
  module.libc = ["link_libc", "link_libcpp"].some((name) => truthOf(fieldOf(options, name)));
  for (const item of itemsOf(fieldOf(options, "imports")) ?? []) {
    addImport(module, fieldOf(item, "name") ?? UNKNOWN, fieldOf(item, "module") ?? UNKNOWN, reading);
  }
  return module;
}

/** A `.{ .name = …, .module = … }` that no module is known to take. */
export function noteImport(item: Value, reading: Reading): void {
  const target = payloadOf(fieldOf(item, "module") ?? UNKNOWN);
  if (target.kind === "module" || target.kind === "foreign")
    note(reading.script.imports, fieldOf(item, "name") ?? UNKNOWN, target, reading);
}

export function note(
  names: Map<string, Binding[]>,
  key: Value,
  value: Value,
  reading: Reading,
): Binding | undefined {
  const name = textOf(key);
  if (name === undefined) return undefined;
  const target = value.kind === "module" || value.kind === "foreign" ? value : undefined;
  const binding = { name, target, odds: reading.course.oddsSince() };
  if (!names.get(name)?.push(binding)) names.set(name, [binding]);
  return binding;
}

export function oddsFor(subject: Value | undefined, { course, births }: Reading): number {
  return course.oddsSince(subject && births.get(subject));
}

export function addImport(module: Module | undefined, name: Value, target: Value, reading: Reading): Value {
  const binding = note(reading.script.imports, name, target, reading);
  if (!module || !binding) return NOTHING;
  const odds = oddsFor(module, reading);
  // The last one that runs replaces the others.
  if (odds === Odds.Sure) module.imports = module.imports.filter((one) => one.name !== binding.name);
  module.imports.push({ ...binding, odds });
  return NOTHING;
}

export function rootedAt(root: Module["root"], { script, course, births }: Reading): Module {
  const module: Module = {
    kind: "module",
    root,
    imports: [],
    links: [],
    libc: false,
    odds: course.oddsSince(),
  };
  script.modules.push(module);
  births.set(module, course.now);
  return module;
}

/** From `b.path`, an options step, or the older `.{ .path = "…" }`. */
export function rootOf(value: Value): Module["root"] {
  if (value.kind === "path" || value.kind === "generated") return value.kind === "path" ? value : value.root;
  const path = textOf(fieldOf(value, "path"));
  return path === undefined ? undefined : { kind: "path", via: [], path };
}
