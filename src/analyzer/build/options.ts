import { decode, encode } from "../syntax/bytes";
import { identifier, isPrimitiveType } from "../syntax/literals";
import type { Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Source } from "../syntax/source";
import type { Call } from "./interpreter";
import { type Option, type Options, type Place, Reachability } from "./model";
import { codeOf, textOf, type Value } from "./values";
import { placeOf } from "./written-files";

const UNSET = "set_by_the_build";
const LITERAL = /^(string|integer|float|boolean|character)$/;

/** The module that `zig build` would write for some options, and where each of its lines comes from. */
export function writeOptions({ entries, place }: Options): { text: string; places: Place[] } {
  const lines: [string, Place][] = [["//! The options that build.zig adds.", place]];
  const add = (line: string | undefined, from: Place): void => {
    if (line && (line.startsWith("///") || !lines.some(([other]) => other === line)))
      lines.push([line, from]);
  };
  for (const { name, type, declares, value, isFixed, reachability, place } of entries) {
    const known = reachability === Reachability.Always && type ? value : undefined;
    add(declares, place);
    if (known !== undefined && !isFixed) add("/// Its value in a build with no `-D` options.", place);
    add(`pub const ${identifier(encode(name))}${type ? `: ${type}` : ""} = ${known ?? UNSET};`, place);
  }
  add(`const ${UNSET} = @compileError("an option's value is not known until \`zig build\` has run");`, place);
  add('const std = @import("std");', place);
  return { text: lines.map(([line]) => line).join("\n"), places: lines.map(([, from]) => from) };
}

/** Whether a file that `zig build` left could be these options, as the script has them now. */
export function isWrittenFrom({ entries, isOpen }: Options, source: Source): boolean {
  const { tokens } = source;
  const written = new Map<string, string>();
  for (const { name, last } of source.members()) {
    // Declarations without a type are the enums and structs that options use.
    if (name !== undefined && tokens.kind(name + 1) === Kind.Colon)
      written.set(decode(tokens.name(name)), tokens.slice(name + 2, last - 1));
  }
  const agrees = ({ name, type, value, isFixed, reachability }: Option): boolean => {
    const text = written.get(name);
    if (text === undefined) return reachability !== Reachability.Always;
    const isPlain =
      isFixed && reachability === Reachability.Always && /^(true|false|\d+|"[\w ./-]*")$/.test(value ?? "");
    if (type && isPrimitiveType(type) && !text.startsWith(`${type} =`)) return false;
    return !isPlain || text.endsWith(`= ${value}`);
  };
  const known = [...written.keys()].filter((name) => entries.some((entry) => entry.name === name));
  return known.length > 0 && (isOpen || known.length === written.size) && entries.every(agrees);
}

/** For a file that may be built with any of several options steps: what they all agree on. */
export function commonOptions([first, ...others]: [Options, ...Options[]]): Options {
  const steps = [first, ...others];
  const all = steps.flatMap(({ entries }) => entries);
  const entries = all
    .filter((entry) => all.find(({ name }) => name === entry.name) === entry)
    .map((entry): Option => {
      const twins = all.filter(({ name }) => name === entry.name);
      const isShared = (key: keyof Option): boolean => twins.every((twin) => twin[key] === entry[key]);
      return {
        ...entry,
        type: isShared("type") && isShared("declares") ? entry.type : undefined,
        value: isShared("value") ? entry.value : undefined,
        isFixed: entry.isFixed && isShared("isFixed"),
        reachability:
          twins.length === steps.length && isShared("reachability") ? entry.reachability : Reachability.Maybe,
      };
    });
  return { ...first, entries, isOpen: steps.some(({ isOpen }) => isOpen) };
}

/** Records an `addOption` or `addOptionPath`. */
export function addOption(
  options: Options,
  { name: method, values, nodes, node }: Call,
  reachability: number,
): void {
  const isPath = method !== "addOption";
  const name = textOf(values[isPath ? 0 : 1]);
  if (name === undefined) {
    options.isOpen = true;
    return;
  }
  const entry: Option = {
    name,
    ...(isPath ? { type: "[]const u8" } : typeOf(nodes[0], values[0])),
    value: isPath ? undefined : codeOf(values[2]),
    isFixed: LITERAL.test(nodes[2]?.type ?? ""),
    reachability,
    place: placeOf(node),
  };
  // Two calls with one name are in branches that exclude each other.
  const twin = options.entries.find((other) => other.name === name);
  if (!twin) options.entries.push(entry);
  else if (twin.reachability === Reachability.Never && reachability !== Reachability.Never)
    Object.assign(twin, entry, { isFixed: false });
  else
    Object.assign(twin, {
      isFixed: false,
      type: reachability === Reachability.Never || twin.type === entry.type ? twin.type : undefined,
    });
}

/** A type as it can be written outside the script: one of Zig's or std's, or a copy of a plain enum. */
function typeOf(written: Node | undefined, value: Value | undefined): Pick<Option, "type" | "declares"> {
  const text = written?.text.replace(/\s+/g, " ") ?? "";
  const [, base = ""] = /^(?:\?|\[\d*(?::0)?\]|const )*([\w.]+)$/.exec(text) ?? [];
  if (isPrimitiveType(base) || base.startsWith("std.")) return { type: text };
  const node = value?.kind === "container" && value.node.type === "enum_declaration" ? value.node : undefined;
  if (!node || !base) return { type: undefined };

  const { source } = node;
  const head = source.tokens.slice(node.first, source.braceOf(node) - 1);
  const tags = source
    .members(node)
    .filter(({ kind }) => kind === "field")
    .map(({ first, last }) => source.tokens.slice(first, last).replace(/,$/, ""));
  const isPlain =
    /^enum ?(\([iu]\d+\))?$/.test(head) && tags.every((tag) => /^(\w+|@"[^"\n]*")( = -?\d\w*)?$/.test(tag));
  const type = base.slice(base.lastIndexOf(".") + 1);
  return isPlain
    ? { type, declares: `pub const ${type} = ${head} { ${tags.join(", ")} };` }
    : { type: undefined };
}
