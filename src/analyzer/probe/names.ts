import { memberValue } from "../resolve/access";
import { describeType } from "../resolve/display/describe";
import { Namer } from "../resolve/display/naming";
import { evaluate } from "../resolve/evaluate";
import type { Frame } from "../resolve/model";
import { lookUp } from "../resolve/scope";
import type { Source } from "../syntax/source";

/** A file that the compiler knows by a dotted name, and how to write it where nothing names it. */
export interface NamedFile {
  source: Source;
  written: string;
}

/**
 * The compiler names a type by its file's path in its module, then the declarations around it. This gives
 * that name as it can be written at the run's place. One that several files could have stays as it is.
 */
export function nameAt(dotted: string, filesNamed: (dotted: string) => NamedFile[], frame: Frame): string {
  const parts = dotted.split(".");
  for (let length = parts.length; length > 0; length--) {
    const rest = parts.slice(length);
    const files = filesNamed(parts.slice(0, length).join(".")).filter(({ source }) =>
      rest.length === 0 ? hasFields(source) : source.membersNamed(rest[0] ?? "").length > 0,
    );
    if (files.length > 1) break;
    if (files[0]) return nameIn(files[0], rest, frame);
  }
  return dotted;
}

function hasFields(source: Source): boolean {
  return source.members().some(({ kind }) => kind === "field");
}

function nameIn({ source, written }: NamedFile, path: string[], frame: Frame): string {
  const { place } = frame.run;
  const { type, denotes } = path.reduce(memberValue, evaluate(source.root, frame));
  const name = type.kind === "function" ? new Namer("any").nameOf(type) : denotes && describeType(denotes);
  // The resolver's `@import(…)` may be wrong, as only the compiler's plan knows the file's module.
  if (name && !name.startsWith("@import(")) return name;
  const last = path.at(-1) ?? "";
  const local = source === place.source && path.length > 1 ? lookUp(last, place) : undefined;
  return local && !local.member ? last : [written, ...path].join(".");
}
