import { isKeyword, isPrimitiveType, isPrimitiveValue } from "../../syntax/literals";
import { containerKind, cutMembers, type Member } from "../../syntax/members";
import { isOpener, Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import type { Tokens } from "../../syntax/tokens";
import { isUndeclared } from "./missing";

/**
 * The first use of each name that nothing declares, in source order. The tokens alone clear nearly every
 * word, so that only code with a suspect in it is parsed.
 */
export function* findUndeclared(source: Source): Generator<number> {
  const found = new Set<string>();
  for (const token of suspects(source)) {
    const name = source.tokens.name(token);
    if (found.has(name) || !isUndeclared(source, token)) continue;
    found.add(name);
    yield token;
  }
}

/** The words that no declaration is seen to reach. A capture is taken to last until its block ends. */
function* suspects(source: Source): Generator<number> {
  const { tokens } = source;
  const reach = new Map<string, number>();
  const declaring = new Set<number>();
  const declare = (token: number, end: number): void => {
    const name = tokens.name(token);
    declaring.add(token);
    reach.set(name, Math.max(end, reach.get(name) ?? 0));
  };
  const enter = (members: Member[], end: number): void => {
    for (const { kind, name } of members) {
      if (name !== undefined && kind === "field") declaring.add(name);
      else if (name !== undefined) declare(name, end);
    }
    for (const member of members) if (member.kind === "fn") functionEnds.set(member.keyword + 2, member.last);
  };
  const functionEnds = new Map<number, number>();
  const openers: number[] = [];

  enter(source.members(), tokens.count);
  for (let token = 0; token < tokens.count; token++) {
    while (openers.length > 0 && tokens.endOfContent(openers.at(-1) ?? 0) <= token) openers.pop();
    const [kind, opener] = [tokens.kind(token), openers.at(-1)];
    const end = opener === undefined ? tokens.count : tokens.endOfContent(opener);
    if (isOpener(kind)) openers.push(token);
    if (kind === Kind.OpenBrace && containerKind(tokens, token))
      enter(cutMembers(tokens, token), tokens.endOfContent(token));
    if (tokens.is(token, "|")) for (const name of capturesAfter(tokens, token)) declare(name, end);
    if (kind !== Kind.Word || declaring.has(token) || !mayNameDeclaration(tokens, token)) continue;

    const endOfFunction = tokens.kind(token + 1) === Kind.Colon ? functionEnds.get(opener ?? -1) : undefined;
    if (endOfFunction !== undefined) declare(token, endOfFunction);
    else if (namesVariable(tokens, token)) declare(token, end);
    else if ((reach.get(tokens.name(token)) ?? -1) < token && !isLabelOrError(tokens, token, opener))
      yield token;
  }
}

function mayNameDeclaration(tokens: Tokens, token: number): boolean {
  if (tokens.kind(token - 1) === Kind.Dot) return false;
  const word = tokens.slice(token);
  return word !== "_" && !isKeyword(word) && !isPrimitiveType(word) && !isPrimitiveValue(word);
}

/** After `const` or `var`, but not the `T` of `[]const T`. */
function namesVariable(tokens: Tokens, token: number): boolean {
  if (tokens.is(token - 1, "var")) return true;
  return tokens.is(token - 1, "const") && /^([;{},:]|comptime|extern)$/.test(tokens.slice(token - 2));
}

function isLabelOrError(tokens: Tokens, token: number, opener = 0): boolean {
  if (tokens.kind(opener) === Kind.OpenBrace && tokens.is(opener - 1, "error")) return true;
  if (tokens.kind(token - 1) === Kind.Colon) return /^(break|continue)$/.test(tokens.slice(token - 2));
  return (
    tokens.kind(token + 1) === Kind.Colon && /^(\{|while|for|inline|switch)$/.test(tokens.slice(token + 2))
  );
}

/** The names of `|a, *b|`, from its first bar. None if the bar is an operator. */
function capturesAfter(tokens: Tokens, bar: number): number[] {
  const lead = tokens.kind(bar - 1) === Kind.CloseParen ? tokens.partner(bar - 1) - 1 : bar - 1;
  if (!/^(if|while|for|else|catch|errdefer|=>)$/.test(tokens.slice(lead))) return [];
  const names: number[] = [];
  for (let token = bar + 1; ; token++) {
    if (tokens.kind(token) === Kind.Word) names.push(token);
    else if (tokens.kind(token) !== Kind.Comma && !tokens.is(token, "*")) return names;
  }
}
