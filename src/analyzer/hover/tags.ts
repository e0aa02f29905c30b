import { integerOf } from "../resolve/content";
import { evaluate } from "../resolve/evaluate";
import type { Declaration } from "../resolve/model";
import type { Member } from "../syntax/members";
import { Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";
import { extra } from "./extra";

/** The number behind an enum's tag, unless it is written beside the tag or only comptime knows it. */
export function unwrittenNumber(tag: Member, { node: container, frame }: Declaration): bigint | undefined {
  const { source } = container;
  const { tokens } = source;
  if (container.type !== "enum_declaration" || tokens.is(tag.first, "_")) return undefined;
  const before = source
    .members(container)
    .filter(({ kind, first }) => kind === "field" && first <= tag.first);
  const start = before.findLastIndex((member) => !isBare(tokens, member));
  const given = before[start];
  if (!given) return BigInt(before.length - 1);

  const value = source.tree(given, container).child("value");
  const steps = before.length - 1 - start;
  if (steps === 0 && /^-?\d\w*$/.test(value?.text ?? "")) return undefined;
  const number = extra(frame, () => integerOf(evaluate(value, frame)));
  return number === undefined ? undefined : number + BigInt(steps);
}

/** A name alone. Anything longer has a value, or is half-typed and may hide a tag. */
function isBare(tokens: Tokens, { name, first, last }: Member): boolean {
  return name !== undefined && last === first + Number(tokens.kind(last) === Kind.Comma);
}
