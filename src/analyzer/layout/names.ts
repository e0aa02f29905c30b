import { evaluate } from "../resolve/evaluate";
import { declared, type Frame } from "../resolve/model";
import { followAliases } from "../resolve/resolve";
import { lookUp, memberNamed } from "../resolve/scope";
import { isContainer, type Node } from "../syntax/node";
import type { Source } from "../syntax/source";

/** A file that the compiler knows by a dotted name, and how to write it where nothing names it. */
export interface NamedFile {
  source: Source;
  written: string;
}

/**
 * The compiler names a type by its file's path in its module, then the declarations around it. This gives
 * that name as it can be written at a place. One that several files could have stays as it is.
 */
export function nameAt(
  place: Node,
  dotted: string,
  filesNamed: (dotted: string) => NamedFile[],
  frame: Frame,
): string {
  const parts = dotted.split(".");
  for (let length = parts.length; length > 0; length--) {
    const rest = parts.slice(length);
    const files = filesNamed(parts.slice(0, length).join(".")).filter(({ source }) =>
      rest.length === 0 ? hasFields(source) : source.membersNamed(rest[0] ?? "").length > 0,
    );
    if (files.length > 1) break;
    if (files[0]) return nameIn(files[0], rest, place, frame);
  }
  return dotted;
}

function hasFields(source: Source): boolean {
  return source.members().some(({ kind }) => kind === "field");
}

function nameIn({ source, written }: NamedFile, path: string[], place: Node, frame: Frame): string {
  const steps: Node[] = [source.root];
  for (const name of path) {
    const outer = steps.at(-1);
    const container = outer?.parent ? outer.child("value") : outer;
    const member =
      container && isContainer(container) ? memberNamed(container, name, "declaration") : undefined;
    if (!member) break;
    steps.push(member);
  }
  const local = steps.length <= path.length ? lookUp(path.at(-1) ?? "", place) : undefined;
  if (local && !local.member && source === place.source && steps.at(-1)?.contains(local.first))
    return path.at(-1) ?? "";

  for (let index = steps.length - 1; index >= 0; index--) {
    const [step, own] = [steps[index], path[index - 1]];
    const name = own !== undefined && lookUp(own, place) === step ? own : aliasOf(step, place, frame);
    if (name) return [name, ...path.slice(index)].join(".");
  }
  return [written, ...path].join(".");
}

/** A constant of the place's file that stands for a declaration or a file. */
function aliasOf(target: Node | undefined, { source }: Node, frame: Frame): string | undefined {
  const { tokens } = source;
  const alias = source.members().find((member) => {
    // Only a name, or an import and a few names, can be one.
    if (member.kind !== "const" || member.last - member.keyword > 16) return false;
    const node = source.tree(member);
    if (followAliases(declared(node, frame)).at(-1)?.node === target) return true;
    const denoted = target?.parent ? undefined : evaluate(node.child("value"), frame).denotes;
    return denoted?.kind === "container" && denoted.node === target;
  });
  return alias?.name === undefined ? undefined : tokens.slice(alias.name);
}
