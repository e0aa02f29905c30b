import { applyEdits, type Edit, replacing } from "../syntax/edits";
import { quote } from "../syntax/literals";
import { type ContainerKind, containerKind, cutMembers, type Member } from "../syntax/members";
import { isCloser, isOpener, Kind } from "../syntax/scan";
import { Tokens } from "../syntax/tokens";
import type { Fault } from "./answer";
import { silence } from "./silence";

/** Each takes a pass over the text. */
const MAX_AT_ONCE = 20;

/** A member with its neighbours. */
interface Found {
  member: Member;
  members: Member[];
  kind: ContainerKind;
}

/**
 * Takes some of the errors that `zig ast-check` found out of a text, and keeps its lines. What is broken
 * becomes an error to use, and is never guessed at, so a type that depends on it still gets no figures.
 */
export function recover(text: string, faults: Fault[]): string {
  const tokens = new Tokens(text);
  // The parser reports these some way further on.
  const unfinished = unfinishedTokens(tokens).slice(0, MAX_AT_ONCE);
  if (unfinished.length > 0)
    return applyEdits(
      text,
      unfinished.flatMap((token) => disable(tokens, token, "it is unfinished")),
    );

  const edits = faults.slice(0, MAX_AT_ONCE).flatMap(({ message, place }) => {
    if (!place) return [];
    const offset = tokens.lineStart(place.row) + place.column;
    const comment = tokens.comments.find((start) => tokens.rowAt(start) === place.row && start <= offset);
    if (comment !== undefined)
      return [{ start: comment, end: tokens.lineStart(place.row + 1) - 1, text: "" }];
    const token = Math.max(0, tokens.tokenAt(offset));
    return silence(tokens, token, message) ?? disable(tokens, token, message);
  });
  return applyEdits(text, edits);
}

/** Brackets without a partner or, if all have one, the starts of members without an end. */
function unfinishedTokens(tokens: Tokens): number[] {
  const all = Array.from({ length: tokens.count }, (_, token) => token);
  const lone = all.filter((token) =>
    isOpener(tokens.kind(token))
      ? !tokens.isClosed(token)
      : isCloser(tokens.kind(token)) && tokens.partner(token) === token,
  );
  if (lone.length > 0) return lone;
  return [undefined, ...all.filter((token) => opensContainer(tokens, token))].flatMap((brace) =>
    cutMembers(tokens, brace)
      .filter(
        ({ kind, isTerminated }, index, { length }) =>
          !isTerminated && (kind !== "field" || index < length - 1),
      )
      .map(({ first }) => first),
  );
}

function opensContainer(tokens: Tokens, token: number): boolean {
  return tokens.kind(token) === Kind.OpenBrace && containerKind(tokens, token) !== undefined;
}

/** Puts an error in place of the smallest thing around a token that can be one. */
function disable(tokens: Tokens, token: number, message: string): Edit[] {
  const found = memberAt(tokens, token);
  if (!found) return [];
  const { member, members } = found;
  const name = member.name === undefined ? undefined : tokens.slice(member.name);
  const failure = `@compileError(${quote(`${name ?? "a member"} has an error: ${message}`)})`;
  if (member.kind === "field" && !isStray(found)) return disableFields(tokens, found, failure);

  const { body } = member;
  if (member.kind === "fn" && body !== undefined && token >= body) {
    const text = `{ _ = .{ ${parameterNames(tokens, member).join(", ")} }; ${failure}; }`;
    if (!tokens.slice(body, member.last).includes(" has an error: "))
      return [replacing(tokens, body, member.last, text)];
  }
  // Of two with one name, neither can be trusted.
  const twins = members.filter(
    (other) => other !== member && name && other.name !== undefined && tokens.is(other.name, name),
  );
  const stub =
    name && member.kind !== "field" ? `${member.isPub ? "pub " : ""}const ${name} = ${failure};` : "";
  const edits = [
    removing(tokens, member, stub),
    ...twins.filter(({ kind }) => kind !== "field").map((twin) => removing(tokens, twin)),
  ];
  const losesFields = holdsFields(tokens, member) || twins.some(({ kind }) => kind === "field");
  return losesFields ? disableFields(tokens, found, failure) : edits;
}

/** One field that cannot be resolved stands for them all. The container's declarations stay of use. */
function disableFields(tokens: Tokens, { member, members, kind }: Found, failure: string): Edit[] {
  const field = `zigtidy_broken${kind === "enum" ? " =" : ":"} ${failure},`;
  return members
    .filter((other) => other.kind === "field" || other === member)
    .map((other, index) => removing(tokens, other, index === 0 ? field : ""));
}

/** The first words of a declaration, as while typing them, look like a field among the declarations. */
function isStray({ member, members }: Found): boolean {
  const index = members.indexOf(member);
  const [before, after] = [members[index - 1], members[index + 1]];
  return (
    member.name === undefined && !member.isTerminated && before?.kind !== "field" && after?.kind !== "field"
  );
}

/** Whether an unfinished declaration has run on into fields. */
function holdsFields(tokens: Tokens, { first, last }: Member): boolean {
  for (let token = first; token <= last; token = tokens.after(token)) {
    const startsField = tokens.startsLine(token) && tokens.kind(token + 1) === Kind.Colon;
    if (startsField || tokens.kind(token) === Kind.Comma) return true;
  }
  return false;
}

/** In the innermost container whose braces hold the token. */
function memberAt(tokens: Tokens, token: number): Found | undefined {
  let brace = token - 1;
  while (brace >= 0 && !(opensContainer(tokens, brace) && token < tokens.endOfContent(brace))) brace--;
  const members = cutMembers(tokens, brace < 0 ? undefined : brace);
  const member = members.find(({ last }) => token <= last);
  return member && { member, members, kind: (brace >= 0 && containerKind(tokens, brace)) || "struct" };
}

function parameterNames(tokens: Tokens, { keyword }: Member): string[] {
  const names: string[] = [];
  const opener = keyword + 2;
  for (let token = opener + 1; token < tokens.partner(opener); token = tokens.after(token)) {
    const isName =
      tokens.kind(token + 1) === Kind.Colon && /^([(,]|comptime|noalias)$/.test(tokens.slice(token - 1));
    if (isName && !tokens.is(token, "_")) names.push(`&${tokens.slice(token)}`);
  }
  return names;
}

/** With its doc comment, which may not be left hanging. */
function removing(tokens: Tokens, { first, last }: Member, text = ""): Edit {
  return { start: first > 0 ? tokens.end(first - 1) : 0, end: tokens.end(last), text: ` ${text}` };
}
