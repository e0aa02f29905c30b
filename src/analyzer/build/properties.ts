import type { Interpreter } from "./interpreter";
import { Reachability } from "./model";
import { reachabilityFor, rootOf } from "./modules";
import { literal, struct, truthOf, UNKNOWN, type Value } from "./values";

/** A field of one of `std.Build`'s objects. */
export function property(owner: Value, name: string, interpreter: Interpreter): Value {
  const record = (fields: Record<string, Value>): Value => struct(Object.entries(fields), interpreter.flow);
  const { os, arch } = interpreter.host;
  const tag = (word: string): Value => (word ? literal(`.${word}`) : UNKNOWN);
  const machine = (): Record<string, Value> => ({
    os: record({ tag: tag(os) }),
    cpu: record({ arch: tag(arch) }),
  });
  switch (`${owner.kind}.${name}`) {
    case "builder.host":
      return record({ ...machine(), result: record(machine()), target: record(machine()) });
    case "builder.graph":
      return owner;
    case "builder.release_mode":
      return literal(".off");
    case "builder.default_step":
      return { kind: "install" };
    case "builder.modules":
      return { kind: "table" };
    case "module.owner":
      return { kind: "builder", via: [] };
  }
  if (owner.kind === "dependency" && name === "builder") return { kind: "builder", via: owner.via };
  if (owner.kind === "module" && name === "import_table") return { kind: "table", module: owner };
  if (owner.kind !== "program") return UNKNOWN;
  if (name === "step") return record({ owner: { kind: "builder", via: [] } });
  return (name === "root_module" && owner.module) || UNKNOWN;
}

export function setProperty(owner: Value, name: string, value: Value, interpreter: Interpreter): void {
  const reachability = reachabilityFor(owner, interpreter);
  if (reachability === Reachability.Never) return;
  if (owner.kind === "module" && /^link_libc(pp)?$/.test(name) && reachability === Reachability.Always)
    owner.libc = truthOf(value) === true || (name !== "link_libc" && owner.libc);
  if (owner.kind === "module" && name === "root_source_file")
    owner.root = reachability === Reachability.Always ? rootOf(value) : undefined;
  if (owner.kind === "program" && name === "use_llvm")
    owner.llvm = reachability === Reachability.Always ? truthOf(value) : undefined;
}
