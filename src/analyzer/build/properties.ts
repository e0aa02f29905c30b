import type { Interpreter } from "./interpreter";
import { contentsOf, isListType, newList } from "./lists";
import { Reachability } from "./model";
import { reachabilityFor, rootOf } from "./modules";
import { membersOf } from "./reflection";
import { standardMember } from "./standard";
import { DEFAULT_MODE, modeOf, resolvedTarget, targetOf } from "./targets";
import { literal, record, truthOf, UNKNOWN, type Value } from "./values";

/** A field of something that the script does not declare, such as one of `std.Build`'s objects. */
export function property(owner: Value, name: string, interpreter: Interpreter): Value {
  switch (owner.kind) {
    case "std":
      return name === "empty" && isListType(owner)
        ? newList(owner, interpreter)
        : standardMember(owner, name);
    case "list":
      return name === "items" ? contentsOf(owner, interpreter) : name === "writer" ? owner : UNKNOWN;
    case "typeInfo":
      return /^(struct|enum|union)$/.test(name) ? owner : membersOf(owner.of, name, interpreter);
    case "translator":
      if (name === "output_file") return { kind: "generated", root: owner.translation };
      return name === "mod" ? owner.module : UNKNOWN;
    case "module":
      if (name === "resolved_target" && owner.target) return resolvedTarget(owner.target, interpreter);
      if (name === "optimize" && owner.optimize)
        return owner.optimize === "Debug" ? DEFAULT_MODE : literal(`.${owner.optimize}`);
  }
  switch (`${owner.kind}.${name}`) {
    case "builder.host":
      return resolvedTarget({ kind: "host" }, interpreter);
    case "builder.graph":
      return owner;
    case "builder.release_mode":
      return literal(".off");
    case "builder.default_step":
      return { kind: "install" };
    case "builder.modules":
      return { kind: "table" };
    case "module.owner":
    case "program.owner":
      return { kind: "builder", via: [] };
  }
  if (owner.kind === "dependency" && name === "builder") return { kind: "builder", via: owner.via };
  if (owner.kind === "module" && name === "import_table") return { kind: "table", module: owner };
  if (owner.kind !== "program") return UNKNOWN;
  if (name === "step") return record({ owner: { kind: "builder", via: [] } }, interpreter.flow);
  return (name === "root_module" && owner.module) || UNKNOWN;
}

export function setProperty(owner: Value, name: string, value: Value, interpreter: Interpreter): void {
  const reachability = reachabilityFor(owner, interpreter);
  if (reachability === Reachability.Never) return;
  if (owner.kind === "module" && /^link_libc(pp)?$/.test(name) && reachability === Reachability.Always)
    owner.libc = truthOf(value) === true || (name !== "link_libc" && owner.libc);
  const known = reachability === Reachability.Always ? value : UNKNOWN;
  if (owner.kind === "program" && name === "use_llvm") owner.llvm = truthOf(known);
  if (owner.kind !== "module") return;
  if (name === "root_source_file") owner.root = rootOf(known);
  if (name === "resolved_target") owner.target = targetOf(known);
  if (name === "optimize") owner.optimize = modeOf(known);
  if (name === "single_threaded") owner.singleThreaded = truthOf(known);
}
