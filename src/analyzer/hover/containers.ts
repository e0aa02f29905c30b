import type { HoverOptions } from "../../options/options";
import type { Declaration, Type } from "../resolve/model";
import { listErrors } from "./errors";
import { Excerpt, type Line, plain } from "./excerpt";
import { withArguments } from "./instance";
import { unwrittenNumber } from "./tags";

/** A container's head and fields. `first` is where its declaration starts. */
export function presentContainer(
  container: Declaration,
  options: HoverOptions,
  first = container.node.first,
): Line[] {
  const { node } = container;
  const excerpt = new Excerpt(node.source.tokens, options, {
    replace: (token) => withArguments(container, token),
    note: (field) => unwrittenNumber(field, container)?.toString(),
  });
  const brace = node.parent && node.source.braceOf(node);
  const head = brace === undefined ? ["struct"] : excerpt.quote(first, brace - 1);
  const [opening, ...rest] = excerpt.body(brace);
  return [...plain(opening ? head.with(-1, `${head.at(-1)} {`) : head), ...rest];
}

/** The fields or errors to add under the lines of a declaration whose type is spelled out elsewhere. */
export function presentMembers(
  type: Type | undefined,
  above: string[],
  options: HoverOptions,
): Line[] | undefined {
  if (type?.kind !== "container") {
    const errors = listErrors(type, above, options.max_members);
    return errors && plain(errors);
  }
  const lines = presentContainer(type, options);
  return lines.length > 1 ? [{ text: "" }, ...lines] : undefined;
}
