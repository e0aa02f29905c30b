import type { ImportOptions } from "../../../options/options";
import { identifier, quote } from "../../syntax/literals";
import type { Source } from "../../syntax/source";
import { readDirectives } from "../directives";
import { refuseErrorsNearImports } from "../organize/guard";
import { insertImport } from "../organize/insert";
import { outline } from "../organize/outline";
import { type Plan, planEdit } from "../plan";
import { type Import, topLevelImports } from "../recognize";
import type { Route } from "./exports";
import { findClash } from "./missing";

export interface Addition {
  name: string;
  route: Route;
}

/** Plans the declaration of some names, each in its sorted place. No other line moves. */
export function addImports(source: Source, additions: Addition[], given: ImportOptions): Plan {
  source.tokens.refuseUnbalanced();
  const wanted = additions.filter(({ name }) => !findClash(source, name));
  if (wanted.length === 0) return [];
  const options: ImportOptions = {
    ...given,
    aliases: given.aliases === "ignore" ? "after_parent" : given.aliases,
  };
  let entries = outline(source, options, readDirectives(source.tokens).regions);
  const known = entries.flatMap(({ declared }) => declared ?? []);
  // Imports first, so that the aliases can go through them.
  for (const { name, route } of wanted.sort((a, b) => a.route.chain.length - b.route.chain.length)) {
    if (known.some((declared) => declared.name === name)) continue;
    for (const declared of declarationsFor(source, name, route, known)) {
      entries = insertImport(entries, declared, spell(declared), options);
      known.push(declared);
    }
  }
  refuseErrorsNearImports(source, entries);
  return planEdit(source.tokens, entries, new Set());
}

/** The line that would declare a name. */
export function previewImport(source: Source, name: string, route: Route): string {
  return declarationsFor(source, name, route, []).map(spell).at(-1) ?? "";
}

/** Through the file's own import of that path, if it has one. A name from std brings `std` with it. */
function declarationsFor(source: Source, name: string, { path, chain }: Route, known: Import[]): Import[] {
  const { tokens } = source;
  const blank = { isPub: false, isEmbed: false, keyword: tokens.count, last: tokens.count, path };
  const imports = [...known, ...topLevelImports(tokens, source.members()).values()];
  const existing = imports.find((found) => !found.base && found.path === path && found.chain.length === 0);
  const bringsStd = !existing && path === "std" && name !== "std" && !findClash(source, "std");
  const base = existing ?? (bringsStd ? { ...blank, name: "std", chain: [] } : undefined);
  if (!base || chain.length === 0) return [{ ...blank, name, chain }];
  const alias = { ...blank, name, chain: [base.name, ...chain], base, root: base };
  return bringsStd ? [base, alias] : [alias];
}

function spell({ name, path, chain, base }: Import): string {
  const parts = [...(base ? [] : [`@import(${quote(path)})`]), ...chain.map(identifier)];
  return `const ${identifier(name)} = ${parts.join(".")};`;
}
