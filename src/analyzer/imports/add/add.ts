import type { ImportOptions } from "../../../options/options";
import { Refusal } from "../../refusal";
import { identifier, quote } from "../../syntax/literals";
import type { Source } from "../../syntax/source";
import { readDirectives } from "../directives";
import { replace } from "../organize/arrange";
import { refuseErrorsNearImports } from "../organize/guard";
import { sortItems } from "../organize/order";
import { type Entry, newLine, outline } from "../organize/outline";
import { choosePlace, top } from "../organize/place";
import { endOfHeader, findSections, type Item } from "../organize/sections";
import type { Draft } from "../organize/spacing";
import { type Plan, planEdit } from "../plan";
import { type Import, topLevelImports } from "../recognize";
import type { Route } from "./exports";
import { findClash } from "./missing";

/** Plans the declaration of a name, in its sorted place. No other line moves. */
export function addImport(source: Source, name: string, route: Route, given: ImportOptions): Plan {
  source.tokens.refuseUnbalanced();
  if (findClash(source, name)) return [];
  const options: ImportOptions = {
    ...given,
    aliases: given.aliases === "ignore" ? "after_parent" : given.aliases,
  };
  let entries = outline(source, options, readDirectives(source.tokens).regions);
  const known = entries.flatMap(({ declared }) => declared ?? []);
  for (const declared of declarationsFor(source, name, route, known))
    entries = insert(entries, declared, options);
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

function insert(entries: Entry[], declared: Import, options: ImportOptions): Entry[] {
  const line = newLine("import", spell(declared), declared);
  const sections = findSections(entries);
  const free = sections.filter(({ isHeaded }) => !isHeaded);
  const place = choosePlace(entries, sections, options) ?? top(entries, free);
  if (place === undefined) throw new Refusal("there is no place for an import that is not switched off");
  const put = (at: number, draft: Draft): Entry[] => replace(entries, [{ start: at, end: at, draft }]);

  if (typeof place === "number") {
    if (entries.every(({ kind }) => kind === "blank")) return [line];
    return put(place, place > endOfHeader(entries) ? ["part", line, "part"] : [line, "part"]);
  }

  const item: Item = { declared, isPinned: false, entries: [line], note: [], start: 0, end: 0 };
  const sorted = sortItems([...place.items, item], options);
  const index = sorted.findIndex((one) => one.item === item);
  const [before, own, after] = [sorted[index - 1], sorted[index], sorted[index + 1]];
  const part: Draft = options.groups === "rebuild" ? ["part"] : [];
  if (before && before.group === own?.group)
    return put(before.item.start + before.item.entries.length, [line]);
  if (after && after.group === own?.group) return put(after.item.start, [line]);
  if (before) return put(before.item.end, [...part, line, ...part]);
  return put(place.items[0]?.start ?? 0, [line, ...part]);
}
