import type { Call, Interpreter } from "./interpreter";
import { type CSettings, type Include, type Program, Reachability, type Translation } from "./model";
import { fileOf } from "./modules";
import { modeOf, targetOf } from "./targets";
import { codeOf, fieldOf, itemsOf, literal, textOf, truthOf, UNKNOWN, type Value } from "./values";

const INCLUDE_KINDS = new Map<string, Include["kind"]>([
  ["addIncludePath", "normal"],
  ["addSystemIncludePath", "system"],
  ["addAfterIncludePath", "after"],
]);
const ABSOLUTE = /^([/\\]|[A-Za-z]:)/;

/** Records what a method of a module or a translation means for the C preprocessor. */
export function changeC(c: CSettings, { name, values }: Call, reachability: number): void {
  if (reachability === Reachability.Never) return;
  const [first = UNKNOWN, second = UNKNOWN] = values;
  const text = textOf(first);
  const kind = INCLUDE_KINDS.get(name);
  if (kind) addInclude(c, first, kind);
  else if (/^(addConfigHeader|linkLibrary|addObject)$/.test(name)) addInclude(c, first, "normal");
  else if (name.startsWith("linkSystemLibrary") && text) c.systemLibraries.push(text);
  else if (name === "addCMacro" || name === "defineCMacro")
    define(c, text, codeOf(second) === "null" ? "1" : textOf(second), reachability);
  else if (name === "defineCMacroRaw") addFlag(c, text && `-D${text}`, reachability);
  else if (name === "addCFlags") addFlags(c, first, reachability);
}

export function emptyC(): CSettings {
  return { includes: [], macros: [], headers: [], systemLibraries: [], isOpen: false };
}

/** From the options of `b.addTranslateC`, or those of the translate-c package's `Translator.init`. */
export function createTranslation(options: Value, { flow, createdUnder }: Interpreter): Translation {
  const translation: Translation = {
    kind: "translation",
    header: fileOf(fieldOf(options, "root_source_file") ?? fieldOf(options, "c_source_file")),
    c: emptyC(),
    libc: truthOf(fieldOf(options, "link_libc") ?? literal(true)) === true,
    target: targetOf(fieldOf(options, "target")),
    optimize: modeOf(fieldOf(options, "optimize")),
  };
  const flags = fieldOf(options, "extra_args");
  if (flags) addFlags(translation.c, flags, Reachability.Always);
  for (const library of itemsOf(fieldOf(options, "link_system_libs")) ?? []) {
    const name = textOf(fieldOf(library, "name"));
    if (name) translation.c.systemLibraries.push(name);
  }
  createdUnder.set(translation, flow.now);
  return translation;
}

/** Records `installHeader` and its kin, by which a library gives headers to whatever links it. */
export function installHeaders({ headers }: Program, { name, values }: Call): void {
  const [first = UNKNOWN, second] = values;
  const destination = textOf(second);
  if (name === "installConfigHeader" || name === "installLibraryHeaders") headers.push(...headersIn(first));
  else if (/^installHeader(sDirectory)?$/.test(name) && destination !== undefined)
    headers.push({
      kind: "header",
      name: destination,
      source: fileOf(first),
      isFolder: name !== "installHeader",
    });
}

function addInclude(c: CSettings, value: Value, kind: Include["kind"]): void {
  const written = textOf(fieldOf(value, "cwd_relative"));
  const path = written === undefined ? fileOf(value) : pathOf(written);
  const headers = headersIn(value);
  if (typeof path === "string" || path?.kind === "path") c.includes.push({ path, kind });
  else if (headers.length > 0) for (const header of headers) c.headers.push(header);
  else c.isOpen = true;
}

function headersIn(value: Value): CSettings["headers"] {
  if (value.kind === "program" || value.kind === "external") return [value];
  return value.kind === "folder" ? value.files : value.kind === "configHeader" ? [value.header] : [];
}

/** `zig build` is taken to run in the project's folder. */
function pathOf(text: string): Include["path"] {
  return ABSOLUTE.test(text) ? text : { kind: "path", via: [], path: text };
}

function addFlags(c: CSettings, flags: Value, reachability: number): void {
  for (const flag of itemsOf(flags) ?? [UNKNOWN]) addFlag(c, textOf(flag), reachability);
}

function addFlag(c: CSettings, flag: string | undefined, reachability: number): void {
  const [, name, value = "1"] = /^-D([^=]+)(?:=(.*))?$/s.exec(flag ?? "") ?? [];
  if (name) define(c, name, value, reachability);
  else if (flag && /^-I./.test(flag)) c.includes.push({ path: pathOf(flag.slice(2)), kind: "normal" });
  else c.isOpen ||= flag === undefined || /^-([DUI]|i)/.test(flag);
}

function define(
  c: CSettings,
  name: string | undefined,
  value: string | undefined,
  reachability: number,
): void {
  if (name === undefined) c.isOpen = true;
  else c.macros.push({ name, value: reachability === Reachability.Always ? value : undefined });
}
