import { tagNumber } from "../resolve/builtins/reflection";
import type { Declaration } from "../resolve/model";
import type { Member } from "../syntax/members";
import { extra } from "./extra";

/** The number behind an enum's tag, unless it is written beside the tag or only comptime knows it. */
export function unwrittenNumber(tag: Member, container: Declaration): bigint | undefined {
  const { tokens } = container.node.source;
  if (/=\s*-?\d\w*\s*,?$/.test(tokens.slice(tag.first, tag.last))) return undefined;
  return extra(container.frame, () => tagNumber(tag, container));
}
