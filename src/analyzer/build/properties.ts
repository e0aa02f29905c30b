import { install, installStep } from "./builder";
import type { Interpreter } from "./interpreter";
import { contentsOf, isListType, newList } from "./lists";
import { AS_DEPENDENCY, Reachability } from "./model";
import { reachabilityFor, rootOf } from "./modules";
import { membersOf } from "./reflection";
import { standardMember } from "./standard";
import { DEFAULT_MODE, modeOf, resolvedTarget, targetOf } from "./targets";
import { bytesOf, literal, ofBytes, truthOf, UNKNOWN, type Value } from "./values";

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
      if (name === "c_macros") return { kind: "macros", module: owner };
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
      return installStep();
    case "builder.modules":
      return { kind: "table" };
    case "module.owner":
    case "program.owner":
    case "step.owner":
      return { kind: "builder", via: [] };
  }
  // By these a script tells whether it is the one that `zig build` was run on.
  if (owner.kind === "builder" && /^(dep_prefix|pkg_hash)$/.test(name))
    return owner.via.length > 0 || AS_DEPENDENCY in interpreter.given ? UNKNOWN : ofBytes("");
  const text = name === "len" ? bytesOf(owner) : undefined;
  if (text !== undefined) return literal(`${text.length}`);
  if (owner.kind === "dependency" && name === "builder") return { kind: "builder", via: owner.via };
  if (owner.kind === "module" && name === "import_table") return { kind: "table", module: owner };
  if (owner.kind !== "program") return UNKNOWN;
  if (name === "step") return owner;
  return (name === "root_module" && owner.module) || UNKNOWN;
}

export function setProperty(owner: Value, name: string, value: Value, interpreter: Interpreter): void {
  const reachability = reachabilityFor(owner, interpreter);
  if (reachability === Reachability.Never) return;
  if (owner.kind === "builder" && name === "default_step") install(value, interpreter);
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
