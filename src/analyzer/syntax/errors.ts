import { MAX_WHOLE_PARSE_BYTES, refuseOversize } from "../limits";
import { Refusal } from "../refusal";
import { containerKind, cutMembers, type Member } from "./members";
import { findError } from "./parse";
import { Kind } from "./scan";
import { bodySkeleton, memberSkeleton } from "./skeleton";
import type { Source } from "./source";

/** The token of a syntax error in a top-level member, outside its braces. */
export function errorInHead(source: Source, member: Member): number | undefined {
  return errorIn(source, member, source.tokens.count, true);
}

/** Throws a `Refusal` if the file has a syntax error anywhere. */
export function refuseSyntaxErrors(source: Source): void {
  for (const _ of checkSyntax(source));
}

/** The same, pausing after each member, for a caller that must let other work through. */
export function* checkSyntax(source: Source): Generator<void> {
  const { tokens } = source;
  refuseOversize(tokens.text.length, MAX_WHOLE_PARSE_BYTES);
  tokens.refuseUnbalanced();
  for (let brace = -1; brace < tokens.count; brace++) {
    const isFile = brace < 0;
    if (!isFile && !(tokens.kind(brace) === Kind.OpenBrace && containerKind(tokens, brace))) continue;
    for (const member of isFile ? source.members() : cutMembers(tokens, brace)) {
      const error = errorIn(source, member, isFile ? tokens.count : tokens.partner(brace), false);
      if (error !== undefined) throw new Refusal("syntax error", tokens.row(error));
      yield;
    }
  }
}

function errorIn(
  { tokens, parser }: Source,
  member: Member,
  end: number,
  shallow: boolean,
): number | undefined {
  if (!member.isTerminated && (member.kind !== "field" || member.last + 1 < end)) return member.last;
  const head = memberSkeleton(tokens, member, shallow);
  const body = shallow || member.body === undefined ? undefined : bodySkeleton(tokens, member.body);
  return (head && findError(parser, head)) ?? (body && findError(parser, body));
}
