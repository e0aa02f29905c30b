import type { ImportOptions } from "../../../options/options";
import { Refusal } from "../../refusal";
import { errorInHead } from "../../syntax/errors";
import { identifier, quote } from "../../syntax/literals";
import type { Source } from "../../syntax/source";
import { readDirectives } from "../directives";
import type { Entry } from "../organize/entry";
import { insertImport } from "../organize/insert";
import { outline } from "../organize/outline";
import { type Plan, planEdit } from "../plan";
import { type Import, mentionsImport, topLevelImports } from "../recognize";
import type { Route } from "./exports";
import { findClash } from "./missing";

export interface Addition {
  name: string;
  route: Route;
}

/** Plans the declaration of some names, each in its sorted place. No other line moves. */
export function addImports(source: Source, additions: Addition[], options: ImportOptions): Plan {
  const wanted = additions.filter(({ name }) => !findClash(source, name));
  return wanted.length === 0 ? [] : new ImportPlanner(source, options).plan(wanted);
}

/** The line that would declare a name. */
export function previewImport(source: Source, name: string, route: Route): string {
  return declarationsFor(source, name, route, importsOf(source)).map(spell).at(-1) ?? "";
}

/** Reads a file's imports once, for any number of alternative plans. The rest of the file may be half-typed. */
export class ImportPlanner {
  private readonly options: ImportOptions;
  private readonly entries: Entry[];
  private readonly known: Import[];

  /** Throws a `Refusal` if an import is not whole. */
  constructor(
    private readonly source: Source,
    given: ImportOptions,
  ) {
    const { tokens } = source;
    this.options = { ...given, aliases: given.aliases === "ignore" ? "after_parent" : given.aliases };
    this.entries = outline(source, this.options, readDirectives(tokens).regions);
    // The outline leaves out the imports that are switched off, which an alias can go through all the same.
    this.known = [...this.entries.flatMap(({ declared }) => declared ?? []), ...importsOf(source)];
    for (const entry of this.entries) {
      for (const member of entry.members) {
        const error = mentionsImport(tokens, member) ? errorInHead(source, member) : undefined;
        if (error !== undefined) throw new Refusal("syntax error in an import", tokens.row(error));
      }
      // A line that was put after a body that is still open would be inside it.
      const body = entry.members.at(-1)?.body;
      entry.isOpenEnded ||= body !== undefined && !tokens.isClosed(body);
    }
  }

  /** As `previewImport`. */
  preview({ name, route }: Addition): string {
    return declarationsFor(this.source, name, route, this.known).map(spell).at(-1) ?? "";
  }

  /** The names must be free: see `findClash`. */
  plan(additions: Addition[]): Plan {
    let { entries } = this;
    const known = [...this.known];
    // Imports first, so that the aliases can go through them.
    for (const { name, route } of additions.toSorted((a, b) => a.route.chain.length - b.route.chain.length)) {
      if (known.some((declared) => declared.name === name)) continue;
      for (const declared of declarationsFor(this.source, name, route, known)) {
        entries = insertImport(entries, declared, spell(declared), this.options);
        known.push(declared);
      }
    }
    return planEdit(this.source.tokens, entries, new Set());
  }
}

/** `const B = a.B;` if the file has `a` already, else `const B = @import("a.zig").B;`. A name of std brings `std`. */
function declarationsFor(source: Source, name: string, { path, chain }: Route, known: Import[]): Import[] {
  const { tokens } = source;
  const blank = { isPub: false, isEmbed: false, keyword: tokens.count, last: tokens.count, path };
  const existing = known.find((found) => !found.base && found.path === path && found.chain.length === 0);
  const bringsStd = !existing && path === "std" && name !== "std" && !findClash(source, "std");
  const base = existing ?? (bringsStd ? { ...blank, name: "std", chain: [] } : undefined);
  if (!base || chain.length === 0) return [{ ...blank, name, chain }];
  const alias = { ...blank, name, chain: [base.name, ...chain], base, root: base };
  return bringsStd ? [base, alias] : [alias];
}

function importsOf(source: Source): Import[] {
  return [...topLevelImports(source.tokens, source.members()).values()];
}

function spell({ name, path, chain, base }: Import): string {
  const parts = [...(base ? [] : [`@import(${quote(path)})`]), ...chain.map(identifier)];
  return `const ${identifier(name)} = ${parts.join(".")};`;
}
