import type { ImportOptions } from "../../../options/options";
import { MAX_WHOLE_PARSE_BYTES, refuseOversize } from "../../limits";
import type { Importer } from "../../resolve/model";
import { refuseSyntaxErrors } from "../../syntax/errors";
import type { Source } from "../../syntax/source";
import { readDirectives } from "../directives";
import { replace } from "../organize/arrange";
import type { Entry } from "../organize/entry";
import { outline } from "../organize/outline";
import { endOfComments, findSections, type Item } from "../organize/sections";
import { type Plan, planEdit } from "../plan";
import type { Import } from "../recognize";
import { findMentions, type Mention, mayReflectOnItself, reachTest } from "./uses";

/** Plans the removal of unused imports and aliases, with their own comments. Throws a `Refusal` on a syntax error. */
export function removeUnused(source: Source, options: ImportOptions, importer: Importer): Plan {
  const { entries, unused } = analyse(source, options, importer);
  if (unused.length === 0) return [];
  refuseSyntaxErrors(source);
  const gone = new Set(unused);
  const rest = replace(
    entries,
    unused.map((item) => ({
      start: item.start - (takesHeading(entries, item, gone) ? item.headingLength : 0),
      end: item.start + item.entries.length,
      draft: ["taken"],
    })),
  );
  return planEdit(source.tokens, rest, new Set());
}

/** The private imports and aliases that nothing uses but each other. A syntax error can hide a use: see `checkSyntax`. */
export function findUnused(source: Source, options: ImportOptions, importer: Importer): Import[] {
  return analyse(source, options, importer).unused.map(({ declared }) => declared);
}

/** A heading goes with the last of its imports, unless it is a licence or has other code under it too. */
function takesHeading(entries: Entry[], item: Item, gone: Set<Item>): boolean {
  const { start, headingLength, subsection } = item;
  if (headingLength === 0 || !subsection?.items.every((one) => gone.has(one))) return false;
  const isNotice = entries.slice(start - headingLength, start).some((comment) => comment.isNotice);
  const next = endOfComments(entries, subsection.items.at(-1)?.end ?? start);
  return !isNotice && entries[next]?.kind !== "code";
}

function analyse(
  source: Source,
  options: ImportOptions,
  importer: Importer,
): { entries: Entry[]; unused: Item[] } {
  const { tokens } = source;
  const { skipsFile, regions } = readDirectives(tokens);
  if (skipsFile) return { entries: [], unused: [] };
  refuseOversize(tokens.text.length, MAX_WHOLE_PARSE_BYTES);
  tokens.refuseUnbalanced();
  // Aliases that do not move can still be unused.
  const entries = outline(source, { ...options, aliases: "after_parent" }, regions);
  const items = findSections(entries).flatMap((section) => section.items);
  const candidates = items.filter(({ declared, isPinned }) => !declared.isPub && !isPinned);
  const mentions = findMentions(source, new Set(candidates.map(({ declared }) => declared.name)));
  const unused = findUnreached(candidates, mentions, reachTest(source, importer));
  return { entries, unused: unused.length > 0 && mayReflectOnItself(source, importer) ? [] : unused };
}

/** Those that no other code uses, directly or through another of them. */
function findUnreached(
  candidates: Item[],
  mentions: Map<string, Mention[]>,
  mayReach: (token: number, declared: Import) => boolean,
): Item[] {
  const owners = new Map<number, Item>();
  for (const item of candidates) {
    for (let token = item.declared.keyword; token <= item.declared.last; token++) owners.set(token, item);
  }

  const used = new Set<Item>();
  const needs = new Map(candidates.map((item): [Item, Item[]] => [item, []]));
  // Bare uses first: they spare the resolver.
  for (const wanted of ["use", "member"]) {
    for (const item of candidates.filter((candidate) => !used.has(candidate))) {
      for (const { token, kind } of mentions.get(item.declared.name) ?? []) {
        if (kind !== wanted || (kind === "member" && !mayReach(token, item.declared))) continue;
        const owner = owners.get(token);
        if (!owner) {
          used.add(item);
          break;
        }
        needs.get(owner)?.push(item);
      }
    }
    for (const item of used) for (const needed of needs.get(item) ?? []) used.add(needed);
  }
  return candidates.filter((item) => !used.has(item));
}
