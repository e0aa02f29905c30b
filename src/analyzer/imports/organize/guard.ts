import { Refusal } from "../../refusal";
import { errorInHead } from "../../syntax/errors";
import type { Member } from "../../syntax/members";
import { Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import { mentionsImport } from "../recognize";
import { type Entry, isImport } from "./entry";

/** Throws a `Refusal` for a syntax error in or beside an import: moving lines could bury it, or change its meaning. */
export function refuseErrorsNearImports(source: Pick<Source, "tokens">, entries: Entry[]): void {
  const passed = new Set<Member>();
  const check = (member: Member | undefined): void => {
    if (!member || passed.has(member)) return;
    const error = errorInHead(source, member);
    if (error !== undefined)
      throw new Refusal("syntax error in or beside an import", source.tokens.row(error));
    passed.add(member);
  };

  const declarations = entries.filter(({ kind }) => kind !== "blank" && kind !== "comment");
  for (const [index, entry] of declarations.entries()) {
    if (isImport(entry)) {
      // All of an import but its type was matched token by token.
      if (entry.declared && source.tokens.kind(entry.declared.keyword + 2) === Kind.Colon)
        check(entry.members[0]);
      continue;
    }
    if (isImport(declarations[index - 1])) check(entry.members[0]);
    if (isImport(declarations[index + 1])) check(entry.members.at(-1));
    for (const member of entry.members) if (mentionsImport(source.tokens, member)) check(member);
  }
}
