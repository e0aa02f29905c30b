import { Refusal } from "../refusal";
import { member as readMember } from "./check/declarations";
import { Fault, Reader } from "./check/reader";
import type { Member } from "./members";
import type { Source } from "./source";

/*
 * The check follows the grammars of Zig 0.14 to 0.17 at once, and builds nothing. tree-sitter cannot
 * be the judge: its grammar rejects some valid Zig, and a parse can run out of time.
 */

/** The token of a syntax error in a top-level member, outside its braces. */
export function errorInHead({ tokens }: Pick<Source, "tokens">, member: Member): number | undefined {
  const reader = new Reader(tokens, member.first, true);
  const error = errorInNext(reader);
  // An unfinished member may read on into the next.
  if (error !== undefined) return Math.min(Math.max(error, member.first), member.last);
  return reader.token === member.last + 1 ? undefined : Math.min(reader.token, member.last);
}

/** Throws a `Refusal` if the file has a syntax error anywhere. */
export function refuseSyntaxErrors(source: Source): void {
  for (const _ of checkSyntax(source));
}

/** The same, pausing after each top-level member, for a caller that must let other work through. */
export function* checkSyntax({ tokens }: Source): Generator<void> {
  tokens.refuseUnbalanced();
  for (const reader = new Reader(tokens, 0); !reader.is("<end>"); yield) {
    const error = errorInNext(reader);
    if (error !== undefined) throw new Refusal("syntax error", tokens.row(error));
  }
}

function errorInNext(reader: Reader): number | undefined {
  try {
    readMember(reader);
    return undefined;
  } catch (fault) {
    if (fault instanceof Fault) return fault.token;
    throw fault;
  }
}
