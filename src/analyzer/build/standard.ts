import type { Call, Interpreter } from "./interpreter";
import { isListType, newList } from "./lists";
import { membersOf, tagsOf } from "./reflection";
import { modelName, parseQuery } from "./targets";
import {
  bytesOf,
  codeOf,
  fieldOf,
  literal,
  NULL,
  ofBytes,
  type Standard,
  textOf,
  UNKNOWN,
  type Value,
} from "./values";

const ENUM_TAG = /^(?:Target\.(?:Cpu\.Arch|Os\.Tag|Abi)|(?:builtin|lang)\.Optimize(?:Mode)?)\.(\w+)$/;

/** A call into std, whose source is not read: the few functions that scripts choose by are known by name. */
export function standardValue(owner: Standard, call: Call, interpreter: Interpreter): Value | undefined {
  const { name, values } = call;
  const [first = UNKNOWN] = values;
  const path = pathOf(owner, name);
  if (isListType(owner) && /^(init|initCapacity|fixed)$/.test(name)) return newList(owner, interpreter);
  if (isListType({ kind: "std", path }))
    return { kind: "std", path: `${path}(${call.nodes[0]?.text === "u8" ? "u8" : ""})` };
  if (owner.path === "mem") return searched(name, values);
  if (/^Target\.\w+\.featureSet$/.test(path)) return first;
  switch (path) {
    case "Build.parseTargetQuery":
    case "Target.Query.parse": {
      const [triple = literal('"native"'), cpu = NULL] = ["arch_os_abi", "cpu_features"].map((field) =>
        fieldOf(first, field),
      );
      const text = first.kind === "struct" ? textOf(triple) : undefined;
      return text === undefined ? UNKNOWN : parseQuery(text, textOf(cpu), interpreter);
    }
    case "enums.values":
    case "meta.tags":
      return tagsOf(first, interpreter);
    case "meta.fields":
      return membersOf(first, "fields", interpreter);
    case "meta.fieldNames":
      return membersOf(first, "field_names", interpreter);
    default:
      return undefined;
  }
}

/** `std.a.b` stands for itself, unless it is a tag or the name of a CPU. */
export function standardMember(owner: Standard, name: string): Value {
  const model = name === "name" ? modelName(owner) : undefined;
  const path = pathOf(owner, name);
  const tag = ENUM_TAG.exec(path)?.[1];
  return model ? ofBytes(model) : tag ? literal(`.${tag}`) : { kind: "std", path };
}

const pathOf = ({ path }: Standard, name: string): string => (path ? `${path}.${name}` : name);

/** `std.mem.eql(u8, a, b)` and its kin, on strings that are known. */
function searched(name: string, values: Value[]): Value | undefined {
  const [text, part] = [bytesOf(values[1]), bytesOf(values.at(-1))];
  if (text === undefined || part === undefined) return undefined;
  if (name === "eql") return literal(text === part);
  if (name === "startsWith" || name === "endsWith") return literal(text[name](part));
  if (name === "indexOf" || name === "find")
    return text.includes(part) ? literal(`${text.indexOf(part)}`) : NULL;
  return name === "containsAtLeast" && codeOf(values[2]) === "1" ? literal(text.includes(part)) : undefined;
}
