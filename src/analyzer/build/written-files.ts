import type { Node } from "../syntax/node";
import type { Call, Interpreter } from "./interpreter";
import { contentsOf } from "./lists";
import { type Header, type Place, Reachability, type WrittenFile } from "./model";
import { fileOf, reachabilityFor } from "./modules";
import {
  bytesOf,
  type ConfigHeader,
  codeOf,
  type Folder,
  fieldOf,
  NOTHING,
  tagOf,
  textOf,
  UNKNOWN,
  type Value,
} from "./values";

/** A method of the step that `addWriteFiles` makes. */
export function folderValue(folder: Folder, { name, values, node }: Call, interpreter: Interpreter): Value {
  if (name === "getDirectory") return folder;
  const [first = UNKNOWN, second = UNKNOWN] = values;
  const path = textOf(name === "add" ? first : second);
  if (name === "path") return folder.files.findLast((file) => file.name === path)?.source ?? UNKNOWN;
  if (path === undefined || !/^add(Copy(File|Directory))?$/.test(name)) return UNKNOWN;
  const text = bytesOf(second.kind === "list" ? contentsOf(second, interpreter) : second);
  const written: WrittenFile | undefined =
    name === "add" && text !== undefined
      ? { kind: "written", name: path, text, place: placeOf(node) }
      : undefined;
  const source = name === "add" ? written : fileOf(first);
  if (reachabilityFor(folder, interpreter) !== Reachability.Never)
    folder.files.push({ kind: "header", name: path, source, isFolder: name === "addCopyDirectory" });
  // A copy stands for the file that it is made from.
  return (name !== "addCopyDirectory" && source) || UNKNOWN;
}

/** `b.addConfigHeader(options, values)`. The text of one that fills in a template is not known. */
export function createConfigHeader({ values, node }: Call, interpreter: Interpreter): ConfigHeader {
  const [options, macros] = values;
  const style = fieldOf(options, "style");
  const template = style?.kind === "struct" ? fileOf([...style.fields.values()][0]) : undefined;
  const derived = template?.kind === "path" ? /([^/]+\.h)\.in$/.exec(template.path)?.[1] : undefined;
  const name = textOf(fieldOf(options, "include_path")) ?? derived ?? "config.h";
  const isBlank = options?.kind === "struct" && (!style || tagOf(style) === "blank");
  const source: Header["source"] = isBlank
    ? { kind: "written", name, text: "", place: placeOf(node) }
    : undefined;
  const config: ConfigHeader = {
    kind: "configHeader",
    header: { kind: "header", name, source, isFolder: false },
  };
  interpreter.createdUnder.set(config, interpreter.flow.now);
  addDefinitions(config, macros?.kind === "struct" ? [...macros.fields] : undefined, interpreter);
  return config;
}

export function configHeaderValue(
  config: ConfigHeader,
  { name, values }: Call,
  interpreter: Interpreter,
): Value {
  const [first] = values;
  const macro = name === "addValue" ? bytesOf(first) : undefined;
  if (name === "getOutputDir") return config;
  if (macro !== undefined) addDefinitions(config, [[macro, values[2] ?? UNKNOWN]], interpreter);
  else if (name.startsWith("add"))
    addDefinitions(config, first?.kind === "struct" ? [...first.fields] : undefined, interpreter);
  return UNKNOWN;
}

export function placeOf({ source, first }: Node): Place {
  return { path: source.path, row: source.tokens.row(first) };
}

/** One macro that is not known makes the whole header unknown. */
function addDefinitions(
  config: ConfigHeader,
  macros: [string, Value][] | undefined,
  interpreter: Interpreter,
): void {
  const { header } = config;
  const reachability = reachabilityFor(config, interpreter);
  if (header.source?.kind !== "written" || reachability === Reachability.Never) return;
  const lines = macros?.map(([name, value]) => {
    if (value === NOTHING) return `#define ${name}\n`;
    const code = codeOf(value);
    const text = code === "true" ? "1" : code === "false" ? "0" : (tagOf(value) ?? code);
    return code === "null" ? "" : text && `#define ${name} ${text}\n`;
  });
  if (!lines || lines.includes(undefined) || reachability !== Reachability.Always) header.source = undefined;
  else header.source.text += lines.join("");
}
