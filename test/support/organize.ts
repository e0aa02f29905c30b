import { expect } from "vitest";
import { organizeImports, organizeLazily } from "../../src/analyzer/imports/organize/organize";
import { applyPlan } from "../../src/analyzer/imports/plan";
import { decode, encode } from "../../src/analyzer/syntax/bytes";
import { descendants, isContainer } from "../../src/analyzer/syntax/node";
import { Source } from "../../src/analyzer/syntax/source";
import { DEFAULTS } from "../../src/options/options";
import { loadParser } from "../../src/workspace/files/grammar";

export const parser = await loadParser();

export const sourceOf = (text, path = "") => new Source(encode(text), parser, path);

export const apply = (source, plan) => decode(applyPlan(source.tokens, plan));

export const planFor = (text, options = {}) =>
  organizeImports(sourceOf(text), { ...DEFAULTS.imports, ...options });

export const nonBlank = (text) =>
  text
    .split("\n")
    .filter((line) => /[^ \t\r]/.test(line))
    .sort();

/** Organizes, and asserts the guarantees that need no compiler: the same lines, and nothing left to do. */
export function organize(text, options = {}) {
  const plan = planFor(text, options);
  const result = apply(sourceOf(text), plan);
  expect(nonBlank(result), text).toEqual(nonBlank(text));
  expect(planFor(result, options), text).toEqual([]);
  expect(plan.length === 0, text).toBe(result === text);
  expect(!organizeLazily(sourceOf(text), { ...DEFAULTS.imports, ...options }), text).toBe(result === text);
  return result;
}

/** The rows at which the trees that hover reads have an error. */
export function misreadRows(source, container = source.root) {
  return source
    .members(container)
    .flatMap((member) => [...descendants(source.tree(member, container))])
    .flatMap((node) => {
      if (node.type === "ERROR") return source.tokens.row(node.first);
      return isContainer(node) ? misreadRows(source, node) : [];
    });
}
