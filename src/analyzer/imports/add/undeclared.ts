import { containerKind, cutMembers, type Member } from "../../syntax/members";
import { isOpener, Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import { isDeclared, isReserved } from "./missing";
import { isCapture, namesVariable } from "./words";

/**
 * The first use of each name that nothing declares, in source order. One pass over the tokens finds a
 * declaration for nearly every word, so only the code around the few others, the suspects, is parsed.
 */
export function* findUndeclared(source: Source): Generator<number> {
  const found = new Set<string>();
  for (const token of suspects(source)) {
    const name = source.tokens.name(token);
    if (found.has(name) || isDeclared(source, token) || isSyntax(source, token)) continue;
    found.add(name);
    yield token;
  }
}

/** The words with no declaration in scope, roughly: a capture is taken to last until its block ends. */
function* suspects(source: Source): Generator<number> {
  const { tokens } = source;
  /** For each name, the token at which its scope ends. */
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
  const isError = (opener = 0): boolean => tokens.is(opener - 1, "error");

  enter(source.members(), tokens.count);
  for (let token = 0; token < tokens.count; token++) {
    while (openers.length > 0 && tokens.endOfContent(openers.at(-1) ?? 0) <= token) openers.pop();
    const [kind, opener] = [tokens.kind(token), openers.at(-1)];
    const end = opener === undefined ? tokens.count : tokens.endOfContent(opener);
    if (isOpener(kind)) openers.push(token);
    if (kind === Kind.OpenBrace && containerKind(tokens, token))
      enter(cutMembers(tokens, token), tokens.endOfContent(token));
    if (kind !== Kind.Word || tokens.kind(token - 1) === Kind.Dot) continue;
    if (declaring.has(token) || isReserved(tokens.slice(token))) continue;

    const endOfFunction = tokens.kind(token + 1) === Kind.Colon ? functionEnds.get(opener ?? -1) : undefined;
    if (endOfFunction !== undefined) declare(token, endOfFunction);
    else if (namesVariable(tokens, token) || isCapture(tokens, token)) declare(token, end);
    else if ((reach.get(tokens.name(token)) ?? -1) < token && !isError(opener)) yield token;
  }
}

/** Words that look like names and are none: the `c` of `[*c]`, `asm`'s `[name]`, Zig 0.14's `async` and `await`. */
function isSyntax(source: Source, token: number): boolean {
  const { type, text, parent, preceding } = source.nodeAt(token);
  const isOldKeyword = /^(async|await)$/.test(text) && source.tokens.kind(token + 1) === Kind.Word;
  return type !== "identifier" || isOldKeyword || (!!parent?.type.startsWith("asm_") && preceding === "[");
}
