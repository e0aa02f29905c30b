/** What a word does in its place, told from the tokens around it, so that it holds in half-typed code too. */
import { WORD } from "../../syntax/characters";
import { quote } from "../../syntax/literals";
import { containerKind } from "../../syntax/members";
import { isOpener, Kind } from "../../syntax/scan";
import type { Tokens } from "../../syntax/tokens";

/**
 * `local`: it declares a parameter, a capture or a variable in a block.
 * `member`: it declares a constant, variable or function of a container.
 * `reference`: it stands for something that is in scope.
 * `other`: none of these, as a field, a label, an error, or the `b` of `a.b`.
 */
export type Role = "local" | "member" | "reference" | "other";

/** Ends the walk back through a long list of names, in search of the `|` of captures. */
const MAX_CAPTURES = 16;
/** What may come before a container's member, a parameter or an error. Nothing comes before a file's first. */
const BEFORE_ITEM = /^([({,;}]|comptime|noalias|pub|extern|export|inline|noinline|threadlocal|)$/;

export function roleOf(tokens: Tokens, token: number): Role {
  const before = tokens.slice(token - 1);
  if (before === ".") return "other";
  if (isCapture(tokens, token)) return "local";
  if (before === "fn") return "member";
  if (namesVariable(tokens, token))
    return opensContainer(tokens, openerAround(tokens, token)) ? "member" : "local";
  if (!BEFORE_ITEM.test(before)) return isLabel(tokens, token) ? "other" : "reference";

  const opener = openerAround(tokens, token);
  if (startsField(tokens, token)) {
    const mayBeTuple = opener < 0 || containerKind(tokens, opener) === "struct";
    return mayBeTuple && tokens.kind(token + 1) !== Kind.Colon ? "reference" : "other";
  }
  if (tokens.is(opener - 2, "fn") && tokens.kind(opener) === Kind.OpenParen)
    return tokens.is(opener - 3, "extern") || tokens.is(opener - 4, "extern") ? "other" : "local";
  const namesParameter = tokens.is(opener - 1, "fn") && tokens.kind(token + 1) === Kind.Colon;
  return namesParameter || tokens.is(opener - 1, "error") || isLabel(tokens, token) ? "other" : "reference";
}

/** Whether a word is the first of a container's member: a field's name or, in `struct { A, B }`, its type. */
export function startsField(tokens: Tokens, token: number): boolean {
  if (!BEFORE_ITEM.test(tokens.slice(token - 1))) return false;
  // A bracket that is not closed yet seems to end where the indentation does, even right after it.
  const opener = isOpener(tokens.kind(token - 1)) ? token - 1 : openerAround(tokens, token);
  return opensContainer(tokens, opener);
}

/** The words that spell a name, but for those after a dot. Searching the text is far quicker than reading each token. */
export function findWords(tokens: Tokens, name: string, first = 0, last = tokens.count - 1): number[] {
  const text = tokens.text.slice(0, tokens.end(last));
  const spelled = quote(name).slice(1, -1);
  const words: number[] = [];
  for (
    let at = text.indexOf(spelled, tokens.start(first));
    spelled && at >= 0;
    at = text.indexOf(spelled, at + spelled.length)
  ) {
    if (WORD[text.charCodeAt(at - 1)] || WORD[text.charCodeAt(at + spelled.length)]) continue;
    const token = tokens.tokenAt(at);
    const isBare = tokens.kind(token) === Kind.Word && tokens.kind(token - 1) !== Kind.Dot;
    if (isBare && at < tokens.end(token) && tokens.name(token) === name) words.push(token);
  }
  return words;
}

/** The innermost bracket that is open at a token, or -1 at the top level. */
export function openerAround(tokens: Tokens, token: number): number {
  let at = token - 1;
  while (at >= 0 && !(isOpener(tokens.kind(at)) && tokens.partner(at) >= token))
    at = Math.min(at, tokens.partner(at)) - 1;
  return at;
}

/** After `const` or `var`, but not the `T` of `[]const T`. */
export function namesVariable(tokens: Tokens, token: number): boolean {
  if (!tokens.is(token - 1, "const")) return tokens.is(token - 1, "var");
  const followsPointer =
    /^([*\]]|volatile|allowzero)$/.test(tokens.slice(token - 2)) ||
    /^(align|addrspace)$/.test(tokens.slice(tokens.partner(token - 2) - 1));
  return !followsPointer || tokens.startsLine(token - 1);
}

/** One of the names in `|a, *b|`. */
export function isCapture(tokens: Tokens, token: number): boolean {
  let bar = token - (tokens.is(token - 1, "*") ? 2 : 1);
  for (let count = 0; count < MAX_CAPTURES && tokens.kind(bar) === Kind.Comma; count++)
    bar -= tokens.is(bar - 2, "*") ? 3 : 2;
  if (!tokens.is(bar, "|")) return false;
  const owner = tokens.kind(bar - 1) === Kind.CloseParen ? tokens.partner(bar - 1) - 1 : bar - 1;
  return /^(if|while|for|else|catch|errdefer|=>)$/.test(tokens.slice(owner));
}

/** The `out` of `out: while` or `break :out`. */
function isLabel(tokens: Tokens, token: number): boolean {
  if (tokens.kind(token - 1) === Kind.Colon) return /^(break|continue)$/.test(tokens.slice(token - 2));
  return (
    tokens.kind(token + 1) === Kind.Colon && /^(\{|while|for|inline|switch)$/.test(tokens.slice(token + 2))
  );
}

function opensContainer(tokens: Tokens, opener: number): boolean {
  return opener < 0 || (tokens.kind(opener) === Kind.OpenBrace && !!containerKind(tokens, opener));
}
