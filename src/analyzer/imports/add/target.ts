import { findMember, memberValue } from "../../resolve/access";
import { evaluate } from "../../resolve/evaluate";
import { type Declaration, type Importer, UNKNOWN, type Value } from "../../resolve/model";
import { resolve } from "../../resolve/resolve";
import { startRun } from "../../resolve/run";
import type { Node } from "../../syntax/node";
import type { Source } from "../../syntax/source";
import { methodTest, type Route } from "./exports";
import { hasMember } from "./fit";

/** What a route leads to. */
export interface Target {
  value: Value;
  /** The file or declaration at the end of all aliases, where that is known. */
  definition?: Node;
  /** Why it must not be offered: a member is missing, it leads back into the importing file, or it is a method. */
  flaw?: "broken" | "circular" | "method";
}

const MAX_HOPS = 16;

/** Follows a route from a file with the resolver. */
export function findTarget(source: Source, { path, chain }: Route, importer: Importer): Target {
  const file = importer.load(source, path);
  if (!file) return { value: UNKNOWN };
  const frame = startRun(source, importer);
  let value = evaluate(file.root, frame);
  let found: Declaration | undefined = { node: file.root, frame };
  for (const name of chain) {
    if (isFile(value, source)) return { value: UNKNOWN, flaw: "circular" };
    if (hasMember(value, name, source) === "no") return { value: UNKNOWN, flaw: "broken" };
    found = findMember(value, name);
    value = memberValue(value, name);
  }

  const definition = found && definitionOf(found, source);
  if (definition?.source === source) return { value, flaw: "circular" };
  return { value, definition, flaw: definition && declaresMethod(definition) ? "method" : undefined };
}

function declaresMethod({ source, member, parent }: Node): boolean {
  if (member?.kind !== "fn" || !parent) return false;
  const owner =
    parent.parent?.type === "variable_declaration" ? parent.parent.child("name")?.name : undefined;
  return methodTest(source.tokens, source.members(parent), owner)(member);
}

function isFile({ denotes }: Value, source: Source): boolean {
  return denotes?.kind === "container" && denotes.node === source.root;
}

/** Follows `const A = b.C;` and `const A = @import("a.zig");` to their end, or until they enter `origin`. */
function definitionOf(start: Declaration, origin: Source): Node {
  let { node, frame } = start;
  for (let hops = 0; hops < MAX_HOPS && node.child("name")?.preceding === "const"; hops++) {
    const written = node.child("value");
    if (written?.type === "builtin_function" && /^@(import|This)\b/.test(written.text)) {
      const { denotes } = evaluate(written, frame);
      return denotes?.kind === "container" && !denotes.node.parent ? denotes.node : node;
    }
    const isAccess = written?.type === "field_expression";
    if (isAccess && isFile(evaluate(written.child("object"), frame), origin)) return origin.root;
    const name = isAccess ? written.child("member") : written;
    const next = name?.type === "identifier" ? resolve(name, frame) : undefined;
    if (!next) break;
    ({ node, frame } = next);
  }
  return node;
}
