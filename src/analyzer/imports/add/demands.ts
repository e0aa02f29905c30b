import { Kind } from "../../syntax/scan";
import type { Source } from "../../syntax/source";
import type { Tokens } from "../../syntax/tokens";
import { findWords, roleOf } from "./words";

/** What one use requires of a name. `a.b.c(1)` needs the members `b` and `c`, and a `c` that takes one argument. */
export interface Demand {
  members: string[];
  /** Whether the last member may be only the start of its name: `Widget.in`, at the end of what is typed so far. */
  isUnfinished?: boolean;
  /** To take a call with this many arguments. */
  arguments?: number;
  isType?: boolean;
  /** To be a type whose values have this field or method. */
  inValue?: string;
}

/** Enough to tell candidates apart, and few enough to check against each of them. */
const MAX_DEMANDS = 48;
const MAX_VARIABLES = 12;

/** What a file's uses of a name require of it, without repeats. */
export function readDemands(source: Source, name: string): Demand[] {
  const { tokens } = source;
  const demands = new Map<string, Demand>();
  let variables = 0;
  for (const token of findWords(tokens, name)) {
    if (demands.size >= MAX_DEMANDS) break;
    if (tokens.kind(token + 1) !== Kind.Dot && roleOf(tokens, token) !== "reference") continue;
    const members: string[] = [];
    let next = token + 1;
    for (; memberAt(tokens, next); next += 2) members.push(tokens.name(next + 1));
    const add = (more: Partial<Demand>): void => {
      const demand = { members, ...more };
      demands.set(JSON.stringify(demand), demand);
    };

    const start = startOfType(tokens, token, next);
    if (tokens.kind(next) === Kind.OpenParen) add({ arguments: countArguments(tokens, next) });
    else if (breaksOff(tokens, next - 1)) add({ isUnfinished: true });
    else add({ isType: start !== undefined || tokens.kind(next) === Kind.OpenBrace });
    for (const inValue of fieldsSet(tokens, next)) add({ inValue });
    const isAnnotation = start !== undefined && tokens.kind(start - 1) === Kind.Colon;
    if (isAnnotation && variables++ < MAX_VARIABLES)
      for (const inValue of membersUsed(source, start - 2)) add({ inValue });
    if (isAnnotation && tokens.kind(next) === Kind.Equals && tokens.kind(next + 1) === Kind.Dot)
      for (const inValue of fieldsSet(tokens, next + 2)) add({ inValue });
  }
  return [...demands.values()].slice(0, MAX_DEMANDS);
}

/** A dot at the end of a line still waits for its member: the next line is another statement. */
function memberAt(tokens: Tokens, dot: number): boolean {
  return tokens.kind(dot) === Kind.Dot && tokens.kind(dot + 1) === Kind.Word && !tokens.endsLine(dot);
}

/** Whether the code stops at a token with no `;` or `,`, and the next line does not carry it on. */
function breaksOff(tokens: Tokens, last: number): boolean {
  return tokens.endsLine(last) && /^(?!(and|or|orelse|catch|else)$)([\w@}]|$)/.test(tokens.slice(last + 1));
}

/** Nothing while more arguments may be coming. */
function countArguments(tokens: Tokens, opener: number): number | undefined {
  if (!tokens.isClosed(opener) || breaksOff(tokens, tokens.partner(opener))) return undefined;
  const end = tokens.endOfContent(opener);
  let count = 0;
  for (let token = opener + 1; token < end; token = tokens.after(token)) {
    // The comma in `for (a, b) |x, y|` does not part arguments.
    if (tokens.is(token, "for")) return undefined;
    if (token === opener + 1 || tokens.kind(token - 1) === Kind.Comma) count++;
  }
  return count;
}

/** Where the type starts, `?` and `*const` included, if the names from `first` up to `next` can only be a type. */
function startOfType(tokens: Tokens, first: number, next: number): number | undefined {
  if (!/^[,)=;{}]$/.test(tokens.slice(next))) return undefined;
  let start = first;
  while (/^(\?|\*|const)$/.test(tokens.slice(start - 1))) start--;
  const isAnnotation = tokens.kind(start - 1) === Kind.Colon && tokens.kind(start - 2) === Kind.Word;
  const isElement = tokens.kind(first - 1) === Kind.CloseBracket || tokens.is(first - 1, "const");
  return isAnnotation || isElement ? start : undefined;
}

/** The `a` and `b` of `{ .a = 1, .b = 2 }`. */
function fieldsSet(tokens: Tokens, brace: number): string[] {
  if (tokens.kind(brace) !== Kind.OpenBrace || !memberAt(tokens, brace + 1)) return [];
  const fields: string[] = [];
  for (let token = brace + 1; token < tokens.endOfContent(brace); token = tokens.after(token)) {
    const isFirst = token === brace + 1 || tokens.kind(token - 1) === Kind.Comma;
    if (isFirst && memberAt(tokens, token) && tokens.kind(token + 2) === Kind.Equals)
      fields.push(tokens.name(token + 1));
  }
  return fields;
}

/** The `alloc` of `gpa.alloc` for a parameter or variable `gpa`, and of `self.gpa.alloc` for a field. */
function membersUsed(source: Source, nameToken: number): string[] {
  const { tokens } = source;
  const declaration = source.nodeAt(nameToken).parent;
  const isField = declaration?.type === "container_field";
  const scope = declaration?.type === "parameter" ? declaration.parent?.parent : declaration?.parent;
  if (!scope) return [];
  const name = tokens.name(nameToken);
  const uses = isField
    ? findWords(tokens, "self", nameToken, scope.last).flatMap((self) =>
        memberAt(tokens, self + 1) && tokens.name(self + 2) === name ? self + 2 : [],
      )
    : findWords(tokens, name, nameToken, scope.last);
  return uses.filter((use) => memberAt(tokens, use + 1)).map((use) => tokens.name(use + 2));
}
