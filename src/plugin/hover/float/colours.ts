import { unlessRefused } from "../../../analyzer/refusal";
import { encode } from "../../../analyzer/syntax/bytes";
import { isKeyword, isPrimitiveType, isPrimitiveValue } from "../../../analyzer/syntax/literals";
import { Kind } from "../../../analyzer/syntax/scan";
import { Tokens } from "../../../analyzer/syntax/tokens";
import { codeBlocks } from "./blocks";

/** Rows count from 0, and columns in bytes. The end is excluded. */
export interface Colour {
  group: string;
  row: number;
  from: number;
  to: number;
}

const BY_KIND = new Map<number, string>([
  [Kind.Builtin, "@function.builtin"],
  [Kind.String, "@string"],
  [Kind.TextLine, "@string"],
  [Kind.Character, "@character"],
  [Kind.Number, "@number"],
]);

/** Highlights for the Zig in a hover, since Neovim has none without a parser. Later ones lie over earlier ones. */
export function colours(lines: string[]): Colour[] {
  return codeBlocks(lines)
    .filter(({ language }) => language === "zig" || language === "")
    .flatMap(({ open, close }) => {
      const code = encode(lines.slice(open + 1, close).join("\n"));
      return unlessRefused(() => coloursOf(new Tokens(code), open + 1), []);
    });
}

function coloursOf(tokens: Tokens, firstRow: number): Colour[] {
  const span = (group: string, from: number, to?: number): Colour => {
    const row = tokens.rowAt(from);
    const start = tokens.lineStart(row);
    return {
      group,
      row: firstRow + row,
      from: from - start,
      to: (to ?? tokens.lineStart(row + 1) - 1) - start,
    };
  };
  // Markdown gives a whole block one colour.
  const found = Array.from({ length: tokens.lineCount }, (_, row) =>
    span("@variable", tokens.lineStart(row)),
  );
  for (let token = 0; token < tokens.count; token++) {
    const group =
      tokens.kind(token) === Kind.Word ? wordGroup(tokens, token) : BY_KIND.get(tokens.kind(token));
    if (group) found.push(span(group, tokens.start(token), tokens.end(token)));
  }
  return [...found, ...Array.from(tokens.comments, (start) => span("@comment", start))];
}

function wordGroup(tokens: Tokens, token: number): string | undefined {
  const word = tokens.slice(token);
  if (isPrimitiveValue(word)) return "@constant.builtin";
  if (isPrimitiveType(word) || word === "anytype") return "@type.builtin";
  if (isKeyword(word)) return "@keyword";
  if (tokens.kind(token + 1) === Kind.OpenParen) return "@function";
  return /^[A-Z]/.test(word) ? "@type" : undefined;
}
