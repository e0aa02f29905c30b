import { Kind } from "../../syntax/scan";
import { Tokens } from "../../syntax/tokens";
import { roleOf, startsField } from "./words";

/** The start of a name that is being typed. */
export interface Prefix {
  /** Empty before the first letter. */
  text: string;
  /** The word's token or, before the first letter, the token after the cursor. */
  token: number;
}

/** Nothing where an imported name cannot stand: after a dot, in a comment or string, or where a name is declared. */
export function prefixAt(tokens: Tokens, row: number, column: number): Prefix | undefined {
  const offset = Math.min(tokens.lineStart(row) + column, tokens.lineStart(row + 1) - 1);
  // With a letter at the cursor, the scanner tells code from comments and strings even if nothing is typed yet.
  const typed = /\w/.test(tokens.text[offset - 1] ?? "")
    ? tokens
    : new Tokens(`${tokens.text.slice(0, offset)}a${tokens.text.slice(offset)}`, { earlier: tokens });
  const last = typed === tokens ? offset - 1 : offset;
  const token = typed.tokenAt(last);
  const isWord = typed.kind(token) === Kind.Word && last < typed.end(token);
  if (!isWord || typed.slice(token).startsWith("@") || typed.is(token - 1, "test")) return undefined;
  if (roleOf(typed, token) !== "reference" || startsField(typed, token)) return undefined;
  return { text: typed.text.slice(typed.start(token), offset), token };
}
