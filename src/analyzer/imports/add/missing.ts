import { lookUp } from "../../resolve/scope";
import { isKeyword, isPrimitiveType, isPrimitiveValue } from "../../syntax/literals";
import { Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import { startOfChain } from "../remove/uses";
import { findWords, openerAround, roleOf } from "./words";

/** What may stand between a name and the cursor while it is being typed: `Widget.`, `Widget.init()`, `Widget{`. */
const TYPED_AFTER_NAME = /^[.({]?[)}]?$/;

/** The name at a position that an import could declare: `mem`, anywhere on `mem.eql(`. */
export function nameAt(
  source: Source,
  row: number,
  column: number,
): { name: string; isDeclared: boolean } | undefined {
  const { tokens } = source;
  const offset = tokens.lineStart(row) + column;
  let at = tokens.tokenAt(offset);
  while (tokens.row(at) === row && tokens.kind(at) !== Kind.Word) at--;
  if (tokens.row(at) !== row) return undefined;
  const upToCursor = tokens.text.slice(tokens.end(at), Math.min(offset + 1, tokens.lineStart(row + 1) - 1));
  if (!TYPED_AFTER_NAME.test(upToCursor)) return undefined;
  const token = startOfChain(tokens, at);
  if (tokens.kind(token) !== Kind.Word || isReserved(tokens.slice(token))) return undefined;
  return { name: tokens.name(token), isDeclared: isDeclared(source, token) };
}

/** Whether a word is the language's own, and so can name no declaration. */
export function isReserved(word: string): boolean {
  return word === "_" || isKeyword(word) || isPrimitiveType(word) || isPrimitiveValue(word);
}

/** Whether a word declares something itself, or refers to a declaration that is in scope. */
export function isDeclared(source: Source, token: number): boolean {
  const { tokens } = source;
  return roleOf(tokens, token) !== "reference" || !!lookUp(tokens.name(token), source.nodeAt(token));
}

/**
 * Why a name cannot be declared at the top level, if it cannot: Zig lets no local shadow it, and no field share
 * it. `newUse` is a token at which the name is about to be written.
 */
export function findClash(source: Source, name: string, newUse?: number): string | undefined {
  const { tokens } = source;
  const [member] = source.membersNamed(name);
  if (member) return member.kind === "field" ? "is already declared, as a field" : "is already declared";
  const words = findWords(tokens, name);
  for (const [index, token] of words.entries()) {
    const role = roleOf(tokens, token);
    const line = tokens.row(token) + 1;
    if (role === "local") return `is already declared, locally on line ${line}`;
    if (role !== "member") continue;
    // A container may declare an outer name again, as long as nothing in it refers to the name.
    const brace = openerAround(tokens, token);
    const isInside = (other = -1): boolean => brace < other && other <= tokens.partner(brace);
    let [first, last] = [index, index];
    while (isInside(words[first - 1])) first--;
    while (isInside(words[last + 1])) last++;
    if (isInside(newUse) || words.slice(first, last + 1).some((use) => roleOf(tokens, use) === "reference"))
      return `is already declared, in a container on line ${line}`;
  }
  return undefined;
}
