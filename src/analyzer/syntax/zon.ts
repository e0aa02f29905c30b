import { decode } from "./bytes";
import { unquote } from "./literals";
import type { Node } from "./node";
import { Kind } from "./scan";
import type { Source } from "./source";
import type { Tokens } from "./tokens";

/** Where a build.zig.zon says that a dependency is. */
export interface Dependency {
  path?: string;
  hash?: string;
}

/** The one expression of a .zon file. Read as Zig, it is a field with no name. */
export function zonValue(source: Source): Node | undefined {
  const [member] = source.members();
  return member && source.tree(member).child("type");
}

/** The `.dependencies` of a build.zig.zon. */
export function readDependencies(tokens: Tokens): Map<string, Dependency> {
  const text = (token: number | undefined): string | undefined =>
    isString(tokens, token) ? decode(unquote(tokens.slice(token))) : undefined;
  const dependencies = new Map<string, Dependency>();
  for (const [name, entry] of dependencyFields(tokens))
    dependencies.set(name, { path: text(entry.get("path")), hash: text(entry.get("hash")) });
  return dependencies;
}

/** The strings of a build.zig.zon that are paths: each dependency's `.path`, and the entries of `.paths`. */
export function manifestPaths(tokens: Tokens): { dependencies: number[]; included: number[] } {
  const strings = (some: (number | undefined)[]): number[] => some.filter((token) => isString(tokens, token));
  return {
    dependencies: strings(dependencyFields(tokens).map(([, entry]) => entry.get("path"))),
    included: strings(contentOf(tokens, fieldsOf(tokens, 0).get("paths"))),
  };
}

function dependencyFields(tokens: Tokens): [name: string, fields: Map<string, number>][] {
  const entries = fieldsOf(tokens, fieldsOf(tokens, 0).get("dependencies"));
  return [...entries].map(([name, value]) => [name, fieldsOf(tokens, value)]);
}

/** The first token of each field's value. */
function fieldsOf(tokens: Tokens, value: number | undefined): Map<string, number> {
  const signs = contentOf(tokens, value).filter((token) => tokens.kind(token) === Kind.Equals);
  return new Map(signs.map((token) => [decode(tokens.name(token - 1)), token + 1]));
}

/** The tokens directly inside the `.{ }` that starts at `value`. */
function contentOf(tokens: Tokens, value: number | undefined): number[] {
  const found: number[] = [];
  if (value === undefined || tokens.kind(value + 1) !== Kind.OpenBrace) return found;
  for (let token = value + 2; token < tokens.partner(value + 1); token = tokens.after(token))
    found.push(token);
  return found;
}

function isString(tokens: Tokens, token: number | undefined): token is number {
  return token !== undefined && tokens.kind(token) === Kind.String;
}
