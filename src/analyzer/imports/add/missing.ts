import { findMember, memberValue } from "../../resolve/access";
import { evaluate } from "../../resolve/evaluate";
import { type Importer, startRun } from "../../resolve/model";
import { lookUp } from "../../resolve/scope";
import { isKeyword, isPrimitiveType, isPrimitiveValue } from "../../syntax/literals";
import type { Node } from "../../syntax/node";
import { Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import { findMentions, startOfChain } from "../remove/uses";
import type { Route } from "./exports";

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
  return { name, isDeclared: declares || lookUp(name, node) !== undefined };
}

/** Why a name cannot be declared at the top level, if it cannot. Zig lets no local shadow it, and no field share it. */
export function findClash(source: Source, name: string): string | undefined {
  const { tokens } = source;
  const [member] = source.membersNamed(name);
  if (member) return member.kind === "field" ? "is already declared, as a field" : "is already declared";
  for (let token = 0; token < tokens.count; token++) {
    const mayDeclare =
      tokens.kind(token) === Kind.Word &&
      tokens.kind(token - 1) !== Kind.Dot &&
      tokens.kind(token + 1) !== Kind.Dot;
    if (mayDeclare && tokens.name(token) === name && declaresLocal(source.nodeAt(token))) {
      return `is already declared, locally on line ${tokens.row(token) + 1}`;
    }
  }
  return undefined;
}

function declaresLocal({ role, parent }: Node): boolean {
  if (parent?.type === "parameter")
    return role === "name" && parent.parent?.parent?.child("body") !== undefined;
  return (
    parent?.type === "payload" ||
    (role === "name" && parent?.type === "variable_declaration" && !parent.member)
  );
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
