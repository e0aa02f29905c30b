import { isKeyword } from "../syntax/literals";
import { containerKind, cutMembers, type Member, ownerOfBrace, separatesCaptures } from "../syntax/members";
import { isOpener, Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";
import type { Fold } from "./fold";

const MAX_LABEL_TOKENS = 100;

/** Folds that follow brackets and members. They need no parse, so half-written code has them too. */
export function codeFolds(tokens: Tokens, topLevel: Member[]): Fold[] {
  const folds: Fold[] = [];
  const bodies = new Set<number | undefined>();
  const add = (first: number, last: number, kind: Fold["kind"] = "code", label?: string): void => {
    const [start, end] = [tokens.row(first), tokens.row(last)];
    if (end > start) folds.push({ start, end, kind, label });
  };
  const addMembers = (members: Member[]): void => {
    for (const member of members) {
      if (member.kind !== "fn" && member.kind !== "test") continue;
      bodies.add(member.body);
      add(member.first, member.last, member.kind === "fn" ? "function" : "test", joinedHead(tokens, member));
    }
  };

  addMembers(topLevel);
  for (let token = 0; token < tokens.count; token++) {
    const kind = tokens.kind(token);
    if (kind === Kind.TextLine) {
      const first = token;
      while (tokens.kind(token + 1) === Kind.TextLine) token++;
      add(first, token);
    }
    if (!isOpener(kind) || tokens.row(token) === tokens.row(tokens.partner(token))) continue;
    if (kind === Kind.OpenParen && opensList(tokens, token)) add(token, tokens.partner(token));
    if (kind !== Kind.OpenBrace || bodies.has(token)) continue;
    add(token, tokens.partner(token));
    if (containerKind(tokens, token)) addMembers(cutMembers(tokens, token));
    else if (tokens.is(ownerOfBrace(tokens, token), "switch"))
      for (const [first, last] of prongs(tokens, token)) add(first, last);
  }
  return folds;
}

/** Parameters or arguments, as opposed to a condition or a grouping. */
function opensList(tokens: Tokens, paren: number): boolean {
  const before = tokens.slice(paren - 1);
  if (tokens.kind(paren - 1) === Kind.Word) return !isKeyword(before) || /^(fn|asm|volatile)$/.test(before);
  return tokens.kind(paren - 1) === Kind.Builtin || /^(\)|\]|\.\?|\.\*)$/.test(before);
}

function prongs(tokens: Tokens, brace: number): [number, number][] {
  const found: [number, number][] = [];
  const end = tokens.endOfContent(brace);
  let first = brace + 1;
  let hasArrow = false;
  for (let token = first; token < end; token = tokens.after(token)) {
    hasArrow ||= tokens.is(token, "=>");
    if (hasArrow && tokens.kind(token) === Kind.Comma && !separatesCaptures(tokens, token)) {
      found.push([first, token]);
      [first, hasArrow] = [token + 1, false];
    }
  }
  if (hasArrow) found.push([first, end - 1]);
  return found;
}

/** A signature of several lines, on one. */
function joinedHead(tokens: Tokens, { first, body, last }: Member): string | undefined {
  const end = body ?? last;
  if (tokens.row(first) === tokens.row(end)) return undefined;
  let head = "";
  for (let token = first; token < end && token < first + MAX_LABEL_TOKENS; token++) {
    const isTight = token === first || tokens.is(token - 1, "(") || tokens.is(token, ")");
    if (!isTight && tokens.start(token) > tokens.end(token - 1)) head += " ";
    if (!(tokens.is(token, ",") && tokens.is(token + 1, ")"))) head += tokens.slice(token);
  }
  return head;
}
