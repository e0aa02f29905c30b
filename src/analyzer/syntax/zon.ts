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
  const fields = (value: number | undefined): Map<string, number> => {
    const found = new Map<string, number>();
    if (value === undefined || tokens.kind(value + 1) !== Kind.OpenBrace) return found;
    for (let token = value + 2; token < tokens.partner(value + 1); token = tokens.after(token)) {
      if (tokens.kind(token) === Kind.Equals) found.set(decode(tokens.name(token - 1)), token + 1);
    }
    return found;
  };
  const text = (token: number | undefined): string | undefined =>
    token !== undefined && tokens.kind(token) === Kind.String
      ? decode(unquote(tokens.slice(token)))
      : undefined;

  const dependencies = new Map<string, Dependency>();
  for (const [name, value] of fields(fields(0).get("dependencies"))) {
    const entry = fields(value);
    dependencies.set(name, { path: text(entry.get("path")), hash: text(entry.get("hash")) });
  }
  return dependencies;
}
