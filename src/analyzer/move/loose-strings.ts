/** Strings that may be paths, or parts of paths, though nothing says so for certain. */
import { decode } from "../syntax/bytes";
import { importedPath } from "../syntax/import-path";
import { isCloser, isOpener, Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";
import { stringAt } from "./paths";

export interface LooseString {
  token: number;
  /** Decoded. */
  text: string;
  /** It stands where a name does, as in `b.step("docs", …)` or `.name = "docs"`. */
  isName: boolean;
}

/** A path that is put together. `"src/" ++ name ++ ".zig"` has the pattern `src/HOLE.zig`. */
export interface ComputedPath {
  token: number;
  last: number;
  pattern: string;
  /** It is the argument of `@embedFile`. */
  isEmbedded: boolean;
}

/** Stands for what is not known. No path has it. */
export const HOLE = "\0";

/** The functions that join a list, with what they put between its items. */
const JOINERS = new Map([
  ["pathJoin", "/"],
  ["pathResolve", "/"],
  ["join", "/"],
  ["resolve", "/"],
  ["concat", ""],
]);

/** Every string and line of a multi-line string, but those of `@import` and `@embedFile`. */
export function looseStrings(tokens: Tokens): LooseString[] {
  const found: LooseString[] = [];
  forEachToken(tokens, (token, [opener = -1]) => {
    const kind = tokens.kind(token);
    if (kind === Kind.TextLine)
      found.push({ token, text: decode(tokens.slice(token).slice(2)), isName: false });
    if (kind !== Kind.String || tokens.is(token - 2, "@import") || tokens.is(token - 2, "@embedFile")) return;
    const isField = tokens.kind(token - 1) === Kind.Equals;
    const isArgument = tokens.kind(opener) === Kind.OpenParen && tokens.kind(opener - 2) === Kind.Dot;
    const isName = isField
      ? /name$/.test(tokens.slice(token - 2))
      : isArgument && !/path|dir|file/i.test(tokens.slice(opener - 1));
    found.push({ token, text: stringAt(tokens, token), isName });
  });
  return found;
}

/** Format strings, chains of `++`, lists that are joined, and whatever else `@embedFile` is given. */
export function computedPaths(tokens: Tokens): ComputedPath[] {
  const found: ComputedPath[] = [];
  /** Where the last of them ended: its own strings are no paths of their own. */
  let end = 0;
  forEachToken(tokens, (token, openers) => {
    if (token < end) return;
    const add = (pattern: string, last: number): void => {
      const isEmbedded = openers.some((opener) => tokens.is(opener - 1, "@embedFile"));
      found.push({ token, last, pattern, isEmbedded });
      end = last;
    };
    const [opener = -1] = openers;
    const isList = tokens.kind(token) === Kind.OpenBrace && tokens.kind(opener) === Kind.OpenParen;
    const separator = isList ? JOINERS.get(tokens.slice(opener - 1)) : undefined;
    if (separator !== undefined) {
      const items: string[] = [];
      for (let at = token + 1; at < tokens.partner(token); at = endOfItem(tokens, at) + 1)
        items.push(patternOf(tokens, at));
      add(items.join(separator), tokens.partner(token));
    } else if (tokens.kind(token) === Kind.String) {
      const pattern = (isConcatenation(tokens, token - 2) ? HOLE : "") + patternOf(tokens, token);
      if (pattern.includes(HOLE) || isConcatenation(tokens, token + 1))
        add(pattern, endOfItem(tokens, token));
    } else if (tokens.is(token - 1, "@embedFile") && importedPath(tokens, token - 1) === undefined) {
      if (!tokens.slice(token, tokens.partner(token)).includes('"'))
        found.push({ token: token + 1, last: token + 1, pattern: HOLE, isEmbedded: true });
    }
  });
  return found;
}

/** Of the operands of `++` from a token on. */
function patternOf(tokens: Tokens, first: number): string {
  const end = endOfItem(tokens, first);
  let pattern = "";
  for (let token = first; token < end; token = tokens.after(token)) {
    if (tokens.kind(token) === Kind.String) pattern += stringAt(tokens, token).replace(/\{\w*\}/g, HOLE);
    else if (!tokens.is(token, "+")) pattern += HOLE;
    // `if (a) "x" else "y"` is no chain.
    if (tokens.kind(token) === Kind.String && !isConcatenation(tokens, token + 1)) break;
  }
  return pattern.replace(/\0+/g, HOLE);
}

/** `++` is two tokens. */
function isConcatenation(tokens: Tokens, token: number): boolean {
  return tokens.is(token, "+") && tokens.is(token + 1, "+");
}

/** The comma, semicolon or closing bracket that ends an expression. */
function endOfItem(tokens: Tokens, first: number): number {
  let token = first;
  const isEnd = (kind: number): boolean => kind === Kind.Comma || kind === Kind.Semicolon || isCloser(kind);
  while (token < tokens.count && !isEnd(tokens.kind(token))) token = tokens.after(token);
  return token;
}

/** With the brackets that are open around it, innermost first. */
function forEachToken(tokens: Tokens, visit: (token: number, openers: number[]) => void): void {
  const openers: number[] = [];
  for (let token = 0; token < tokens.count; token++) {
    if (isCloser(tokens.kind(token))) openers.shift();
    visit(token, openers);
    if (isOpener(tokens.kind(token))) openers.unshift(token);
  }
}
