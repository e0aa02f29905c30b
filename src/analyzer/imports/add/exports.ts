import { containerKind, cutMembers, type Member } from "../../syntax/members";
import { Kind } from "../../syntax/scan";
import type { Tokens } from "../../syntax/tokens";
import { type Import, topLevelImports } from "../recognize";

/** `@import(path).chain`. */
export interface Route {
  path: string;
  chain: string[];
}

/** A `pub` declaration. */
export interface Export {
  name: string;
  /** If it is another file under a name: that file, as imported. */
  file?: string;
  /** If it is a container: its own. */
  inner?: Export[];
}

/** What is worth remembering of a file in a search for names. It holds on to none of the file's text. */
export interface Summary {
  exports: Export[];
  /** What the file itself calls its imports and aliases. */
  habits: Map<string, Route>;
}

const MAX_DEPTH = 4;
const MAX_CHAIN = 16;

export function summarize(tokens: Tokens): Summary {
  const members = cutMembers(tokens);
  const habits = new Map<string, Route>();
  for (const found of topLevelImports(tokens, members).values()) {
    const route = routeOf(found);
    if (route) habits.set(found.name, route);
  }
  // A slice of a string keeps the whole of it alive; a clone does not.
  return structuredClone({ exports: exportsOf(tokens, members, 0), habits });
}

/** What an import or alias stands for, spelled from its import on. */
export function routeOf(declared: Import): Route | undefined {
  const chain: string[] = [];
  let link = declared;
  for (let hops = 0; link.base; link = link.base) {
    if (hops++ > MAX_CHAIN) return undefined;
    chain.unshift(...link.chain.slice(1));
  }
  return { path: link.path, chain: [...link.chain, ...chain] };
}

function exportsOf(tokens: Tokens, members: Member[], depth: number): Export[] {
  const imports = topLevelImports(tokens, members);
  return members.flatMap((member): Export[] => {
    if (!member.isPub || member.name === undefined) return [];
    const name = tokens.name(member.name);
    const declared = imports.get(member.keyword);
    const route = declared && routeOf(declared);
    if (route?.chain.length === 0) return [{ name, file: route.path }];

    const brace = tokens.partner(member.last - 1);
    const isContainer =
      member.kind === "const" && tokens.kind(brace) === Kind.OpenBrace && containerKind(tokens, brace);
    const isWhole =
      isContainer && /^(struct|enum|union|opaque|extern|packed)$/.test(tokens.slice(member.name + 2));
    return [
      isWhole && depth < MAX_DEPTH
        ? { name, inner: exportsOf(tokens, cutMembers(tokens, brace), depth + 1) }
        : { name },
    ];
  });
}
