import { findMember, memberValue } from "../resolve/access";
import { evaluate } from "../resolve/evaluate";
import { type Importer, startRun } from "../resolve/model";
import { lookUp } from "../resolve/scope";
import { isKeyword, isPrimitiveType, isPrimitiveValue } from "../syntax/literals";
import { Kind } from "../syntax/scan";
import type { Source } from "../syntax/source";
import type { Route } from "./exports";
import { findMentions, startOfChain } from "./uses";

/** The name at a position that an import could declare: `mem`, anywhere on `mem.eql`. */
export function nameAt(
  source: Source,
  row: number,
  column: number,
): { name: string; isDeclared: boolean } | undefined {
  const { tokens } = source;
  const offset = tokens.lineStart(row) + column;
  const at = tokens.tokenAt(offset);
  if (tokens.kind(at) !== Kind.Word || offset >= tokens.end(at)) return undefined;
  const token = startOfChain(tokens, at);
  const word = tokens.slice(token);
  if (tokens.kind(token) !== Kind.Word || word === "_") return undefined;
  if (isKeyword(word) || isPrimitiveType(word) || isPrimitiveValue(word)) return undefined;

  const node = source.nodeAt(token);
  const name = tokens.name(token);
  const declares =
    node.role === "name" ||
    /^(payload|block_label|break_label|error_set_declaration)$/.test(node.parent?.type ?? "");
  return { name, isDeclared: declares || isDeclaredAtTop(source, name) || lookUp(name, node) !== undefined };
}

export function isDeclaredAtTop(source: Source, name: string): boolean {
  return source.membersNamed(name).length > 0;
}

/** Makes the test of whether a route's target has every member that the file uses of `name`. Yes when in doubt. */
export function fitTest(source: Source, name: string, importer: Importer): (route: Route) => boolean {
  const { tokens } = source;
  const uses = (findMentions(source, new Set([name])).get(name) ?? []).filter(
    ({ token, kind }) => kind === "use" && tokens.kind(token) === Kind.Word,
  );
  const accessed = uses.filter(
    ({ token }) => tokens.kind(token + 1) === Kind.Dot && tokens.kind(token + 2) === Kind.Word,
  );
  const members = [...new Set(accessed.map(({ token }) => tokens.name(token + 2)))];
  const isCalled = uses.some(({ token }) => tokens.kind(token + 1) === Kind.OpenParen);

  return ({ path, chain }) => {
    const file = members.length > 0 || isCalled ? importer.load(source, path) : undefined;
    if (!file) return true;
    const value = chain.reduce(memberValue, evaluate(file.root, startRun(source, importer)));
    if (value.type.kind === "function") return members.length === 0;
    if (value.denotes?.kind !== "container") return true;
    return !isCalled && members.every((member) => findMember(value, member));
  };
}
