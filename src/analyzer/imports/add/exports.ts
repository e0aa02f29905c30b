import { containerKind, cutMembers, type Member } from "../../syntax/members";
import { Kind } from "../../syntax/scan";
import type { Tokens } from "../../syntax/tokens";
import { type Import, isThisDeclaration, topLevelImports } from "../recognize";

/** `@import(path).chain`. */
export interface Route {
  path: string;
  chain: string[];
}

/** A `pub` declaration that is no method. */
export interface Export {
  name: string;
  /** For a re-export such as `pub const A = other.A;`, what it stands for. */
  route?: Route;
  /** For a container, the exports inside it. */
  inner?: Export[];
}

/** What the search for names keeps of a file. It holds on to none of the file's text. */
export interface Summary {
  exports: Export[];
  /** Its imports and aliases, by name. */
  declaredImports: Map<string, Route>;
  /** The `Name` of its `const Name = @This();`, unless that is `Self`, which is no name for others to use. */
  ownNames: string[];
  /** Its other private declarations. */
  privates: Set<string>;
}

const MAX_DEPTH = 4;
const MAX_CHAIN = 16;

export function summarize(tokens: Tokens): Summary {
  const members = cutMembers(tokens);
  const declaredImports = declaredRoutes(tokens, members);
  const named = (some: Member[]): string[] =>
    some.flatMap(({ name }) => (name === undefined ? [] : tokens.name(name)));
  const ownNames = named(members.filter((member) => isThisDeclaration(tokens, member))).filter(
    (name) => !/^(self|this)$/i.test(name),
  );
  const privates = named(members.filter(({ isPub, kind }) => !isPub && kind !== "field")).filter(
    (name) => !declaredImports.has(name),
  );
  // A slice of a string keeps the whole of it alive; a clone does not.
  return structuredClone({
    exports: exportsOf(tokens, members, 0),
    declaredImports,
    ownNames,
    privates: new Set(privates),
  });
}

/** What a file's imports and aliases stand for, by their names. */
export function declaredRoutes(tokens: Tokens, members: Member[]): Map<string, Route> {
  const routes = new Map<string, Route>();
  for (const found of topLevelImports(tokens, members).values()) {
    const route = routeOf(found);
    if (route) routes.set(found.name, route);
  }
  return routes;
}

/** What an import or alias stands for: `std.mem.eql` for `mem.eql`, after `const mem = std.mem;`. */
export function routeOf(declared: Import): Route | undefined {
  const chain: string[] = [];
  let link = declared;
  for (let hops = 0; link.base; link = link.base) {
    if (hops++ > MAX_CHAIN) return undefined;
    chain.unshift(...link.chain.slice(1));
  }
  return { path: link.path, chain: [...link.chain, ...chain] };
}

/** Makes the test for a method: a function whose first parameter is its container, which is named `owner`. */
export function methodTest(tokens: Tokens, members: Member[], owner?: string): (member: Member) => boolean {
  const selves = members.filter((member) => isThisDeclaration(tokens, member));
  const names = new Set(["@This", owner, ...selves.map(({ keyword }) => tokens.slice(keyword + 1))]);
  return ({ kind, keyword }) => {
    if (kind !== "fn") return false;
    let token = keyword + (/^(comptime|noalias)$/.test(tokens.slice(keyword + 3)) ? 4 : 3);
    if (tokens.kind(token + 1) !== Kind.Colon) return false;
    if (tokens.is(token, "self") && tokens.is(token + 2, "anytype")) return true;
    for (token += 2; /^(\*|const|volatile)$/.test(tokens.slice(token)); ) token++;
    return names.has(tokens.slice(token)) && tokens.kind(token + 1) !== Kind.Dot;
  };
}

function exportsOf(tokens: Tokens, members: Member[], depth: number, owner?: string): Export[] {
  const isMethod = methodTest(tokens, members, owner);
  const imports = topLevelImports(tokens, members);
  return members.flatMap((member): Export[] => {
    if (!member.isPub || member.name === undefined || isMethod(member)) return [];
    const name = tokens.name(member.name);
    const declared = imports.get(member.keyword);
    const route = declared && routeOf(declared);
    if (route) return [{ name, route }];

    const brace = tokens.partner(member.last - 1);
    const isContainer =
      member.kind === "const" && tokens.kind(brace) === Kind.OpenBrace && containerKind(tokens, brace);
    const isWhole =
      isContainer && /^(struct|enum|union|opaque|extern|packed)$/.test(tokens.slice(member.name + 2));
    return [
      isWhole && depth < MAX_DEPTH
        ? { name, inner: exportsOf(tokens, cutMembers(tokens, brace), depth + 1, name) }
        : { name },
    ];
  });
}
