import type { HoverOptions } from "../../options/options";
import { containerKind, cutMembers, type Member, ownerOfBrace } from "../syntax/members";
import { Kind } from "../syntax/scan";
import type { Tokens } from "../syntax/tokens";

/** A line of code to show, a byte per character. */
export interface Line {
  text: string;
  /** The field of the hovered container that starts on it, by its name or, in a tuple, its index. */
  field?: string;
}

export const plain = (texts: string[]): Line[] => texts.map((text) => ({ text }));

/** Text to show in place of some tokens, up to `last`. */
export interface Replacement {
  text: string;
  last: number;
}

/** What is known of the quoted code beyond its text. */
export interface Gloss {
  replace?(token: number): Replacement | undefined;
  /** A comment for a field of the outermost container. */
  note?(field: Member): string | undefined;
}

const INDENT = "    ";
const MAX_VALUE_LINES = 10;
const MAX_VALUE_LENGTH = 200;
const MAX_LINES = 400;
const MAX_NESTED = 8;

/** Quotes source text by tokens: as written, less comments, common indentation, and the declarations in containers. */
export class Excerpt {
  constructor(
    private readonly tokens: Tokens,
    private readonly options: HoverOptions,
    private readonly gloss: Gloss = {},
  ) {}

  /** From one token to another. What follows the token `equals` is a value, and is cut when long. */
  quote(first: number, last: number, equals = last, depth = 0): string[] {
    const { tokens } = this;
    const lines = [""];
    const base = this.indentOf(first);
    let valueLines = 0;
    const append = (text: string): void => {
      lines[lines.length - 1] += text;
    };
    for (let token = first; token <= last; token++) {
      const indent = lines.at(-1)?.match(/^ */)?.[0] ?? "";
      if (token > first && tokens.startsLine(token)) {
        lines.push(" ".repeat(Math.max(0, this.indentOf(token) - base)));
        if (token > equals) valueLines++;
      } else if (token > first) {
        append(tokens.text.slice(tokens.end(token - 1), tokens.start(token)).replaceAll("\t", " "));
      }
      const replacement = this.gloss.replace?.(token);
      const text = replacement?.text ?? tokens.slice(token).replace(/\r$/, "");
      const isLong =
        valueLines >= MAX_VALUE_LINES || (lines.at(-1)?.length ?? 0) + text.length > MAX_VALUE_LENGTH;
      if ((token > equals && isLong) || lines.length > MAX_LINES) {
        append(`${text.length > 80 ? cutAtCharacter(text, 60) : ""}...`);
        break;
      }
      if (tokens.kind(token) === Kind.OpenBrace && containerKind(tokens, token)) {
        const isEmpty = tokens.partner(token) === token + 1;
        const nested = depth < MAX_NESTED ? this.body(token, "fields", depth + 1) : [];
        const [opening = isEmpty ? "{}" : "{ ... }", ...rest] = nested.map((line) => line.text);
        append(opening);
        const outer = tokens.startsLine(ownerOfBrace(tokens, token))
          ? lines.at(-1)?.match(/^ */)?.[0]
          : indent;
        lines.push(...rest.map((line) => outer + line));
        token = tokens.partner(token);
      } else {
        append(text);
        token = replacement?.last ?? token;
      }
    }
    return lines;
  }

  /** A container's `{ … }` with its fields, or for a file those of the file. Nothing if it has none to show. */
  body(brace: number | undefined, shown = this.options.members, depth = 0): Line[] {
    const { tokens } = this;
    const members = cutMembers(tokens, brace);
    const fields = members.filter(({ kind }) => kind === "field");
    const publics = shown === "public" ? members.filter(({ kind, isPub }) => isPub && kind !== "field") : [];
    const total = fields.length + publics.length;
    const room = this.options.max_members;
    if (total === 0) return [];

    const quoted = fields.slice(0, room).map((field) => this.field(field, depth));
    const isOneLine = brace !== undefined && tokens.row(brace) === tokens.row(tokens.partner(brace));
    if (isOneLine && depth > 0 && total <= room)
      return [{ text: `{ ${quoted.flat().join(" ").slice(0, -1)} }` }];

    const lines: Line[] = quoted.flatMap((texts, index) => {
      const token = fields[index]?.name;
      const field = token === undefined ? String(index) : tokens.name(token);
      return texts.map((text, row) => ({ text, field: row === 0 ? field : undefined }));
    });
    const declarations = publics.slice(0, Math.max(0, room - fields.length));
    if (lines.length > 0 && declarations.length > 0) lines.push({ text: "" });
    for (const member of declarations) lines.push({ text: this.summary(member) });
    return braced(lines, total - room);
  }

  /** An error set's `{ … }`. */
  errors(names: string[]): Line[] {
    const room = this.options.max_members;
    const lines = names.slice(0, room).map((name) => ({ text: `${name},` }));
    return names.length > 0 ? braced(lines, names.length - room) : [{ text: "{}" }];
  }

  /** A member without its `;`, its `,` or its body. */
  head(member: Member, depth = 0): string[] {
    const last = member.body ?? member.last + (member.isTerminated ? 0 : 1);
    return this.quote(member.first, last - 1, this.equalsOf(member.first, last), depth);
  }

  /** The `=` of a declaration, or `last` if it has none. */
  equalsOf(first: number, last: number): number {
    let token = first;
    while (token < last && this.tokens.kind(token) !== Kind.Equals) token = this.tokens.after(token);
    return Math.min(token, last);
  }

  private field(member: Member, depth: number): string[] {
    const lines = this.head(member, depth + 1);
    const last = lines.at(-1) ?? "";
    // A comma after a `\\` line would be part of the string.
    if (/^ *\\\\/.test(last)) return [...lines, ","];
    const note = depth === 0 ? this.gloss.note?.(member) : undefined;
    return lines.with(-1, last.replace(/,?$/, ",") + (note === undefined ? "" : ` // ${note}`));
  }

  /** A `pub` declaration or signature on one line. */
  private summary(member: Member): string {
    const { tokens } = this;
    const end = member.body ?? member.last;
    const equals = this.equalsOf(member.first, end);
    let brace = equals;
    while (brace < end && tokens.kind(brace) !== Kind.OpenBrace) brace = tokens.after(brace);
    const isLong =
      brace < end && (containerKind(tokens, brace) || tokens.row(brace) < tokens.row(tokens.partner(brace)));
    const text = onOneLine(this.quote(member.first, isLong ? brace - 1 : end - 1, equals, MAX_NESTED));
    return isLong && !containerKind(tokens, brace) ? `${text}{ ... }` : text;
  }

  private indentOf(token: number): number {
    const { tokens } = this;
    const start = tokens.lineStart(tokens.row(token));
    let width = 0;
    for (let at = start; tokens.text[at] === " " || tokens.text[at] === "\t"; at++) {
      width += tokens.text[at] === "\t" ? INDENT.length : 1;
    }
    return width;
  }
}

/** Joins the lines of a signature the way `zig fmt` would print it without its trailing comma. */
function onOneLine(lines: string[]): string {
  return lines.reduce((joined, line) => {
    const next = line.replace(/^ +/, "");
    if (next.startsWith(")")) return joined.replace(/,$/, "") + next;
    if (next.startsWith("}")) return `${joined.replace(/,$/, "")} ${next}`;
    return joined.endsWith("(") ? joined + next : `${joined} ${next}`;
  });
}

function braced(lines: Line[], hidden: number): Line[] {
  const all = hidden > 0 ? [...lines, { text: `// ... ${hidden} more` }] : lines;
  return [
    { text: "{" },
    ...all.map((line) => ({ ...line, text: line.text && INDENT + line.text })),
    { text: "}" },
  ];
}

function cutAtCharacter(bytes: string, length: number): string {
  let end = length;
  while ((bytes.charCodeAt(end) & 0xc0) === 0x80) end--;
  return bytes.slice(0, end);
}
